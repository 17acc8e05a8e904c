package org.invoicerelay.settling;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns({"bazarbay", "billgate", "byl", "navixy", "wisecp"})
class SettlingTest extends RigTest {
    private static final String TWINS = """
            provider,operation,reference,customer_phone,description,unit_price,interval
            bazarbay,recurring.create,A,87001234567,Gym,5000,monthly
            bazarbay,recurring.create,B,87001234567,Gym,5000,monthly
            """;

    @ParameterizedTest
    @CsvSource({"billgate, delivered", "bazarbay, delivered", "navixy, delivered", "byl, in_doubt", "wisecp, in_doubt"})
    void aRequestThatHadNoEffectIsSentAgainOnlyWhereAbsenceCanBeProved(String type, String status) {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.send(Workload.csv(1, type));

        assertThat(Workload.audit(rig.sandbox, type, 1, rig.results(rig.lastBatch())))
                .containsOnlyKeys(status);
    }

    @Test
    void absenceCountsOnlyOnceSettleTimeHasPassed() {
        rig.accounts("settle-time", "2s").fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.send(Workload.csv(1, "billgate")).exits(0);

        JsonNode history = rig.run("status", "N-0", "--json").jsonLines().get(0).path("history");
        assertThat(history.findValuesAsText("kind")).containsSubsequence("unknown", "absent", "accepted");
        assertThat(Duration.between(
                        Instant.parse(history.at("/0/ended_at").asText()),
                        Instant.parse(history.path(history.size() - 2)
                                .path("started_at")
                                .asText())))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(2));
    }

    @ParameterizedTest
    @CsvSource({"LOSE_REPLY, LOSE_REPLY", "LOSE_REPLY, DROP", "DROP, LOSE_REPLY"})
    void lookAlikesNeverAdoptTheSameId(Fault first, Fault second) {
        rig.fail(Script.Rule.of(first).atMost(1));
        rig.fail(Script.Rule.of(second).atMost(1).at("bazarbay"));

        rig.send(TWINS).exits(0);

        assertThat(rig.column("provider_id")).containsExactlyInAnyOrder("101", "102");
        assertThat(rig.sandbox.books("bazarbay").created("recurring")).hasSize(2);
    }

    @Test
    void aListThatShiftsWhileItIsPagedProvesNoAbsence() {
        rig.send(Workload.csv(150, "billgate")).exits(0);
        Books books = rig.sandbox.books("billgate");
        rig.sandbox.observe((type, request) -> {
            // One object leaves the first page and one joins the last: the count stays, and an item is skipped.
            if (request.number("offset", 0) > 0) {
                synchronized (books) {
                    ObjectNode first = books.all("invoice").findFirst().orElseThrow();
                    books.remove("invoice", first.path("id").asText());
                    String id = "other-" + books.nextId();
                    books.add("invoice", id, first.deepCopy().put("id", id));
                }
            }
        });
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.start("send", rig.file(Workload.csv(1, "billgate").replace("N-0,Tea,100", "LOST,Tea,99")));

        Rig.eventually(() ->
                assertThat(rig.run("status", "LOST").out()).contains("in_doubt", "list changed while it was read"));
        assertThat(rig.invoices("billgate"))
                .noneMatch(invoice -> invoice.path("number").asText().equals("LOST"));
    }

    @Test
    void aDoubtIsSettledAtTheNextStartOnceTheProviderAnswers() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).readsToo());
        Running first = rig.start("send", rig.file(Workload.csv(1, "billgate")));
        Rig.eventually(() -> assertThat(rig.run("status", "N-0").out()).contains("could not be asked"));
        first.stop();
        rig.sandbox.script().clear();

        rig.send(Workload.csv(1, "byl")).exits(0);

        assertThat(Workload.audit(
                        rig.sandbox, "billgate", 1, rig.results(rig.batches().get(0))))
                .containsOnlyKeys("delivered");
    }

    @Test
    void aPersonsWordResolvesADoubtAndItsLaterCopies() {
        rig.accounts("max-in-flight", 1).fail(Script.Rule.of(Fault.LOSE_REPLY).on("N-0"));
        rig.fail(Script.Rule.of(Fault.DROP).on("N-1").atMost(1));
        rig.send(Workload.csv(3, "wisecp")).exits(1);
        rig.send(Workload.csv(3, "wisecp")).exits(1);
        assertThat(rig.run("status", "N-0").out()).contains("in_doubt", "CreateInvoice", "resolve");

        assertThat(rig.run("resolve", "wisecp", "N-0", "--delivered", "102")
                        .exits(2)
                        .err())
                .contains("already belongs to \"N-2\"");
        assertThat(rig.run("resolve", "wisecp", "N-2", "--resend").exits(2).err())
                .contains("is not in doubt");
        rig.run("resolve", "wisecp", "N-0", "--delivered", "101").exits(0);
        rig.run("resolve", "wisecp", "N-1", "--resend").exits(0);

        assertThat(Workload.audit(
                        rig.sandbox, "wisecp", 3, rig.results(rig.batches().get(0))))
                .containsOnlyKeys("delivered");
        assertThat(Workload.audit(
                        rig.sandbox, "wisecp", 3, rig.results(rig.batches().get(1))))
                .containsOnlyKeys("duplicate");
        assertThat(rig.run("status", "N-1").out()).contains("resent", "(command line)");
    }

    @Test
    void decisionsInBulkAreAppliedAllOrNotAtAll() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("N-0"));
        rig.fail(Script.Rule.of(Fault.DROP).atMost(3));
        rig.send(Workload.csv(4, "wisecp")).exits(1);
        String decisions =
                "provider,reference,decision,provider_id\nwisecp,N-0,delivered,101\nwisecp,N-1,resend,\nwisecp,N-2,,\n";

        rig.run("resolve", "--file", rig.file(decisions + "wisecp,N-9,resend,\n"))
                .exits(2);
        assertThat(rig.column("status")).containsOnly("in_doubt");
        rig.run("resolve", "--file", rig.file(decisions)).exits(0);
        assertThat(rig.column("status")).containsExactly("delivered", "delivered", "in_doubt", "in_doubt");
        rig.run("resolve", "wisecp", "--all", "--resend").exits(0);

        assertThat(Workload.audit(rig.sandbox, "wisecp", 4, rig.results(rig.lastBatch())))
                .containsOnlyKeys("delivered");
    }
}
