package org.invoicerelay.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Entry;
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
        List<Entry> found = report.page(query.selection(report), after, PAGE);
        ObjectNode page = Json.object()
                .put("on", report.on().toString())
                .put("next", found.size() < PAGE ? null : found.get(PAGE - 1).id());
        ObjectNode sums = page.putObject("sums");
        Ageing.of(ledger.receivables().sums(query.period()), report.on()).stream()
                .filter(Ageing::hasInvoices)
                .forEach(one -> Stream.of("open", "overdue", "paid", "void")
                        .forEach(what -> sums.withObjectProperty(one.currency())
                                .put(what, one.sum(what).amount())));
        page.putArray("invoices").addAll(found.stream().map(report::rowOf).toList());
        return ok(page);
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
    void acts(HttpServletResponse response) throws IOException {
        ledger.acts().writeTo(Pages.sheet(response, "acts")::write);
    }

    @GetMapping("/reconciliation")
    ResponseEntity<byte[]> reconciliation() {
        ObjectNode state = Json.object().put("running", reconciling.isRunning());
        return ok(state.put("made_at", Objects.toString(reconciling.madeAt(), null))
                .putPOJO("findings", reconciling.findings(10_000)));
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
