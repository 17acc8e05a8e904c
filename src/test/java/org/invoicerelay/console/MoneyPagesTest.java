package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Credit notes, payments, reconciliation and search. */
@StandIns({"stripe", "xero", "quickbooks"})
class MoneyPagesTest extends ConsoleTest {
    private static final String VENDOR_HEADER =
            "provider,reference,customer_name,customer_email,currency,due_days,description,unit_price\n";

    private void sendTo(String type) {
        rig.only(type)
                .send(VENDOR_HEADER
                        + "T,INV-7,Müller,m@example.com,GBP,30,Tea,100\nT,INV-7,Müller,m@example.com,GBP,30,Cake,50\n"
                                .replace("T,INV", type + ",INV"))
                .exits(0);
    }

    private void credit(Screen person, String total) {
        person.press("Work out the total");
        person.press("Send a credit note for " + total);
        person.see("1 delivered");
    }

    private static void refresh(Screen person) {
        person.open("/reconciliation");
        person.press("Refresh");
        person.see("Last asked");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero", "quickbooks"})
    void aSecondCreditNoteStartsWithWhatIsLeftAndThenTheInvoiceIsCreditedNotPaid(String type) {
        sendTo(type);
        Screen approver = person("approver");
        openInvoice(approver, "INV-7");
        approver.press("Credit it");
        approver.type("line-0", "30");
        approver.type("line-1", "");
        credit(approver, "30.00 GBP");
        approver.back();
        approver.see("Credit note for INV-7");

        openInvoice(approver, "INV-7");
        approver.press("Credit it");
        approver.see("Send a credit note for 120.00 GBP");
        assertThat(List.of(approver.valueOf("line-0"), approver.valueOf("line-1")))
                .containsExactly("70.00", "50.00");
        approver.audit("credit-again");
        credit(approver, "120.00 GBP");
        refresh(approver);

        openInvoice(approver, "INV-7");
        approver.see("Payment credited");
        approver.audit("document-credited");
        approver.open("/search?reference=INV-7");
        assertThat(approver.text()).contains("credited").doesNotContain("paid");
        approver.open("/receivables/invoices?show=paid");
        approver.see("There are no such invoices");
        approver.press("Credited");
        approver.see("INV-7");
    }

    @Test
    void creditThatNamesNoLineLeavesTheAmountsToThePerson() {
        sendTo("xero");
        rig.colleague("xero").credit(rig.column("provider_id").get(0), BigDecimal.valueOf(40));
        rig.run("sync");
        Screen approver = person("approver");
        openInvoice(approver, "INV-7");

        approver.press("Credit it");

        approver.see("At most 110.00 GBP", "not known which lines");
        assertThat(approver.valueOf("line-0")).isEmpty();
        assertThat(approver.text()).doesNotContain("Give an amount");
    }

    @Test
    void thePaidListAddsUpToItsFigureOnAnyDay() {
        Shop shop = new Shop(rig.only());
        rig.today("2027-01-10")
                .send(
                        "provider,reference,customer_name,issue_date,unit_price\nacme,A,Ash,2027-01-05,100\nacme,B,Birch,2027-01-05,200\nacme,C,Cedar,2027-01-05,400\n")
                .exits(0);
        shop.customerPays("A", 100);
        shop.customerPays("B", 30);
        rig.run("sync").exits(0);
        shop.customerPays("B", 50);
        rig.today("2027-02-10")
                .send(Shop.HEADER + "acme,credit_note.create,CN,C,Cedar,,,400\n")
                .exits(0);
        rig.run("sync").exits(0);
        Screen viewer = person("viewer");

        viewer.open("/receivables");
        viewer.see("Paid 180.00");
        viewer.open("/receivables/invoices?show=paid");
        viewer.see("200.00 EUR 80.00 120.00", "100.00 EUR 100.00 0.00", "Paid in all: 180.00 EUR");
        assertThat(viewer.text()).doesNotContain("Cedar");
        viewer.open("/receivables?on=2027-01-31");
        viewer.see("Paid 130.00");
        viewer.audit("receivables-earlier");
        viewer.press("130.00");
        viewer.see("200.00 EUR 30.00 170.00", "Paid in all: 130.00 EUR");
        viewer.audit("paid-list");
        viewer.open("/receivables/invoices?show=paid&on=2027-01-06");
        viewer.see("There are no such invoices");
    }

    @Test
    void aProviderThatIsDownIsNotComparedAndItsEarlierFindingsStay() {
        sendTo("xero");
        Colleague colleague = rig.colleague("xero");
        colleague.typeInvoice("HAND-1", colleague.addCustomer("Birch", "b@example.com"), BigDecimal.TEN, false);
        Screen clerk = person("clerk");
        refresh(clerk);
        clerk.see("the totals agreed on 1 invoice", "HAND-1");
        rig.fail(Script.Rule.of(Fault.FORBID).readsToo());

        refresh(clerk);

        clerk.see("Not compared", "HAND-1");
        assertThat(clerk.text()).doesNotContain("totals agree", "Everything agrees");
        clerk.audit("reconciliation-not-compared");
        assertThat(rig.run("status").out()).contains("xero: it was not compared");
        assertThat(Json.read(new Visitor(site())
                                .api("GET", "/api/reconciliation", "")
                                .body())
                        .path("agreed"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero", "quickbooks"})
    void anotherToolsInvoiceIsNamedAndStaysAcknowledged(String type) {
        sendTo(type);
        Colleague colleague = rig.colleague(type);
        String customer = colleague.addCustomer("Birch", "b@example.com");
        colleague.typeInvoice("HAND-1", customer, new BigDecimal("12.50"), false);
        Screen clerk = person("clerk");
        refresh(clerk);
        clerk.see("HAND-1 Birch 12.50 GBP", "was not sent from here");
        clerk.audit("reconciliation-foreign");
        clerk.open("/");
        clerk.see("1 record that was not sent from here");

        clerk.open("/reconciliation");
        clerk.tick("Tick HAND-1");
        clerk.type("reason", "from the shop's till");
        clerk.press("Acknowledge the ticked");
        clerk.see("1 acknowledged");
        refresh(clerk);

        assertThat(clerk.text()).doesNotContain("HAND-1");
        assertThat(auditLog()).contains("clerk,acknowledged,", "HAND-1", "from the shop's till");
        rig.run("sync").exits(0);
        colleague.typeInvoice("HAND-2", customer, BigDecimal.ONE, false);
        rig.run("sync").exits(1);
        assertThat(rig.run("acknowledge", type, "--reason", "the same").exits(0).out())
                .contains("1 finding");
        rig.run("sync").exits(0);
    }

    @Test
    void anInvoiceThatWasDeletedAtItsProviderSaysSoAndNeedsAttentionUntilItIsAcknowledged() {
        Shop shop = new Shop(rig.only());
        rig.send(invoices(2, 300)).exits(0);
        shop.delete("INV-2");
        Screen clerk = person("clerk");
        refresh(clerk);
        clerk.see("INV-2 Firm 2 300.00 EUR", "under a new number");

        openInvoice(clerk, "INV-2");
        clerk.see("Status missing at the provider");
        assertThat(clerk.text()).doesNotContain("Payment open", "Void it");
        clerk.audit("document-missing");
        clerk.open("/");
        clerk.see("INV-2 · Firm 2 · 300.00 EUR");
        clerk.audit("overview-missing");
        assertThat(rig.run("status").out()).contains("INV-2", "no longer at the provider");
        assertThat(new Visitor(site()).api("GET", "/actuator/health", "").body())
                .contains("\"UP\"", "\"missing\":1");

        new Visitor(site())
                .api("POST", "/api/reconciliation/acknowledgements", "{\"provider\": \"acme\", \"reason\": \"meant\"}");
        clerk.see("Nothing needs your attention");
    }

    @Test
    void aHalfMadeCreditNoteIsFinishedWithoutSayingThatTheProviderLacksIt() {
        sendTo("xero");
        rig.fail(Script.Rule.of(Fault.REJECT).on("Allocations"));
        rig.send(
                        "provider,operation,reference,target,customer_name,currency,description,unit_price\nxero,credit_note.create,CN-1,INV-7,Müller,GBP,Tea,30\n")
                .exits(1);
        rig.sandbox.script().clear();
        Screen clerk = person("clerk");
        clerk.open("/doubts");
        clerk.press("Finish it");
        clerk.see("The provider has a part of it");
        assertThat(clerk.text()).doesNotContain("does not have it", "{");
        clerk.audit("document-half-made");

        clerk.press("Finish it");

        clerk.see("Status delivered");
        assertThat(rig.sandbox.books("xero").created("credit_note")).hasSize(1);
        assertThat(auditLog()).doesNotContain("does not have it");
    }

    @Test
    void searchIgnoresAccentsAndFindsTheProvidersNumberAndId() {
        rig.only("byl")
                .send(
                        "provider,reference,customer_name,description,unit_price\nbyl,INV-7,Müller,Tea,500\nbyl,INV-8,Ash,Tea,600\n")
                .exits(0);
        Screen viewer = person("viewer");

        for (String text : List.of(
                "muller",
                "M%C3%9CLLER",
                rig.column("provider_number").get(0),
                rig.column("provider_id").get(0))) {
            viewer.open("/search?reference=" + text);
            assertThat(viewer.text()).as(text).contains("INV-7").doesNotContain("INV-8");
        }
    }

    @Test
    void aCustomerWhoIsNamedOnlyByAnAddressHasARowOfTheirOwnInTheAgeing() {
        rig.only("stripe")
                .send(VENDOR_HEADER + "stripe,A,,a@example.com,GBP,30,Tea,100\nstripe,B,,b@example.com,GBP,30,Tea,50\n")
                .exits(0);

        assertThat(rig.run("report", "ageing", "--csv").out())
                .contains("a@example.com,GBP,100.00", "b@example.com,GBP,50.00");
    }

    @Test
    void aPaidInvoiceWithAnotherTotalNeedsAttentionUntilThatVeryDifferenceIsAcknowledged() {
        Shop shop = new Shop(rig.only());
        rig.send(invoices(1, 300)).exits(0);
        shop.edit("INV-1", invoice -> invoice.put("sum", 250));
        shop.customerPays("INV-1", 250);
        rig.run("sync").exits(1);
        assertThat(rig.run("status").out()).contains("total is 250.00");

        rig.run("acknowledge", "acme", "INV-1", "--reason", "a discount").exits(0);

        rig.run("sync").exits(0);
        assertThat(rig.run("status").out()).doesNotContain("total is");
        shop.edit("INV-1", invoice -> invoice.put("sum", 200));
        rig.run("sync").exits(1);
    }

    @Test
    void theLastCreditOfALineHasTheShownTotalInTheAuditLogToo() {
        rig.only("xero")
                .send(VENDOR_HEADER.replace("unit_price", "quantity,unit_price,tax_rate")
                        + "xero,INV-7,Ash,,GBP,30,Tea,2,62.48,20\n")
                .exits(0);
        Screen approver = person("approver");
        for (String total : List.of("74.98", "74.97")) {
            openInvoice(approver, "INV-7");
            approver.press("Credit it");
            approver.type("line-0", "62.48");
            credit(approver, total);
        }

        assertThat(rig.run("report", "acts", "--kind", "submitted").out())
                .containsOnlyOnce("74.98")
                .containsOnlyOnce("74.97");
        approver.see("what remained");
    }
}
