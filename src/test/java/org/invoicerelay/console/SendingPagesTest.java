package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The dry run, the grid and the page of doubts. */
@StandIns("wisecp")
class SendingPagesTest extends ConsoleTest {
    private static final String EXPORT =
            "No,Client,Item,Price,Status\nA-1,Ash,Tea,100,Open\nA-2,Birch,Tea,500,Open\nA-3,Cedar,Tea,150,Paid\nA-4,Elm,Tea,250,Paid\n";
    private static final String PROFILE = """
            recognise: [["No", Client, Item, Price, Status]]
            columns: {reference: "No", customer_name: Client, description: Item, unit_price: Price}
            defaults: {provider: acme}
            """;

    private Shop shop;

    @BeforeEach
    void openShop() {
        shop = new Shop(rig);
    }

    private void leaveInDoubt(String csv) {
        rig.fail(Script.Rule.of(Fault.DROP));
        rig.send(csv).exits(1);
        rig.sandbox.script().clear();
    }

    private static String atWisecp(int count) {
        return "provider,reference,customer_id,currency,due_days,description,unit_price\n"
                + IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "wisecp,F-" + i + ",7,TRY,30,Tea," + i + "00\n")
                        .collect(joining());
    }

    @Test
    void sendShowsTheNewDryRunIfTheProfileHasChanged() {
        rig.write("mappings/profiles/ours.yaml", PROFILE + "refuse: {Status: [Paid]}\n");
        Screen clerk = person("clerk");
        upload(clerk, EXPORT);
        clerk.see("bills 2 invoices for 600.00 EUR");
        rig.write("mappings/profiles/ours.yaml", PROFILE + "ignore: [Status]\n");

        clerk.press("Send 2 documents");

        clerk.see("Nothing was sent", "bills 4 invoices for 1,000.00 EUR");
        clerk.audit("review-changed");
        assertThat(rig.run("status").out()).contains("No batch has come in yet");
        clerk.press("Send 4 documents");
        clerk.see("4 delivered");
    }

    @Test
    void paidRowsAreLeftOutWithoutAskingForACorrection() {
        rig.write("mappings/profiles/ours.yaml", PROFILE + "refuse: {Status: [Paid, Partially paid]}\n");
        Screen clerk = person("clerk");
        upload(clerk, EXPORT + "A-5,Fir,Tea,70,Partially paid\nA-6,Gum,Tea,10,Open\nA-6,Gum,Cake,10,Paid\n");
        clerk.see("2 not owed", "2 invalid");
        clerk.audit("review-not-owed");

        clerk.press("Send 2 documents");

        clerk.see("2 delivered", "2 not owed", "Correct 2 documents");
        clerk.audit("batch-not-owed");
        clerk.open("/");
        clerk.see("2 documents in");
        rig.awaitBatches(1);
        assertThat(rig.column("status"))
                .containsExactly("delivered", "delivered", "invalid", "invalid", "invalid", "invalid");
        assertThat(rig.column("reason")).containsExactly("", "", "not_owed", "not_owed", "", "");
    }

    @Test
    void typedIdsAreKeptWhenAnotherDoubtIsSentAgain() {
        leaveInDoubt(atWisecp(3));
        Screen clerk = person("clerk");
        clerk.open("/doubts");
        clerk.type("ID at the provider of F-1", "468");
        clerk.type("ID at the provider of F-2", "469");
        clerk.tick("F-3 is not at the provider");
        clerk.tick("I have looked");

        clerk.press("Send them again");

        clerk.see("recorded for 1 document", "2 documents in doubt");
        clerk.reload();
        assertThat(List.of(clerk.valueOf("ID at the provider of F-1"), clerk.valueOf("ID at the provider of F-2")))
                .containsExactly("468", "469");
        clerk.audit("doubts-kept");
    }

    @Test
    void aFileWithAnInvoiceInDoubtHasOneTotalAndSaysWhatThatLeavesOut() {
        leaveInDoubt(atWisecp(1));
        Screen clerk = person("clerk");

        upload(clerk, atWisecp(3));

        clerk.see("bills 2 invoices for 500.00 TRY", "leave out 1 document for 100.00 TRY");
        assertThat(clerk.text()).doesNotContain("600.00");
        clerk.audit("review-with-doubt");
    }

    @Test
    void theOldTotalSaysWhatItLeavesOutAndBackShowsTheGridAgain() {
        Screen clerk = person("clerk");
        send(
                clerk,
                "provider,reference,issue_date,unit_price\nacme,A,2027-01-05,12O\nacme,B,soon,30\nacme,C,2027-01-05,1\n");
        clerk.press("Correct 2 documents");
        clerk.type("unit_price, row 2", "120");
        clerk.type("issue_date, row 3", "2027-01-06");
        clerk.type("reason", "not yet");
        clerk.press("Check the totals");
        clerk.see("30.00 EUR", "without 1 document whose amount could not be read", "150.00 EUR");
        assertThat(clerk.valueOf("reason")).isEqualTo("not yet");
        clerk.audit("grid-old-total");
        clerk.press("Send 2 corrections");
        clerk.see("2 delivered");

        clerk.back();

        clerk.see("Rows to correct in");
        assertThat(clerk.valueOf("unit_price, row 2")).isEqualTo("120");
        clerk.press("Send 2 corrections");
        clerk.see("correction of", "2 delivered");
        assertThat(rig.run("status", "--json").jsonLines()).hasSize(2);
    }

    @Test
    void aWideGridStartsWithItsMarkedCells() {
        Screen clerk = person("clerk");
        String headings =
                "customer_name,customer_email,address_line,address_city,address_postcode,notes,issue_date,due_date,currency,description,quantity";
        String cells = "Ash,ash@example.com,1 Lane,Bath,BA1,Thanks,2027-01-05,2027-02-05,EUR,Tea,1";
        send(
                clerk,
                "provider,reference," + headings + ",unit_price\nacme,A," + cells + ",12O\nacme,B," + cells + ",5\n");

        clerk.press("Correct 1 document");

        clerk.see("Rows to correct");
        clerk.audit("grid-wide");
        clerk.see("unit_price provider reference");
        if (clerk instanceof Browser browser) {
            assertThat(browser.all("[aria-invalid]"))
                    .singleElement()
                    .matches(cell -> cell.getRect().x + cell.getRect().width < 1280);
        }
        clerk.type("unit_price, row 2", "120");
        clerk.press("Check the totals");
        clerk.see("Send 1 correction", "unit_price provider reference");
    }

    @Test
    void rejectedInvoicesCanBeSentAgainUnchanged() {
        rig.fail(Script.Rule.of(Fault.REJECT));
        Screen clerk = person("clerk");
        String batch = send(clerk, atWisecp(3));
        clerk.see("3 rejected");
        rig.sandbox.script().clear();

        clerk.press("F-1");
        clerk.press("Send it again unchanged");
        clerk.press("Send 1 correction for 100.00 TRY");
        clerk.see("1 delivered");
        clerk.open(batch);
        clerk.audit("batch-rejected");
        clerk.press("Send the rejected ones again");
        clerk.press("Send 2 corrections for 500.00 TRY");

        clerk.see("2 delivered");
        assertThat(rig.invoices("wisecp")).hasSize(3);
    }

    @Test
    void aRefusalKeepsWhatWasTypedOnTheUploadPageAndTheBatchsPage() {
        Screen clerk = person("clerk");
        clerk.open("/upload");
        clerk.type("file", rig.file(invoices(1, 5)));
        clerk.type("currency", "EUR");
        clerk.type("due_days", "soon");
        clerk.press("Check the file");
        clerk.see("“Days until due” \"soon\" is not a number");
        assertThat(clerk.valueOf("currency")).isEqualTo("EUR");
        clerk.audit("upload-refused");

        send(clerk, invoices(1, 5) + "acme,BAD,Ash,Tea,x\n");
        clerk.see("1 delivered");
        clerk.type("reason", "billed by hand");
        clerk.press("Dismiss the ticked");
        clerk.see("Nothing was dismissed");
        assertThat(clerk.valueOf("reason")).isEqualTo("billed by hand");
    }

    @Test
    void aRefusedFileAndAPausedAccountNeedAttentionUntilTheyAreDealtWith() {
        Screen approver = person("approver");
        rig.write("inbox/january.csv", "nothing,that,is,known\n1,2,3,4\n");
        approver.see("A file was refused", "january.csv");
        approver.audit("overview-refused");
        approver.press("Dismiss");
        approver.see("Nothing needs your attention");

        approver.open("/accounts");
        approver.press("Pause");
        approver.see("paused by approver");
        approver.audit("accounts-paused");
        assertThat(rig.run("status").out()).contains("is paused");
        approver.press("Resume");

        approver.open("/");
        approver.see("Nothing needs your attention");
    }
}
