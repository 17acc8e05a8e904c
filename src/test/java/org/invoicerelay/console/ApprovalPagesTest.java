package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an approver is shown, and that nothing gets past one. */
@StandIns("byl")
class ApprovalPagesTest extends ConsoleTest {
    private Shop shop;

    @BeforeEach
    void setLimits() {
        shop = new Shop(rig);
        rig.settings("approval: {batch-above: {EUR: 20000}}");
    }

    private static void cancel(Screen person, String... references) {
        Stream.of(references).forEach(reference -> person.tick("Tick " + reference));
        person.press("Cancel the ticked");
        person.see(references);
        person.audit("cancel-ticked");
        person.press("Cancel " + references.length + " document");
        person.see(references.length + " withdrawn");
    }

    @Test
    void anInvoiceThatWasCancelledBeforeTheRestWasApprovedWaitsWhenItIsSubmittedAgain() {
        Screen clerk = person("clerk");
        String batch = send(clerk, invoices(6, 4500));
        Screen approver = person("approver");
        rig.run("cancel", "acme", "INV-3").exits(0);
        approver.open(batch);
        approver.press("Approve and send");
        approver.see("5 delivered");

        clerk.open(batch);
        clerk.press("Submit the withdrawn ones again");

        clerk.see("withdrawn from", "Pending, EUR", "needs approval", "4,500.00 EUR");
        assertThat(shop.owed()).hasSize(5);
        approver.open(clerk.address());
        approver.press("Approve and send");
        approver.see("1 delivered");
        assertThat(shop.owed()).hasSize(6);
    }

    @Test
    void aPartOfACancelledBatchWaitsWhereverItComesFromUntilItHasBeenApprovedOnce() {
        rig.send(invoices(6, 4500)).exits(1);
        rig.run("cancel", rig.newestBatch()).exits(0);

        assertThat(rig.run("check", rig.file(invoices(4, 4500))).out()).contains("would wait for approval");
        assertThat(rig.send(invoices(4, 4500)).exits(1).out()).contains("waiting for approval");
        assertThat(shop.owed()).isEmpty();

        rig.run("approve", rig.newestBatch()).exits(0);
        rig.send(invoices(4, 4500) + "acme,NEW-1,Firm,Tea,10\n").exits(0);
        assertThat(shop.owed()).hasSize(5);
    }

    @Test
    void whatAnApproverHasSeenNeedsNoSecondApprovalAfterItWasCancelled() {
        Screen approver = person("approver");
        Visitor operator = new Visitor(site());
        operator.signIn(Rig.PASSWORD);
        operator.post("/accounts/acme/pause", "");
        send(approver, invoices(6, 4500));
        approver.press("Approve and send");
        approver.see("Approved by approver");
        cancel(approver, "INV-1");

        approver.press("Submit the withdrawn ones again");

        approver.see("withdrawn from", "Pending, EUR");
        assertThat(approver.text()).doesNotContain("needs approval");
    }

    @Test
    void theNoticeAndTheAuditLogGiveWhatIsStillAtStake() {
        rig.editSettings("batch-above: {EUR: 20000}", "batch-above: {EUR: 20000}, document-above: {EUR: 4000}");
        Screen approver = person("approver");
        String batch = send(approver, invoices(6, 4500));
        approver.see("bills 6 invoices for 27,000.00 EUR", "\"INV-1\" is for");

        cancel(approver, "INV-1", "INV-2", "INV-3");

        approver.see("bills 3 invoices for 13,500.00 EUR", "\"INV-4\" is for");
        assertThat(approver.text()).doesNotContain("27,000.00 EUR", "\"INV-1\"");
        approver.audit("batch-awaiting");
        approver.open("/");
        approver.see("13,500.00 EUR");
        assertThat(rig.run("status").out()).contains("13,500.00 EUR").doesNotContain("27,000");
        approver.open(batch);
        approver.press("Approve and send");
        approver.see("3 delivered");
        assertThat(rig.run("report", "acts", "--kind", "approved").out())
                .contains("bills 3 invoices for 13,500.00 EUR")
                .doesNotContain("27,000", "INV-1");
    }

    @Test
    void aClerksVoidWaitsAndTheApproverSeesWhoseInvoiceItIsAndWhatIsPaid() {
        rig.send(invoices(2, 300)).exits(0);
        Screen clerk = person("clerk");
        openInvoice(clerk, "INV-2");
        clerk.press("Void it");
        clerk.see("Void 1 invoice for 300.00 EUR?", "only after an approver");
        clerk.audit("void-by-clerk");
        clerk.press("Void 1 invoice");
        clerk.see("needs approval");
        Screen approver = person("approver");

        approver.open(clerk.address());
        approver.see("Firm 2", "300.00 EUR", "Nothing of INV-2 is paid");
        shop.customerPays("INV-2", 120);
        approver.press("Approve and send 1 document");
        approver.see("Nothing was approved", "120.00 EUR of INV-2 is paid", "1 with a payment");

        approver.audit("batch-of-voids");
        assertThat(shop.writes).hasSize(2);
    }

    @Test
    void anApproverSeesTheOldAndTheNewIdOfACustomer() {
        rig.only("wisecp").editSettings("EUR: 20000", "TRY: 10");
        Visitor program = new Visitor(site());
        program.api("POST", "/api/customers", "provider,customer,customer_id\nwisecp,Acme,17\n");
        Screen approver = person("approver");
        send(
                approver,
                "provider,reference,customer_name,currency,due_days,description,unit_price\nwisecp,F-1,Acme,TRY,30,Tea,50\n");

        program.api("POST", "/api/customers", "provider,customer,customer_id\nwisecp,Acme,71\n");

        approver.see("F-1, Acme: customer id changed from \"17\" to \"71\"");
        approver.audit("batch-changed-details");
        assertThat(rig.run("status", rig.newestBatch()).out()).contains("from \"17\" to \"71\"");
    }

    @Test
    void anInvoicesPageAndTheAuditLogSayWhoSentAndApprovedIt() {
        Screen clerk = person("clerk");
        send(clerk, HEADER + "acme,OTHER-1,Birch,Tea,5\n");
        String batch = send(clerk, invoices(6, 4500).replace("Firm 2", "Müller"));
        rig.run("cancel", "acme", "INV-3").exits(0);
        Screen approver = person("approver");
        approver.open(batch);
        approver.press("Approve and send");
        approver.see("5 delivered");

        openInvoice(clerk, "INV-3");
        clerk.see("Submitted by clerk");
        assertThat(clerk.text()).doesNotContain("Approved by");
        openInvoice(clerk, "INV-2");
        clerk.see("Submitted by clerk", "Approved by approver");
        clerk.audit("document-approved");
        clerk.press("Show it in the audit log");

        clerk.see("submitted", "approved", "6 documents");
        assertThat(clerk.text()).doesNotContain("signed in", "INV-3", "1 document,");
        clerk.audit("audit-log-filtered");
        assertThat(rig.run("report", "acts", "--customer", "muller").out().lines())
                .hasSize(3)
                .isEqualTo(rig.run("report", "acts", "--reference", "inv-2")
                        .out()
                        .lines()
                        .toList());
        assertThat(new Visitor(site())
                        .api("GET", "/api/acts?reference=INV-3", "")
                        .body())
                .contains(",submitted,", ",cancelled,")
                .doesNotContain(",approved,");
    }

    @Test
    void aCopyOfADoubtIsNotCoveredByItsBatchsApproval() {
        rig.only("wisecp").editSettings("EUR: 20000", "TRY: 150");
        String header = "provider,reference,customer_id,currency,due_days,description,unit_price\n";
        String first = "wisecp,F-1,7,TRY,30,Tea,100\n";
        rig.fail(Script.Rule.of(Fault.DROP));
        rig.send(header + first).exits(1);
        rig.sandbox.script().clear();
        rig.send(header + first + "wisecp,F-2,7,TRY,30,Tea,200\n").exits(1);
        String batch = rig.newestBatch();
        rig.run("approve", batch).exits(1);
        rig.run("resolve", "wisecp", "F-1", "--drop");

        assertThat(rig.send(header + first).exits(1).err()).contains("did not get it");
        assertThat(rig.invoices("wisecp")).hasSize(1);
    }

    @Test
    void aVoidThatHadFailedWhenItsBatchWasApprovedWaitsWhenItIsReplayed() {
        rig.send(Shop.HEADER + Shop.row("invoice.create", "A", "", 100)).exits(0);
        rig.send(Shop.HEADER + Shop.row("invoice.void", "V", "A", "") + Shop.row("invoice.create", "B", "", 25000))
                .exits(1);
        String batch = rig.newestBatch();
        rig.ledger()
                .execute(
                        "UPDATE document SET state = 'failed', holder = NULL WHERE reference = 'V'",
                        "UPDATE tally SET state = 'failed' WHERE currency = ''");
        rig.run("approve", batch).exits(1);

        assertThat(rig.run("replay", batch).exits(1).err()).contains("its approval did not cover", "voids 1 document");
        assertThat(shop.owed()).containsOnlyKeys("A", "B");
        rig.run("approve", batch).exits(0);
        assertThat(shop.owed()).containsOnlyKeys("B");
    }

    @Test
    void aLookAlikeThatWasCancelledWhileItWaitedWaitsWhenItIsAllowedAgain() {
        rig.send(HEADER + "acme,007,Ash,Tea,100\n").exits(0);
        rig.send(HEADER + "acme,7,Ash,Tea,100\nacme,8,Ash,Tea,25000\n", "--allow-look-alikes")
                .exits(1);
        rig.run("cancel", rig.newestBatch()).exits(0);
        rig.send(HEADER + "acme,7,Ash,Tea,100\n").exits(1);

        assertThat(rig.run("replay", rig.newestBatch(), "--allow-look-alikes")
                        .exits(1)
                        .err())
                .contains("waits for approval");
        assertThat(shop.owed()).containsOnlyKeys("007");
    }

    @ParameterizedTest
    @CsvSource({"acme, inv-1, true", "acme, INV-001, true", "other, INV-1, true", "acme, INV-9, false"})
    void anotherSpellingOrAnotherAccountDoesNotGetADocumentPastItsApproval(
            String account, String reference, boolean waits) {
        rig.addAccount("other", "acme", "api-key: s3cret-key-1")
                .send(invoices(6, 4500))
                .exits(1);
        String first = rig.newestBatch();
        String again = HEADER + account + "," + reference + ",Firm 1,Tea,4500\n";
        assertThat(rig.run("check", rig.file(again)).out().contains("would wait for approval"))
                .isEqualTo(waits);
        rig.run("cancel", first).exits(0);

        rig.send(again, "--allow-look-alikes").exits(waits ? 1 : 0);

        assertThat(shop.writes).hasSize(waits ? 0 : 1);
    }

    @Test
    void aCancelledVoidWaitsUnderAnyReference() {
        rig.send(invoices(1, 300)).exits(0);
        Screen clerk = person("clerk");
        openInvoice(clerk, "INV-1");
        clerk.press("Void it");
        clerk.press("Void 1 invoice");
        clerk.see("needs approval");
        rig.run("cancel", rig.newestBatch()).exits(0);

        assertThat(rig.send(Shop.HEADER + Shop.row("invoice.void", "V-1", "INV-1", ""))
                        .exits(1)
                        .out())
                .contains("waiting for approval");
        assertThat(shop.writes).hasSize(1);
    }
}
