package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.regex.Pattern;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@StandIns({"byl", "wisecp"})
class PagesTest extends RigTest {
    private static final String HEADER = "provider,reference,customer_name,description,unit_price\n";

    private Visitor person;

    @BeforeEach
    void signIn() {
        person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
    }

    private String page(String path) {
        HttpResponse<String> reply = person.get(path);
        assertThat(reply.statusCode()).as(path).isEqualTo(200);
        return reply.body();
    }

    private String documentPage(String reference) {
        return "/documents/"
                + rig.run("status", reference, "--json")
                        .jsonLines()
                        .get(0)
                        .path("id")
                        .asText();
    }

    @Test
    void theDryRunShowsDuplicatesFaultsAndRequestsAndConfirmingTwiceMakesOneBatch() {
        rig.send(HEADER + "byl,A,,Tea,5\nbyl,B,,Tea,5\n").exits(0);

        String review = Visitor.location(
                person.upload("a.csv", HEADER + "byl,A,,Tea,5\nbyl,B,,Tea,6\nbyl,C,,Tea,x\nbyl,D,,Tea,1200\n"));

        assertThat(page(review))
                .contains(
                        "1 duplicate",
                        "1 conflict",
                        "these differ: unit price",
                        "row 4, column “unit_price”: &quot;x&quot; is not a number; enter it in digits",
                        "1,200.00 MNT",
                        "client_reference_id",
                        "Send 1 document");
        assertThat(rig.invoices("byl")).hasSize(2);
        assertThat(Visitor.location(person.post(review, "")))
                .startsWith("/batches/")
                .isEqualTo(Visitor.location(person.post(review, "")));
        rig.awaitBatches(2);
        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "invalid", "delivered");
        assertThat(page("/batches/" + rig.lastBatch())).contains("these differ: unit price");
        assertThat(page("/batches/" + rig.lastBatch() + "/results.csv"))
                .isEqualTo(rig.read("outbox/" + rig.lastBatch() + "/results.csv"));
        assertThat(page("/batches/" + rig.lastBatch() + "/dead-letters.csv"))
                .isEqualTo(rig.read("dead-letter/" + rig.lastBatch() + ".csv"));
        assertThat(page(Visitor.location(person.upload("scan.csv", "%PDF-1.7"))))
                .contains("this is a PDF");
    }

    @Test
    void textFromFilesAndProvidersStaysTextAndOnlyWebAddressesAreLinks() {
        String text = "<b>[[${7*7}]]__${7*7}__";
        String review = Visitor.location(person.upload(
                text + ".csv", HEADER + "byl,A," + text + ",Tea,5\nbyl," + text + ",,Tea," + text + "\n"));
        String dryRun = page(review);
        person.post(review, "");
        rig.awaitBatches(1);
        rig.sandbox.books("byl").find("invoice", "101").orElseThrow().put("url", "javascript:alert(1)");
        rig.run("sync", "byl");

        assertThat(List.of(
                        dryRun,
                        page("/"),
                        page("/batches/" + rig.lastBatch()),
                        page(documentPage("A")),
                        page(documentPage(text)),
                        page("/search?reference=" + URLEncoder.encode(text, UTF_8))))
                .allSatisfy(html -> assertThat(html)
                        .contains("&lt;b&gt;[[${7*7}]]__${7*7}__")
                        .doesNotContain("<b>", "href=\"javascript"));
        assertThat(page(documentPage("A"))).contains("javascript:alert(1)");
    }

    @Test
    void aBatchIsPagedFilteredAndSearched() {
        rig.fail(Script.Rule.of(Fault.REJECT).on("\"N-77\""));
        rig.send(Workload.csv(120, "byl")).exits(1);
        String batch = "/batches/" + rig.lastBatch();

        String next = Pattern.compile("href=\"([^\"]+)\">Next page")
                .matcher(page(batch))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .replace("&amp;", "&");

        assertThat(page(next)).contains(">N-50<", ">N-99<").doesNotContain(">N-49<", ">N-100<");
        assertThat(page(batch + "?status=rejected")).contains(">N-77<").doesNotContain(">N-1<");
        assertThat(page(batch + "?q=n-11")).contains(">N-11<", ">N-119<").doesNotContain(">N-12<");
        assertThat(person.get("/batches/none").statusCode()).isEqualTo(404);
    }

    @Test
    void aCorrectionIsCheckedFirstAndRecorded() {
        rig.send(HEADER + "byl,A,,Tea,x\n").exits(1);
        String document = documentPage("A");

        assertThat(person.post(document + "/correct", "r2c4=y").body())
                .contains("&quot;y&quot; is not a number", "value=\"y\"");
        String preview = person.post(document + "/correct", "r2c4=7").body();
        assertThat(preview).contains("Send 1 correction for 7.00 MNT");
        String send = "/batches/" + rig.lastBatch() + "/fix/send";
        String seen = "document=" + document.replace("/documents/", "") + "&seen=" + Visitor.field(preview, "seen");
        assertThat(person.post(send, seen + "&r2c4=7000").body())
                .contains("it has changed since it was shown", "7,000.00 MNT");
        assertThat(rig.invoices("byl")).isEmpty();
        person.post(send, seen + "&r2c4=7");

        rig.awaitBatches(2);
        assertThat(rig.column("total")).containsExactly("7.00");
        assertThat(page(document))
                .contains(">corrected<", ">Corrected<", "Ada (console)")
                .doesNotContain("Correct it");
        assertThat(person.post(send, seen + "&r2c4=7").body())
                .as("a second click")
                .contains("already corrected");
        assertThat(page("/")).contains("Nothing needs your attention");
    }

    @Test
    void aResendNeedsItsConfirmation() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));
        rig.send(Workload.csv(1, "wisecp")).exits(1);

        assertThat(person.post(documentPage("N-0") + "/resend", "").body()).contains("Nothing was sent");
        assertThat(rig.requests)
                .filteredOn(request -> request.method().equals("POST"))
                .hasSize(1);
        person.post(documentPage("N-0") + "/resend", "sure=true");

        Rig.eventually(() -> assertThat(rig.column("status")).containsExactly("delivered"));
    }

    @Test
    void aPausedAccountWaitsUntilItIsResumed() {
        person.post("/accounts/byl/pause", "");
        rig.write("inbox/a.csv", Workload.csv(3, "byl", "wisecp"));
        Rig.eventually(() -> assertThat(page("/")).contains("3 delivered", "3 pending", "paused by Ada"));
        assertThat(rig.invoices("byl")).isEmpty();
        assertThat(person.get("/actuator/health").body()).isEqualTo("{\"status\":\"DEGRADED\"}");

        person.post("/accounts/byl/resume", "");

        rig.awaitBatches(1);
        assertThat(rig.column("status")).containsOnly("delivered");
        assertThat(page("/acts/all.csv")).contains("Ada (console),resumed account,byl");
    }
}
