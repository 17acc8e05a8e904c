package org.invoicerelay.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.BulkDecisions;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.monthend.Reconciling;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.support.Json;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The API's lists and reports. */
@RestController
@RequestMapping("/api")
final class RecordsApi extends JsonApi {
    private final Reconciling reconciling;

    RecordsApi(Relay relay, Reconciling reconciling) {
        super(relay);
        this.reconciling = reconciling;
    }

    @GetMapping("/receivables")
    ResponseEntity<byte[]> receivables(ReceivablesQuery query, @RequestParam(defaultValue = "0") long after) {
        ReceivablesReport report = query.report(relay);
        List<Receivables.Item> found = report.page(query.selection(report), after, PAGE);
        ObjectNode page = Json.object()
                .put("on", report.on().toString())
                .put(
                        "next",
                        found.size() < PAGE ? null : found.get(PAGE - 1).entry().id());
        ObjectNode sums = page.putObject("sums");
        List<Ageing> totals = report.totals(query.period());
        page.put("fetched", report.notes().freshness())
                .putPOJO("notes", report.notes().caveats(totals));
        totals.forEach(one -> Stream.of("open", "overdue", "paid", "void", "credited")
                .forEach(what -> sums.withObjectProperty(one.currency())
                        .put(what, one.sum(what).amount())));
        page.putArray("invoices").addAll(found.stream().map(report::rowOf).toList());
        return ok(page);
    }

    @GetMapping("/ageing")
    void ageing(ReceivablesQuery query, HttpServletResponse response) throws IOException {
        query.report(relay).ageing(query.period()).writeCsv(Pages.sheet(response, "ageing"));
    }

    @GetMapping("/search")
    ResponseEntity<byte[]> search(@RequestParam String text) {
        return ok(Map.of(
                "documents",
                ledger.documents().find(text, PAGE).stream()
                        .map(entry -> ResultRow.of(entry, ledger.documents().rowsOf(entry.id()))
                                .put("id", entry.id()))
                        .toList()));
    }

    @GetMapping("/doubts")
    void doubts(HttpServletResponse response) throws IOException {
        BulkDecisions.write(ledger, Pages.sheet(response, "doubts"));
    }

    @GetMapping("/customers")
    void customers(HttpServletResponse response) throws IOException {
        CustomerDetails.write(ledger.customers().from("", Integer.MAX_VALUE), Pages.sheet(response, "customers"));
    }

    @GetMapping("/acts")
    void acts(ActsQuery query, HttpServletResponse response) throws IOException {
        ledger.acts().writeTo(query.filter(), Pages.sheet(response, "acts")::write);
    }

    @GetMapping("/reconciliation")
    ResponseEntity<byte[]> reconciliation() {
        ObjectNode state = Json.object().put("running", reconciling.isRunning());
        return ok(state.put("made_at", Objects.toString(reconciling.madeAt(), null))
                .putPOJO("agreed", reconciling.agreed())
                .putPOJO("findings", reconciling.findings(10_000))
                .putPOJO(
                        "open_findings",
                        ledger.mismatches().findings(10_000).stream()
                                .map(one -> Json.object()
                                        .put("provider", one.account())
                                        .put("operation", one.operation())
                                        .put("finding", one.kind())
                                        .put("provider_id", one.providerId())
                                        .put("number", one.reference())
                                        .put("customer", one.customer())
                                        .put("total", one.total())
                                        .put("provider_total", one.providerTotal())
                                        .put("currency", one.currency()))
                                .toList()));
    }

    @Needs(Role.ADMIN)
    @GetMapping("/people")
    ResponseEntity<byte[]> people() {
        return ok(Map.of(
                "people",
                ledger.people().all().stream()
                        .map(person -> Map.of(
                                "name", person.name(), "role", person.role().word()))
                        .toList()));
    }
}
