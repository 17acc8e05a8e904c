package org.invoicerelay.busy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Somebody else has made, voided or deleted the invoice that a file asks for. */
class TypedInTest extends BusyCompany {
    @AtEach
    void byDefaultAnInvoiceThatWasTypedInIsNotBilledAgain(String type) {
        String id = type(type, "N-1", addCustomer(type, "Ash"), 100);

        send(invoice(type, "N-1", "Ash", 100)).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate");
        assertThat(numbered(type, "N-1")).extracting(Made::idOf).containsExactly(id);
    }

    @AtEach
    void aRetryIsAskedAboutAgain(String type) {
        String ash = addCustomer(type, "Ash");
        rig.fail(Script.Rule.of(Fault.THROTTLE).atMost(1));
        before(type, 1, creation(type), () -> type(type, "N-1", ash, 100));

        send(invoice(type, "N-1", "Ash", 100)).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate");
        assertThat(numbered(type, "N-1")).hasSize(1);
    }

    @Test
    void aBatchThatIsStoppedAndContinuedAfterA429IsAskedAboutAgain() {
        String ash = addCustomer("quickbooks", "Ash");
        rig.fail(Script.Rule.of(Fault.THROTTLE));
        Running send = rig.start("send", rig.file(HEADER + invoice("quickbooks", "N-1", "Ash", 100)));
        Rig.eventually(() -> assertThat(rig.ledger().rows("SELECT tries FROM document WHERE state = 'queued'"))
                .isNotEmpty()
                .doesNotContain("0"));
        send.interrupt();
        send.result().exits(1);
        rig.sandbox.script().clear();
        type("quickbooks", "N-1", ash, 100);

        rig.run("resume", rig.newestBatch()).exits(0);

        assertThat(rig.statuses("N-1")).containsExactly("duplicate");
        assertThat(numbered("quickbooks", "N-1")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero"})
    void aDraftUnderOurNumberIsNoBill(String type) {
        rig.colleague(type).typeInvoice("N-1", addCustomer(type, "Ash"), BigDecimal.valueOf(100), true);

        send(invoice(type, "N-1", "Ash", 100)).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict");
        assertThat(first("message")).contains("draft");
    }

    @Test
    void somebodysDraftDoesNotSettleADoubt() {
        String ash = addCustomer("xero", "Ash");
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).atMost(1));
        before("xero", 1, "PUT", () -> rig.colleague("xero").typeInvoice("N-1", ash, BigDecimal.valueOf(100), true));

        send(invoice("xero", "N-1", "Ash", 100)).exits(1);

        assertThat(rig.column("status")).containsExactly("in_doubt");
        assertThat(rig.run(
                                "resolve",
                                "xero",
                                "N-1",
                                "--delivered",
                                Made.idOf(rig.invoices("xero").get(0)))
                        .exits(2)
                        .err())
                .contains("it is a draft");
    }

    @AtEach
    void anotherCustomersInvoiceDoesNotSettleADoubt(String type) {
        sendAshsInvoiceWhileBirchsIsTypedIn(type);

        assertThat(rig.column("status")).containsExactly("in_doubt");
        assertThat(first("message")).contains("Birch");

        rig.run("erase", "Birch", "--yes").exits(0);
        assertThat(rig.run("status", "N-1", "--json").out())
                .contains("(erased)")
                .doesNotContain("Birch");
        assertThat(first("message")).doesNotContain("Birch");
        assertThat(rig.ledger().rows("SELECT message, reply FROM history")).noneMatch(row -> row.contains("Birch"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anUnexpectedErrorAfterQuickbooksHasSavedIsLookedUp(int invoices) {
        rig.accounts("look-first", false);
        rig.sandbox.books("quickbooks").set("error-after-saving", true);

        send(invoices("quickbooks", invoices)).exits(0);

        assertThat(rig.column("status")).containsOnly("delivered");
        assertThat(rig.invoices("quickbooks")).hasSize(invoices);
    }

    @Test
    void aNumberInUseMayBeOurOwnInvoice() {
        rig.sandbox.books("quickbooks").set("unique-numbers", true);
        String ash = addCustomer("quickbooks", "Ash");
        before("quickbooks", 1, "/invoice{", () -> type("quickbooks", "N-1", ash, 100));

        send(invoice("quickbooks", "N-1", "Ash", 100)).exits(0);

        assertThat(first("message")).contains("found at the provider");
    }

    @Test
    void aLapsedSubscriptionIsNoFaultOfTheInvoice() {
        addCustomer("quickbooks", "Ash");
        rig.sandbox.books("quickbooks").set("lapsed", true);

        send(invoices("quickbooks", 2)).exits(1);

        assertThat(rig.column("status")).containsOnly("failed");
        assertThat(first("message")).contains("subscription");
    }

    @Test
    void aTotalOfZeroIsNeverPaid() {
        send(invoice("quickbooks", "N-1", "Ash", 100)).exits(0);
        rig.colleague("quickbooks").voidInvoice(first("provider_id"));
        rig.sandbox
                .books("quickbooks")
                .find("invoice", first("provider_id"))
                .orElseThrow()
                .put("PrivateNote", "Annulé");

        assertThat(rig.run("sync", "quickbooks").exits(1).out()).contains("total_differs");

        assertThat(first("payment_status")).isEqualTo("open");
    }

    private List<String> requestIds() {
        return List.copyOf(rig.requests).stream()
                .filter(request ->
                        request.path().contains("invoice") || request.path().contains("creditmemo"))
                .map(request -> request.query().get("requestid"))
                .filter(Objects::nonNull)
                .toList();
    }

    @Test
    void aPersonsResendGetsANewKey() {
        rig.accounts("resend-window", "0s");
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("invoice").atMost(1));
        before(
                "quickbooks",
                2,
                "from Invoice",
                () -> rig.sandbox.books("quickbooks").clear("invoice"));
        send(invoice("quickbooks", "N-1", "Ash", 100)).exits(1);

        rig.run("resolve", "quickbooks", "N-1", "--resend").exits(0);

        assertThat(requestIds()).hasSize(2).doesNotHaveDuplicates();
        assertThat(rig.sandbox.books("quickbooks").all("invoice").map(Made::idOf))
                .containsExactly(first("provider_id"));
    }

    @Test
    void anAutomaticResendKeepsItsKey() {
        Stream.of("invoice{", "creditmemo")
                .forEach(path -> rig.fail(Script.Rule.of(Fault.DROP).on(path).atMost(1)));

        send(invoice("quickbooks", "N-1", "Ash", 100), credit("quickbooks", "C-1", "N-1", "Ash", "Tea,1,10,"))
                .exits(0);

        assertThat(requestIds()).hasSize(4);
        assertThat(Set.copyOf(requestIds())).hasSize(2);
    }

    @AtEach
    void aMonthThatWasSentEarlyAndVoidedIsNotTakenForBilled(String type) {
        String february = invoice(type, "FEB-1", "Ash", 100);
        send(february).exits(0);
        rig.send("provider,operation,reference\n" + type + ",invoice.void,FEB-1\n")
                .exits(0);
        send(invoice(type, "JAN-1", "Ash", 100)).exits(0);

        send(february).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict");
        assertThat(first("message")).contains("give it a new reference");
    }

    @AtEach
    void aForcedDecisionEndsADoubtAboutAnInvoiceThatIsFinished(String type) {
        sendAshsInvoiceWhileBirchsIsTypedIn(type);

        rig.run(
                        "resolve",
                        type,
                        "N-1",
                        "--delivered",
                        Made.idOf(rig.invoices(type).get(0)),
                        "--force")
                .exits(0);

        assertThat(rig.statuses("N-1")).containsExactly("delivered");
    }

    @AtEach
    void aConflictThatFollowedAnAttemptIsNoDoubtAfterARecovery(String type) throws IOException {
        String ash = addCustomer(type, "Ash");
        rig.fail(Script.Rule.of(Fault.THROTTLE).atMost(1));
        before(type, 1, creation(type), () -> type(type, "N-1", ash, 5));
        send(invoice(type, "N-1", "Ash", 100)).exits(1);
        Backup.lose(rig);

        rig.run("ledger", "recover").exits(0);

        assertThat(rig.statuses("N-1")).containsExactly("withdrawn", "delivered");
    }

    private static String creation(String type) {
        return type.equals("stripe") ? "POST v1/invoices" : type.equals("xero") ? "PUT" : "/invoice{";
    }

    @AtEach
    void anInvoiceInAnotherCurrencyDoesNotSettleADoubt(String type) {
        String ash = addCustomer(type, "Ash");
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).atMost(1));
        before(type, 1, creation(type), () -> type(type, "N-1", ash, 100));

        send(invoice(type, "N-1", "Ash", 100).replace("GBP", "EUR")).exits(1);

        assertThat(rig.column("status")).containsExactly("in_doubt");
    }

    @AtEach
    void anErasedNameLeavesTheReceiptsOfAnotherDocumentAndOfItsDuplicate(String type) throws IOException {
        rig.accounts("match-by-email", true).only(type);
        addCustomer(type, "Birch");
        String row = invoice(type, "N-1", "Birch", 100).replace("Birch,", "Renamed,");
        send(row).exits(0);
        send(row).exits(0);

        assertThat(rig.run("erase", "Birch", "--yes").exits(0).out()).contains("1 other document");

        try (Stream<Path> files = Files.walk(rig.home.resolve("outbox"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .noneMatch(file -> rig.read(file.toString()).contains("Birch"));
        }
    }

    /** Both are numbered N-1, and the request for Ash's fails. */
    private void sendAshsInvoiceWhileBirchsIsTypedIn(String type) {
        addCustomer(type, "Ash");
        String birch = addCustomer(type, "Birch");
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).atMost(1));
        before(type, 1, creation(type), () -> type(type, "N-1", birch, 100));
        send(invoice(type, "N-1", "Ash", 100)).exits(1);
    }
}
