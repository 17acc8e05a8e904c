package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.LongStream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Month end's rules through the API, which the pages share. */
@StandIns({"byl", "wisecp", "xero"})
class MonthEndTest extends RigTest {
    private static final String HEADER = "provider,reference,customer_name,description,unit_price\n";

    private Visitor person;

    @BeforeEach
    void signIn() {
        person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
    }

    private JsonNode post(String path, String body, int status) {
        HttpResponse<String> reply = person.api("POST", "/api/" + path, body.replace('\'', '"'));
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(status);
        return Json.read(reply.body());
    }

    private String idOf(String reference) {
        return rig.run("status", reference, "--json")
                .jsonLines()
                .get(0)
                .path("id")
                .asText();
    }

    @Test
    void aSavedProfileIsRecognisedInTheInboxAndCannotBeDoubled() {
        String export = "Kürzel;Posten;Satz je Stk\nK-%d;Tee;1.200,50\n";
        String roles = "profiles?role-0=reference&role-1=description&role-2=unit_price&provider=byl";
        assertThat(post(roles, export.formatted(1), 200).path("sums").toString())
                .contains("1200.5");
        assertThat(rig.run("profile", "list").out()).doesNotContain("mine");
        post(roles + "&name=../mine", export.formatted(1), 422);
        post(roles + "&name=xero", export.formatted(1), 422);
        post(roles + "&name=mine", export.formatted(1), 200);
        assertThat(post(roles + "&name=other", export.formatted(1), 422).toString())
                .contains("saved as mine");

        rig.write("inbox/next-month.csv", export.formatted(2));
        rig.awaitBatches(1);
        assertThat(rig.results(rig.lastBatch()).get(0))
                .containsEntry("status", "delivered")
                .containsEntry("total", "1200.50");
    }

    @Test
    void aCustomersDetailsServeEverySourceAndANearMatchIsOnlyOffered() {
        assertThat(post("customers", "provider,customer,unit_price\nwisecp,Acme Ltd,5\n", 422)
                        .toString())
                .contains("no detail of a customer");
        post("customers", "provider,customer,customer_id\nwisecp,Acme Ltd,22\n", 200);
        rig.send(
                        HEADER + "wisecp,A,ACME LTD,Tea,5\nwisecp,B,Acme Ltd.,Milk,6\n",
                        "--set",
                        "currency=TRY",
                        "--set",
                        "due_days=14")
                .exits(1);
        assertThat(rig.column("status")).containsExactly("delivered", "invalid");

        String batch = "/batches/" + rig.lastBatch();
        assertThat(person.get(batch + "/customers").body())
                .contains("The same as Acme Ltd")
                .doesNotContain("checked");
        assertThat(Visitor.location(person.post(
                        "/customers",
                        "back=" + batch + "/fix&name-0=Acme+Ltd.&account-0=wisecp&0.customer_id=&same-0=Acme+Ltd")))
                .isEqualTo(batch + "/fix");
        assertThat(person.get(batch + "/fix").body()).contains("Send 1 correction for 6.00 TRY");
        rig.send(HEADER + "wisecp,B,Acme Ltd.,Milk,6\n", "--set", "currency=TRY", "--set", "due_days=14")
                .exits(0);
        assertThat(person.get("/receivables").body())
                .containsIgnoringCase("Acme Ltd<")
                .doesNotContain("Acme Ltd.");
        assertThat(person.get("/customers").body()).contains("name=\"shown-0.customer_id\" value=\"22\"");
        person.post("/customers", "name-0=Acme+Ltd&account-0=wisecp&0.customer_id=21&shown-0.customer_id=21");
        assertThat(person.get("/customers/all.csv").body())
                .as("a stale page changes nothing")
                .doesNotContain("21");
        assertThat(Visitor.location(person.post("/customers", "back=//elsewhere.example")))
                .isEqualTo("/customers");
    }

    @Test
    void aCorrectionCanAddAColumnAndGoesOnlyWithItsSeal() {
        rig.send(
                        "provider,reference,description,unit_price\nwisecp,A,Tea,5\n",
                        "--set",
                        "currency=TRY",
                        "--set",
                        "due_days=14")
                .exits(1);
        String path = "batches/" + rig.lastBatch() + "/corrections";
        String edits = "{'documents': [" + idOf("A") + "], 'rows': {'2': {'customer_id': '22', 'unit_price': '%s'}}%s}";
        String seal = ", 'seal': " + post(path, edits.formatted(8, ""), 200).path("seal");
        post(path, edits.formatted(80, seal), 422);
        post(path, edits.formatted(8, seal), 202);
        rig.awaitBatches(2);
        assertThat(rig.results(rig.lastBatch()).get(0))
                .containsEntry("status", "delivered")
                .containsEntry("total", "8.00");
    }

    @Test
    void aConflictNeedsAttentionUntilItIsDismissedWithAReason() {
        rig.send(HEADER + "byl,A,,Tea,5\n").exits(0);
        rig.send(HEADER + "byl,A,,Tea,6\n").exits(1);
        String conflict =
                rig.run("status", "A", "--json").jsonLines().get(1).path("id").asText();
        assertThat(person.get("/").body()).contains("Open A · 6.00 MNT");
        post("dismissals", "{'documents': [" + conflict + "], 'reason': ' '}", 422);
        post("dismissals", "{'documents': [" + conflict + "], 'reason': 'The first was right'}", 200);
        assertThat(person.get("/").body()).contains("Nothing needs your attention", "1 dismissed");
        assertThat(person.get("/documents/" + conflict).body()).contains("The first was right");
    }

    @Test
    void onlyWhatIsUnpaidAndCanBeTakenBackIsVoidedAndOnlyOnce() {
        rig.send(Workload.csv(2, "byl", "wisecp")).exits(0);
        rig.sandbox.pay("byl", Sandbox.KEY, rig.column("provider_id").get(0));
        rig.run("sync", "byl");
        String ids = "{'documents': "
                + LongStream.range(0, 4)
                        .map(i -> Long.parseLong(idOf("N-0")) + i)
                        .boxed()
                        .toList();
        JsonNode preview = post("voids", ids + "}", 200);
        assertThat(preview.path("count").asInt()).isEqualTo(1);
        assertThat(preview.toString()).contains("it is paid", "no way to take it back");
        post("voids", ids + ", 'seal': 'other'}", 422);
        post("voids", ids + ", 'seal': " + preview.path("seal") + "}", 202);
        rig.awaitBatches(2);
        post("voids", ids + ", 'seal': " + preview.path("seal") + "}", 422);
        assertThat(Json.read(person.api("GET", "/api/receivables?show=void", "").body())
                        .path("invoices"))
                .hasSize(1);
    }

    @Test
    void doubtsAreDecidedByTheirOwnListAndASecondUploadSendsNothing() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(4));
        rig.send(Workload.csv(3, "wisecp")).exits(1);
        String decided = person.get("/doubts/all.csv").body().replaceAll("(?m),,$", ",resend,");
        assertThat(Visitor.location(person.upload("/doubts/file", "doubts.csv", decided)))
                .contains("decided=3");
        Rig.eventually(
                () -> assertThat(rig.column("status")).containsExactlyInAnyOrder("delivered", "delivered", "in_doubt"));
        assertThat(post("doubts", decided, 422).toString()).contains("is not in doubt");
        String again = person.get("/doubts/all.csv").body().replaceAll("(?m),,$", ",resend,");
        assertThat(post("doubts", again, 200).path("passed_over").asInt())
                .as("sent again once already")
                .isEqualTo(1);
        assertThat(rig.invoices("wisecp")).hasSize(2);
    }

    @Test
    void noFlagOfTheCommandLineReachesAPage() {
        rig.send(HEADER + "byl,007,Ada,Tea,5\n").exits(0);
        rig.send(HEADER + "byl,7,Ada,Tea,5\n,8,Ada,Tea,5\n").exits(1);
        assertThat(rig.column("message")).allMatch(message -> message.contains("--"));
        assertThat(List.of("/", "/batches/" + rig.lastBatch(), "/documents/" + idOf("7"), "/documents/" + idOf("8")))
                .allSatisfy(
                        path -> assertThat(withoutFormTokens(person.get(path).body()))
                                .contains("upload")
                                .doesNotContainPattern("--[a-z]"));
    }

    /** They are random, and may hold two hyphens. */
    private static String withoutFormTokens(String page) {
        return page.replaceAll("name=\"_csrf\" value=\"[^\"]*\"", "");
    }
}
