package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The ways back, and what a page keeps, when a person does things in an order of their own. */
@StandIns({"byl", "wisecp"})
class DailyWorkTest extends RigTest {
    private static final String HEADER =
            "provider,reference,description,unit_price,issue_date,due_date,customer_name,address_line,customer_id,currency\n";

    private Visitor person;

    @BeforeEach
    void signIn() {
        person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
    }

    @Test
    void backAfterSendLeadsToTheBatchAndAnInvoiceShowsItsAddressAndThatItIsOverdue() {
        String review = Visitor.location(
                person.upload("a.csv", HEADER + "wisecp,A,Tea,5,2020-01-01,2020-01-31,Ivy,1 Quay Road,1,EUR\n"));
        String batch = Visitor.location(person.post(review, ""));
        rig.awaitBatches(1);

        assertThat(Visitor.location(person.get(review))).isEqualTo(batch);
        assertThat(person.get("/documents/100000001").body())
                .contains("Bill to</span> 1 Quay Road", "overdue since 2020-01-31", "Invoice at wisecp");
        assertThat(person.get("/receivables/invoices?show=overdue&customer=ivy").body())
                .contains("Overdue invoices: Ivy");
        assertThat(person.get("/doubts?decided=1&passed=1200").body())
                .contains("recorded for 1 document.", "1,200 more had already been decided");
    }

    @Test
    void dismissingOneFaultKeepsWhatWasTypedForAnother() {
        rig.send("provider,reference,description,unit_price\nbyl,A,Tea,x\nbyl,B,Tea,y\n")
                .exits(1);
        String dismiss = "/batches/" + rig.lastBatch() + "/fix/dismiss";
        String form = "document=100000001&document=100000002&r3c3=750&pick=100000001";

        assertThat(person.post(dismiss, form).body()).contains("class=\"problem\"", "value=\"750\"", "value=\"x\"");
        assertThat(person.post(dismiss, form + "&reason=a+test").body())
                .contains("Send 1 correction for 750.00 MNT")
                .doesNotContain("value=\"x\"");
    }

    @Test
    void matchingAsksForTheAccountFirstAndCountsEachFaultOnce() {
        String upload = Visitor.location(person.upload(
                        "a.csv", "Invoice No,Customer,Item,Price\nA,Ivy,Tea,5\nB,Joe,Tea,6\nC,Kim,Tea,7\n"))
                + "/match";

        assertThat(person.get(upload).body())
                .containsSubsequence("Through which account", "<optgroup label=\"The customer\"")
                .containsOnlyOnce("3 invoices: ")
                .contains("value=\"wisecp.", "Payment method (wisecp)");
        assertThat(person.post(upload, "provider=byl").body())
                .contains("<optgroup")
                .doesNotContain("value=\"wisecp.");
    }

    @Test
    void aWarningAboutTheFileStandsAboveTheSendButton() {
        String review = Visitor.location(
                person.upload("a.csv", "provider,reference,description,unit_price,Rabatt\nbyl,A,Tea,110,10\n"));

        assertThat(person.get(review).body()).containsSubsequence("may change what is owed", ">Send 1");
    }

    @Test
    void aShortPasswordIsRefusedOnTheSamePage() {
        person.post("/people", "name=ada&role=clerk&password=a+long+password");
        Visitor ada = new Visitor(rig.serve().url());
        ada.signIn("ada", "a long password");

        assertThat(ada.post("/me/password", "old=a+long+password&password=short")
                        .body())
                .contains("at least 10 characters", "Change your password");
        assertThat(person.post("/people", "name=bob&role=clerk&password=short").body())
                .contains("at least 10 characters", "value=\"bob\"");
    }

    @Test
    void onlyALikelyTypoInAnAccountsNameGetsASuggestion() {
        String file =
                rig.file("provider,reference,description,unit_price\nbly,A,Tea,5\nanother-firm,B,Tea,5\nbl,C,Tea,5\n");

        assertThat(rig.run("check", file).exits(1).toString())
                .containsOnlyOnce("the nearest is")
                .contains("the nearest is byl", "have an admin add it or finish its set-up");
    }

    @Test
    void aFaultNamesAColumnThatTheFileLacksInWords() {
        String review = Visitor.location(
                person.upload("a.csv", "provider,reference,description,unit_price,currency\nwisecp,A,Tea,5,EUR\n"));

        assertThat(person.get(review).body()).contains("row 2, customer id: ");
    }

    @Test
    void aListOfCustomersMayHaveHeadingsInWordsButNoneTwice() {
        person.upload("/customers/file", "a.csv", "Provider,Customer,Customer ID\nwisecp,Ivy,7\n");

        assertThat(person.upload(
                                "/customers/file",
                                "a.csv",
                                "provider,customer,customer_id,Customer ID\nwisecp,Ivy,8,9\n")
                        .body())
                .contains("two columns for");
        assertThat(person.get("/customers/all.csv").body()).contains("wisecp,Ivy,7");
    }
}
