package org.invoicerelay.monthend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** WISECP needs a customer's id, and these files have only names. */
@StandIns("wisecp")
class KeptDetailsTest extends BothLedgers {
    private static final String HEADER =
            "provider,reference,description,unit_price,currency,due_date,customer_name,customer_tax_id,customer_email\n";

    private static String row(String reference, String taxId, String email) {
        return "wisecp," + reference + ",Tea,100,EUR,2031-01-31,Acme," + taxId + "," + email + "\n";
    }

    private void keep(String name, String... columnsAndCells) {
        Map<String, String> cells = new TreeMap<>();
        for (int i = 0; i < columnsAndCells.length; i += 2) {
            cells.put(columnsAndCells[i], columnsAndCells[i + 1]);
        }
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            new CustomerDetails(relay).save(List.of(new Customers.Customer("wisecp", name, cells)), "ada");
        }
    }

    private List<Integer> billed() {
        return rig.requests.stream()
                .filter(request -> request.body().has("user_id"))
                .map(request -> request.body().path("user_id").asInt())
                .toList();
    }

    private String awaitingApproval() {
        rig.settings("approval: {batch-above: {EUR: 50}}");
        keep("Acme", "customer_id", "7");
        rig.send(HEADER + row("A", "", "") + row("B", "", "")).exits(1);
        return rig.newestBatch();
    }

    @Test
    void aBatchThatAwaitsApprovalIsBilledToTheCorrectedId() {
        String batch = awaitingApproval();

        keep("Acme", "customer_id", "8");

        assertThat(rig.run("status", "A", "--json").out()).contains("customer_id changed from");
        rig.run("approve", batch).exits(0);
        assertThat(billed()).containsExactly(8, 8);
    }

    @Test
    void aBatchFromBeforeTheUpgradeFollowsToo() {
        String batch = awaitingApproval();
        rig.ledger()
                .execute(
                        "UPDATE document_source SET content = replace(content, '\"kept_details\":{\"of\":\"Acme\",\"cells\":{\"customer_id\":\"7\"}},', '')");
        assertThat(rig.ledger().rows("SELECT content FROM document_source"))
                .noneMatch(content -> content.contains("kept"));
        Released.backToFormat6(rig);

        keep("Acme", "customer_id", "8");

        rig.run("approve", batch).exits(0);
        assertThat(billed()).containsExactly(8, 8);
    }

    @Test
    void anApprovalIsAskedForAgain() {
        String batch = awaitingApproval();
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        rig.run("approve", batch).exits(1);
        rig.sandbox.script().clear();
        rig.requests.clear();

        keep("Acme", "customer_id", "8");

        assertThat(rig.run("replay", batch).exits(1).err())
                .contains("waits for approval", "customer details were changed");
        assertThat(billed()).isEmpty();
        rig.run("approve", batch).exits(0);
        assertThat(billed()).containsExactly(8, 8);
    }

    @ParameterizedTest
    @CsvSource({"'', has been removed", "eight, is not a WISECP user number"})
    void aDetailThatNoLongerFitsStopsTheDocument(String id, String why) {
        String batch = awaitingApproval();

        keep("Acme", "customer_id", id);

        assertThat(rig.run("status", "A").out()).contains("invalid", why);
        rig.run("approve", batch).exits(2);
    }

    @Test
    void aRowThatContradictsWhatIsKeptIsHeldBackUntilItHasDetailsOfItsOwn() {
        keep("Acme", "customer_id", "7", "customer_tax_id", "111-1", "customer_email", "a@acme.example");
        String file = HEADER
                + row("A", "1111", "new@acme.example")
                + row("B", "222", "b@other.example")
                + row("C", "", "b@other.example");

        rig.send(file).exits(1);

        assertThat(rig.column("status")).containsExactly("delivered", "invalid", "invalid");
        assertThat(rig.column("message").get(1)).contains("another customer_tax_id", "\"Acme (222)\"");
        keep("Acme (222)", "customer_id", "9");
        rig.send(file).exits(1);
        assertThat(billed()).containsExactly(7, 9);
    }

    @Test
    void aNamesakeIsKnownByWhatTheFirstInvoiceStated() {
        keep("Acme", "customer_id", "7");
        rig.send(HEADER + row("A", "111", "")).exits(0);

        rig.send(HEADER + row("B", "222", "") + row("C", "111", "")).exits(1);

        assertThat(rig.column("status")).containsExactly("invalid", "delivered");
    }

    @Test
    void twoOfOneNameInOneFileAreBothHeldBack() {
        keep("Acme", "customer_id", "7");

        rig.send(HEADER + row("A", "", "a@acme.example") + row("B", "", "b@other.example"))
                .exits(1);

        assertThat(rig.column("message")).allMatch(message -> message.contains("several customers named"));
        assertThat(billed()).isEmpty();
    }

    @Test
    void aFileThatIsSentAgainAfterAnErasureGivesDuplicates() {
        keep("Acme", "customer_id", "7");
        rig.send(HEADER + row("A", "", "") + row("B", "", "")).exits(0);
        rig.run("erase", "Acme", "--yes").exits(0);
        String again = rig.file(HEADER + row("A", "", "") + row("B", "", "").replace("Tea", "Milk") + row("C", "", ""));

        rig.run("check", again).exits(1);
        rig.run("send", again).exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "invalid");
        assertThat(billed()).hasSize(2);
    }

    @Test
    void anInvalidCopySaysThatAnEarlierOneWasDelivered() {
        keep("Acme", "customer_id", "7");
        rig.send(HEADER + row("A", "", "")).exits(0);
        String first = rig.lastBatch();

        rig.send(HEADER + row("A", "", "").replace("100", "1OO")).exits(1);

        assertThat(rig.column("message").get(0)).endsWith("an earlier copy was delivered in " + first);
    }

    @Test
    void anInvalidCorrectionStopsAnInvoiceThatCountsUnderAnotherSpelling() {
        rig.settings("approval: {batch-above: {EUR: 50}}");
        keep("Apex", "customer_id", "7");
        keep("Acme", "same_as", "Apex");
        rig.send(HEADER + row("A", "", "")).exits(1);
        String batch = rig.newestBatch();

        rig.send(HEADER.replace("\n", ",customer_id\n") + row("A", "", ",7").replace("100", "1OO"))
                .exits(1);
        rig.run("approve", batch);

        assertThat(billed()).isEmpty();
        assertThat(rig.ledger().rows("SELECT state FROM document ORDER BY id")).containsExactly("withdrawn", "invalid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Acme", "Acme Inc.", "office@acme.example"})
    void anotherSpellingCountsAsItsCustomerAndIsErasedWithIt(String named) {
        keep("Acme", "customer_id", "7", "customer_email", "office@acme.example");
        keep("Acme Inc.", "customer_id", "7", "same_as", "Acme");
        String file = HEADER + row("A", "", "") + row("B", "", "").replace("Acme", "Acme Inc.");

        rig.send(file).exits(0);

        assertThat(billed()).containsExactly(7, 7);
        assertThat(rig.run("report", "ageing", "--csv").exits(0).out())
                .contains("Acme,", "200.00")
                .doesNotContain("Inc.");
        rig.run("erase", named, "--yes").exits(0);
        assertThat(rig.ledger().rows("SELECT name FROM customer")).isEmpty();
        rig.send(file).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate");
    }

    @Test
    void anUnsentInvoiceFollowsWhenItsNameIsNoLongerTheSameAsAnother() {
        rig.settings("approval: {batch-above: {EUR: 50}}");
        keep("Apex", "customer_id", "7");
        keep("Acme", "same_as", "Apex");
        rig.send(HEADER + row("A", "", "")).exits(1);

        keep("Acme", "same_as", "");

        assertThat(rig.ledger().rows("SELECT customer FROM document WHERE state <> 'invalid'"))
                .containsExactly("Acme");
    }

    @Test
    void aCorrectedIdReachesEverySpellingAndNoSpellingMayContradictIt() {
        rig.settings("approval: {batch-above: {EUR: 50}}");
        keep("Apex", "customer_id", "7");
        keep("Acme", "same_as", "Apex");
        rig.send(HEADER + row("A", "", "")).exits(1);

        keep("Apex", "customer_id", "8");

        assertThatThrownBy(() -> keep("Acme", "customer_id", "9")).hasMessageContaining("another customer_id");
        assertThatThrownBy(() -> keep("Acne", "same_as", "Nobody")).hasMessageContaining("no details are kept");
        assertThatThrownBy(() -> keep("Apex", "same_as", "Acme")).hasMessageContaining("itself");
        rig.run("approve", rig.newestBatch()).exits(0);
        assertThat(billed()).containsExactly(8);
    }
}
