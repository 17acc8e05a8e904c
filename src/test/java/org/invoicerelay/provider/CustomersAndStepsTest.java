package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** Stripe, Xero and QuickBooks, judged by their stand-ins' records. */
@ParameterizedClass
@ValueSource(strings = {"stripe", "xero", "quickbooks"})
class CustomersAndStepsTest extends RigTest {
    private static final String HEADER = "reference,customer_code,customer_name,customer_email,unit_price,tax_rate\n";

    private final String type;

    CustomersAndStepsTest(String type) {
        this.type = type;
    }

    @BeforeEach
    void keepOneAccount() {
        rig.only(type);
    }

    private Run send(String csv) {
        return rig.send(
                csv,
                "--set",
                "provider=" + type,
                "--set",
                "currency=GBP",
                "--set",
                "due_days=30",
                "--set",
                "description=Tea");
    }

    private List<ObjectNode> made(String kind) {
        return rig.sandbox.books(type).created(kind);
    }

    private String creationOfInvoices() {
        return type.equals("stripe") ? "collection_method" : "Tea";
    }

    private void set(String setting) {
        rig.editSettings("    " + type + ":\n", "    " + type + ":\n      " + setting + "\n");
    }

    @ParameterizedTest
    @EnumSource(names = {"ERROR_BEFORE", "ERROR_AFTER", "LOSE_REPLY"})
    void aCustomerIsCreatedOnceHoweverManyInvoicesNeedIt(Fault fault) {
        rig.fail(Script.Rule.of(fault).on("Firm 1").atMost(1));

        send(HEADER
                        + IntStream.range(0, 24)
                                .mapToObj(i -> "N-%d,,Firm %d,%2$d@firm.example,10,20\n".formatted(i, i % 3))
                                .collect(joining()))
                .exits(0);

        assertThat(rig.sandbox.script().struck()).containsEntry(fault, 1);
        assertThat(made("customer")).as("beside the sandbox's own").hasSize(4);
        assertThat(made("invoice"))
                .hasSize(24)
                .allMatch(invoice -> Made.amountOf(invoice).compareTo(new BigDecimal("12")) == 0);
        assertThat(made("email")).isEmpty();
        assertThat(made("charge")).isEmpty();
    }

    @Test
    void aCustomerIsFoundByCodeThenEmailThenName() {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,\nB,,Beta,b@firm.example,10,\n")
                .exits(0);
        assertThat(rig.run("status", "A").out()).contains("its customer was created as");
        rig.editSettings("create-customers: true", "create-customers: false");

        send(HEADER
                        + "A2,C1,Renamed,new@firm.example,10,\nB2,C2,Beta Ltd,B@FIRM.example,10,\nB3,,beta,,10,\nC,,Gamma,,10,\n")
                .exits(1);

        assertThat(rig.column("status")).containsExactly("delivered", "delivered", "delivered", "rejected");
        assertThat(rig.column("message").subList(0, 3))
                .containsExactly(
                        "it went to the provider's customer \"Alpha\", who has this row's code or e-mail address but another name",
                        "",
                        "");
        assertThat(rig.column("message").get(3))
                .contains("no customer with customer_name \"Gamma\"", "create-customers");
        assertThat(made("invoice").stream()
                        .map(Json::write)
                        .map(invoice ->
                                invoice.contains("Alpha") ? "Alpha" : invoice.contains("Beta") ? "Beta" : invoice))
                .containsExactlyInAnyOrder("Alpha", "Alpha", "Beta", "Beta", "Beta");
        assertThat(made("customer")).hasSize(3);
    }

    @Test
    void twoMatchesAreAFaultAndTheIdSettlesIt() {
        rig.accounts("match-by-email", true);
        send(HEADER
                        + "A,C1,Alpha,books@firm.example,10,\nB,C2,Beta,books@firm.example,10,\nC,C3,Gamma,c@firm.example,10,\n")
                .exits(0);

        send(HEADER + "D,,,books@firm.example,10,\nE,,Alpha,c@firm.example,10,\n")
                .exits(1);

        assertThat(rig.column("status")).containsOnly("rejected");
        assertThat(rig.column("message").get(0)).contains("2 customers at the provider", "customer_id");
        assertThat(rig.column("message").get(1)).contains("another this name");
        assertThat(made("invoice")).hasSize(3);
        send("reference,customer_id,unit_price\nD," + Workload.customerIdAt(type) + ",10\n")
                .exits(0);
    }

    @ParameterizedTest
    @EnumSource(names = {"ERROR_BEFORE", "ERROR_AFTER", "LOSE_REPLY", "DROP"})
    void aFaultAtEveryWriteLeavesOneInvoiceAndOneCredit(Fault fault) {
        Stream.of(creationOfInvoices(), "add_lines", "finalize")
                .forEach(text -> rig.fail(Script.Rule.of(fault).on(text).atMost(1)));
        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\n").exits(0);
        rig.sandbox.script().clear();
        Stream.of("Refund", "Allocations", "LinkedTxn")
                .forEach(text -> rig.fail(Script.Rule.of(fault).on(text).atMost(1)));

        send("operation,reference,target,customer_code,description,unit_price,tax_rate\ncredit_note.create,CN,A,C1,Refund,2.50,20\n")
                .exits(0);

        assertThat(rig.sandbox.script().struck()).containsEntry(fault, type.equals("stripe") ? 1 : 2);
        assertThat(made("invoice")).hasSize(1);
        assertThat(made("credit_note")).hasSize(1);
        assertThat(rig.column("amount_due")).containsExactly("0.00");
        rig.run("sync", type).exits(0);
        assertThat(rig.results(rig.batches().get(0)).get(0))
                .containsEntry("amount_credited", "3.00")
                .containsEntry("amount_due", "9.00");
        assertThat(made("email")).isEmpty();
    }

    @Test
    void aFirmWithItsOwnCodeIsNotTakenForAnotherThatHasItsEmailAddress() {
        rig.accounts("match-by-email", true);
        send(HEADER + "A,,Alpha,books@firm.example,10,\n").exits(0);

        send(HEADER + "B,C2,Beta,books@firm.example,10,\n").exits(1);

        assertThat(rig.column("message").get(0)).contains("no customer at the provider has this code", "\"Alpha\"");
        assertThat(made("invoice")).hasSize(1);
    }

    @Test
    void aCreditNoteGoesToNoOtherCustomerAndCreatesNone() {
        assumeFalse(
                type.equals("stripe"),
                "a credit note at Stripe looks up no customer, so a code alone cannot be compared with a name");
        send(HEADER + "A,,Alpha,a@firm.example,10,\nB,C2,Beta,b@firm.example,10,\n")
                .exits(0);

        send("operation,reference,target,customer_code,customer_name,unit_price\ncredit_note.create,CN,A,C2,,1\ncredit_note.create,CN2,,,Alhpa,1\n")
                .exits(1);

        assertThat(rig.column("message").get(0)).contains("the invoice \"A\" is for another customer");
        assertThat(rig.column("message").get(1)).contains("name the customer who was billed");
        assertThat(made("credit_note")).isEmpty();
        assertThat(made("customer")).hasSize(3);
    }

    @Test
    void anInvoiceWithoutTaxCanBeCredited() {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,\n").exits(0);

        send("operation,reference,target,customer_code,unit_price\ncredit_note.create,CN,A,C1,2.50\n")
                .exits(0);

        rig.run("sync", type).exits(0);
        assertThat(rig.results(rig.batches().get(0)).get(0)).containsEntry("amount_due", "7.50");
    }

    @Test
    void creditForAPaidInvoiceStaysUnusedAndMovesNoMoney() {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\n").exits(0);
        rig.sandbox.pay(type, Sandbox.KEY, rig.column("provider_id").get(0));

        send("operation,reference,target,customer_code,unit_price,tax_rate\ncredit_note.create,CN,A,C1,2.50,20\n")
                .exits(0);

        assertThat(rig.column("amount_due")).containsExactly("3.00");
        rig.run("sync", type).exits(0);
        assertThat(rig.results(rig.batches().get(0)).get(0))
                .containsEntry("payment_status", "paid")
                .containsEntry("amount_paid", "12.00");
    }

    @Test
    void aVoidedInvoiceAgreesWithTheProviderAndAPaidOneIsNotVoided() {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\nB,C1,Alpha,a@firm.example,11,20\n")
                .exits(0);
        rig.sandbox.pay(type, Sandbox.KEY, rig.column("provider_id").get(1));

        rig.send("operation,reference\ninvoice.void,A\ninvoice.void,B\n", "--set", "provider=" + type)
                .exits(1);

        assertThat(made("invoice").stream().filter(Made::isVoid)).hasSize(1);
        rig.run("sync", type).exits(0);
        assertThat(Sheet.column(rig.results(rig.batches().get(0)), "payment_status"))
                .containsExactly("cancelled", "paid");
    }

    @Test
    void emailGoesOnRequestAndOnceThoughItsReplyIsLost() {
        set("send-email: true");
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY)
                .on(type.equals("xero") ? "/Email" : "/send")
                .atMost(1));

        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\n").exits(0);

        assertThat(rig.sandbox.script().struck()).containsEntry(Fault.LOSE_REPLY, 1);
        assertThat(made("email")).hasSize(1);
        assertThat(rig.results(rig.lastBatch()).get(0))
                .containsEntry("amount_due", "12.00")
                .containsEntry("provider_number", "A");
    }

    @Test
    void anEmailThatIsRefusedLeavesTheInvoiceDelivered() {
        set("send-email: true");
        rig.fail(Script.Rule.of(Fault.REJECT).on(type.equals("xero") ? "/Email" : "/send"));

        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\n").exits(0);

        assertThat(rig.column("message").get(0)).contains("was not e-mailed");
    }

    @Test
    void lookFirstFindsWhatAnotherHomeSentAndCreatesNoCustomerForIt() throws IOException {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,20\nB,,Beta,b@firm.example,10,20\n")
                .exits(0);
        Backup.lose(rig);
        for (String name : List.of(".ledger-mark", "journal", "outbox")) {
            FileSystemUtils.deleteRecursively(rig.home.resolve(name));
        }
        set("look-first: true");

        send(HEADER
                        + "A,C1,Alpha,a@firm.example,10,20\nB,,,other@firm.example,10,20\nC,C1,Alpha,a@firm.example,10,20\n")
                .exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered");
        assertThat(made("invoice")).hasSize(3);
        assertThat(made("customer")).hasSize(3);
    }

    @Test
    void aTotalThatIsOneCentOffIsAMismatch() {
        send(HEADER + "A,C1,Alpha,a@firm.example,10,\n").exits(0);
        ObjectNode invoice = rig.sandbox
                .books(type)
                .find("invoice", rig.column("provider_id").get(0))
                .orElseThrow();
        invoice.put(
                Map.of("stripe", "total", "xero", "Total", "quickbooks", "TotalAmt")
                        .get(type),
                new BigDecimal(type.equals("stripe") ? "1001" : "10.01"));

        rig.run("sync", type).exits(1);

        assertThat(rig.read("reports/reconciliation.csv")).contains("total is 10.01, ours is 10.00");
    }

    @Test
    void aSignedWebhookShowsAPayment() throws Exception {
        set("webhook-secret: hush-hush");
        send(HEADER + "A,C1,Alpha,a@firm.example,10,\n").exits(0);
        String id = rig.column("provider_id").get(0);
        rig.sandbox.pay(type, Sandbox.KEY, id);
        String event = switch (type) {
            case "stripe" ->
                "{\"type\": \"invoice.paid\", \"data\": {\"object\": "
                        + made("invoice").get(0) + "}}";
            case "xero" ->
                "{\"events\": [{\"eventCategory\": \"INVOICE\", \"eventType\": \"UPDATE\", \"tenantId\": \"00000000-0000-4000-8000-000000000001\", \"resourceId\": \""
                        + id + "\"}]}";
            default ->
                "[{\"type\": \"qbo.invoice.updated.v1\", \"intuitaccountid\": \"4620816365\", \"intuitentityid\": \""
                        + id + "\"}]";
        };
        URI address = URI.create(rig.serve().url()).resolve("/webhooks/" + type);

        assertThat(post(address, event, "another-secret")).isEqualTo(401);
        assertThat(post(address, event, "hush-hush")).isEqualTo(200);

        Rig.eventually(() -> assertThat(rig.column("payment_status")).containsExactly("paid"));
    }

    private int post(URI address, String event, String secret) throws Exception {
        long now = Instant.now().getEpochSecond();
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        String signature = type.equals("stripe")
                ? "t=" + now + ",v1=" + HexFormat.of().formatHex(mac.doFinal((now + "." + event).getBytes(UTF_8)))
                : Base64.getEncoder().encodeToString(mac.doFinal(event.getBytes(UTF_8)));
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(address)
                                .header(
                                        Map.of(
                                                        "stripe",
                                                        "Stripe-Signature",
                                                        "xero",
                                                        "x-xero-signature",
                                                        "quickbooks",
                                                        "intuit-signature")
                                                .get(type),
                                        signature)
                                .POST(HttpRequest.BodyPublishers.ofString(event))
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
