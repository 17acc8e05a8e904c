package org.invoicerelay.monthend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@StandIns("byl")
class CreditNotesTest extends BothLedgers {
    private static final String CREDIT = "credit_note.create";

    private Shop shop;

    @BeforeEach
    void openShop() {
        shop = new Shop(rig);
    }

    private void bill(String reference, int amount) {
        rig.send(Shop.HEADER + Shop.row("invoice.create", reference, "", amount))
                .exits(0);
    }

    private List<String> open() throws IOException {
        return Sheet.parse(rig.run("report", "receivables", "--csv").exits(0).out()).stream()
                .map(row -> row.get("reference") + " " + row.get("amount_due"))
                .toList();
    }

    @Test
    void aCreditNoteCountsAtOnceEvenAfterALostReplyAndIsSentOnce() throws IOException {
        bill("A", 100);
        String invoices = rig.lastBatch();
        String credits = Shop.HEADER + Shop.row(CREDIT, "C1", "A", 30) + Shop.row(CREDIT, "C2", "", 5);
        assertThat(rig.run("check", rig.file(credits)).out()).contains("It issues 2 credit notes for 35.00 EUR.");
        shop.loseNextReply();

        assertThat(rig.send(credits).exits(0).out())
                .contains("credited: 35.00 EUR")
                .doesNotContain("delivered: ");
        rig.send(credits).exits(0);

        assertThat(rig.column("status")).containsOnly("duplicate");
        assertThat(shop.all("credit_note")).hasSize(2);
        assertThat(open()).containsExactly("A 70.00", "C2 -5.00");
        assertThat(rig.results(invoices).get(0))
                .containsAllEntriesOf(Map.of(
                        "amount_paid",
                        "0.00",
                        "amount_credited",
                        "30.00",
                        "amount_due",
                        "70.00",
                        "payment_status",
                        "open"));
        assertThat(rig.run("status", "A").out()).contains("credited", "30.00 EUR by credit_note.create C1");
        assertThat(rig.run("report", "acts", "--kind", "credited").out())
                .contains("acme C1 against A", "C1,Tea House,30.00,EUR")
                .doesNotContain("submitted");
        assertThat(rig.run("sync", "acme").exits(0).out())
                .contains("1 invoice for 100.00 EUR, 2 credit notes for 35.00 EUR");
        assertThat(open()).containsExactly("A 70.00", "C2 -5.00");
    }

    @Test
    void aSendEndsThoughOneOfItsFilesWaitsForAnotherThatAwaitsApproval() {
        rig.settings("approval: {document-above: {EUR: 50}}");
        String large = rig.file(Shop.HEADER + Shop.row("invoice.create", "A", "", 100));
        String credit = rig.file(Shop.HEADER + Shop.row(CREDIT, "C1", "A", 30));

        assertThat(rig.run("send", large, credit).exits(1).out()).contains("it must wait for invoice.create A");

        assertThat(shop.writes).isEmpty();
    }

    @Test
    void aDryRunTakesADeliveredCreditNoteForADuplicate() {
        bill("A", 100);
        String credit = Shop.HEADER + Shop.row(CREDIT, "C1", "A", 80);
        rig.send(credit).exits(0);

        assertThat(rig.run("check", rig.file(credit)).exits(0).out()).contains("It sends nothing.");
    }

    @Test
    void aCreditNoteThatAwaitedApprovalIsNotSentOnceItsInvoiceIsVoid() {
        bill("A", 100);
        rig.settings("approval: {document-above: {EUR: 50}}");
        rig.send(Shop.HEADER + Shop.row(CREDIT, "C1", "A", 100)).exits(1);
        String credit = rig.newestBatch();
        shop.edit("A", invoice -> invoice.put("state", "void"));
        rig.run("sync", "acme");

        rig.run("approve", credit);

        assertThat(rig.run("status", "C1").out()).contains("invalid", "nothing is left to credit");

        assertThat(shop.all("credit_note")).isEmpty();
    }

    @Test
    void anErasedInvoiceIsNoTargetSinceItsCustomerCannotBeCompared() {
        bill("A", 100);
        rig.run("erase", "Tea House", "--yes").exits(0);

        assertThat(rig.send(Shop.HEADER + Shop.row(CREDIT, "C1", "A", 10).replace("Tea House", "Cafe"))
                        .exits(1)
                        .out())
                .contains("was erased");
    }

    @Test
    void aDryRunSaysThatAVoidIsOfAnInvoiceWithAPayment() {
        bill("A", 100);
        shop.customerPays("A", 40);
        rig.run("sync", "acme").exits(0);

        assertThat(rig.run("check", rig.file(Shop.HEADER + Shop.row("invoice.void", "V", "A", "")))
                        .out())
                .contains("It voids 1 document for 60.00 EUR (1 with a payment).");
    }

    @Test
    void whatCannotBeMeantIsInvalidAndHoldsUpNoOtherCredit() throws IOException {
        bill("A", 100);
        String file = Shop.HEADER
                + Shop.row(CREDIT, "NEGATIVE", "A", -5)
                + Shop.row(CREDIT, "ZERO", "A", 0)
                + Shop.row(CREDIT, "LARGE", "A", "100.01")
                + Shop.row(CREDIT, "OTHER", "A", 1).replace("Tea House", "Cafe")
                + Shop.row(CREDIT, "FITS", "A", 60)
                + Shop.row(CREDIT, "TOO-MUCH", "A", 41)
                + Shop.row(CREDIT, "NOWHERE", "A", 1).replace("acme", "byl");
        assertThat(rig.run("check", rig.file(file)).exits(1).out())
                .contains("it credits 100.01 EUR", "another customer", "of which 40.00 EUR is not yet credited");

        rig.send(file).exits(1);

        assertThat(rig.column("status"))
                .containsExactly("invalid", "invalid", "invalid", "invalid", "delivered", "invalid", "invalid");
        List<String> causes = List.of(
                "above zero",
                "above zero",
                "is for 100.00 EUR",
                "another customer",
                "",
                "40.00 EUR is not yet credited",
                "byl takes no credit notes; void the invoice");
        assertThat(rig.column("message"))
                .zipSatisfy(causes, (message, cause) -> assertThat(message).contains(cause));
        assertThat(shop.owed()).isEqualTo(Map.of("A", 40));
    }

    @Test
    void aCreditInAnotherCurrencyIsInvalid() throws IOException {
        rig.write(
                "mappings/acme/provider.yaml",
                rig.read("mappings/acme/provider.yaml").replace("currency: EUR\n", ""));
        shop.api.template("create", "{\"body\": {\"no\": .reference, \"sum\": .total, \"in\": .currency}}");
        rig.send(Shop.HEADER + Shop.row("invoice.create", "A", "", 100), "--set", "currency=EUR")
                .exits(0);

        rig.send(Shop.HEADER + Shop.row(CREDIT, "C", "A", 10), "--set", "currency=USD")
                .exits(1);

        assertThat(rig.column("message").get(0)).contains("it is in USD, but the invoice \"A\" is in EUR");
        assertThat(shop.all("credit_note")).isEmpty();
    }

    @Test
    void aLookAlikeIsHeldBackAndAnErasureCoversCreditNotesAndTheAuditLog() throws IOException {
        bill("A", 100);
        rig.send(Shop.HEADER + Shop.row(CREDIT, "007", "A", 10)).exits(0);
        rig.send(Shop.HEADER + Shop.row(CREDIT, "7", "A", 10)).exits(1);
        assertThat(rig.column("message").get(0)).startsWith("looks like");

        rig.run("erase", "Tea House", "--yes").exits(0);

        assertThat(rig.run("report", "acts").out() + rig.run("report", "ageing").out())
                .doesNotContain("Tea House")
                .contains("007,(erased),10.00,EUR", "90.00");
    }

    @Test
    void thePageMakesAPartialCreditFromTheLinesWhichAClerkMustHaveApproved() throws IOException {
        rig.send(
                        "provider,reference,customer_name,description,quantity,unit_price,tax_rate\nacme,A,Tea House,Tea,2,50,10\nacme,A,,Cups,1,20,\n")
                .exits(0);
        String password =
                rig.run("user", "add", "cy", "--role", "clerk").exits(0).out().strip();
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn("cy", password);
        String page = "/documents/100000001/credit";
        assertThat(clerk.get("/documents/100000001").body()).contains("Credit it");
        assertThat(clerk.get(page).body()).contains("Send a credit note for 130.00 EUR", "A-CN1");
        assertThat(clerk.post(page, "reference=C&line-0=100.01&line-1=").body())
                .contains("is not between 0 and")
                .doesNotContain("Send a credit note");

        String form = "reference=C&line-0=40&line-1=";
        assertThat(clerk.post(
                                page + "/confirm",
                                form + "&seen=" + Visitor.field(clerk.get(page).body(), "seen"))
                        .body())
                .contains("Nothing was sent", "Send a credit note for 44.00 EUR");
        String confirmed =
                form + "&seen=" + Visitor.field(clerk.post(page, form).body(), "seen");
        String batch = Visitor.location(clerk.post(page + "/confirm", confirmed));

        assertThat(Visitor.location(clerk.post(page + "/confirm", confirmed))).isEqualTo(batch);
        assertThat(clerk.get(batch).body())
                .contains("issues 1 credit note for 44.00 EUR", "a credit note needs an approver");
        assertThat(shop.all("credit_note")).isEmpty();
        rig.run("approve", rig.newestBatch()).exits(0);
        assertThat(shop.owed()).isEqualTo(Map.of("A", 86));
        assertThat(clerk.get(batch).body()).contains("Credited, EUR").doesNotContain("Delivered, EUR");
        assertThat(clerk.get("/receivables").body()).contains("86.00", "Credit notes", "Total of all customers");

        String rest = "reference=D&line-0=10&line-1=";
        rest += "&seen=" + Visitor.field(clerk.post(page, rest).body(), "seen");
        shop.edit("A", invoice -> invoice.put("state", "void"));
        assertThat(clerk.post(page + "/confirm", rest).body()).contains("Only a delivered invoice that is not void");
    }
}
