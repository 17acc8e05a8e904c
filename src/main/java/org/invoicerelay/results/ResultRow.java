package org.invoicerelay.results;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** The fields of one document's result, which results.csv, receipts, {@code status} and the API all share. */
public final class ResultRow {
    public static final List<String> COLUMNS = List.of(
            "provider",
            "operation",
            "reference",
            "status",
            "provider_id",
            "provider_number",
            "url",
            "total",
            "currency",
            "attempts",
            "rows",
            "message",
            "payment_status",
            "paid_at",
            "provider_status",
            "pdf_url",
            "amount_paid",
            "amount_credited",
            "amount_due",
            "reason");

    private static final Map<String, Integer> POSITIONS =
            IntStream.range(0, COLUMNS.size()).boxed().collect(toMap(COLUMNS::get, position -> position));

    private ResultRow() {}

    public static ObjectNode of(Entry entry, List<SourceRow> rows) {
        ObjectNode fields = Json.object();
        JsonNode[] values = values(entry, rows);
        for (int i = 0; i < values.length; i++) {
            fields.set(COLUMNS.get(i), values[i]);
        }
        return fields;
    }

    /** In the order of the columns. Files are written from these, since a JSON object for each row would double their cost. */
    static JsonNode[] values(Entry entry, List<SourceRow> rows) {
        JsonNode[] values = new JsonNode[COLUMNS.size()];
        BiConsumer<String, @Nullable Object> column =
                (name, value) -> values[requireNonNull(POSITIONS.get(name), name)] = Json.scalar(value);
        Money total = entry.total();
        column.accept("provider", entry.identity().account());
        column.accept("operation", entry.identity().operation());
        column.accept("reference", entry.identity().reference());
        column.accept("total", total == null ? null : total.amount());
        column.accept("currency", total == null ? null : total.currency());
        column.accept("rows", SourceRow.numbers(rows));
        entry.forEachChangingColumn(column);
        return values;
    }

    static List<String> cells(Documents.Result result) {
        List<String> cells = new ArrayList<>(COLUMNS.size());
        for (JsonNode value : values(result.entry(), result.rows())) {
            cells.add(value.asText(""));
        }
        return cells;
    }

    /** With its batch and its history, attempt by attempt. */
    public static ObjectNode withHistory(Ledger ledger, Entry entry) {
        ObjectNode json = of(entry, ledger.documents().rowsOf(entry.id()))
                .put("id", entry.id())
                .put(
                        "batch",
                        ledger.batches().byId(entry.batchId()).map(Batch::name).orElse(""))
                .put("customer", entry.customer());
        ArrayNode history = json.putArray("history");
        ledger.documents().historyOf(entry.id()).forEach(event -> history.add(event.toJson()));
        return json;
    }

    public static ObjectNode summary(Ledger ledger, Batch batch, Tally tally) {
        ObjectNode summary = Json.object()
                .put("batch", batch.name())
                .put("file", batch.fileName())
                .put("source", batch.source())
                .put("received_at", batch.createdAt().toString())
                .put("documents", tally.documents());
        tally.counts().forEach(summary.putObject("counts")::put);
        ObjectNode sums = summary.putObject("sums");
        for (String currency : tally.currencies()) {
            ObjectNode sum = sums.putObject(currency)
                    .put("received", tally.received(currency).amount());
            tally.counts()
                    .keySet()
                    .forEach(status ->
                            sum.put(status, tally.sum(currency, status).amount()));
        }
        for (String currency : tally.creditCurrencies()) {
            ObjectNode credits = summary.withObjectProperty("credits").putObject(currency);
            tally.counts()
                    .keySet()
                    .forEach(status ->
                            credits.put(status, tally.credit(currency, status).amount()));
        }
        batch.notes().stream().map(UserMessage::text).forEach(summary.putArray("notes")::add);
        return summary.put("mismatches", ledger.mismatches().countIn(batch.id()))
                .put("skipped_rows", ledger.batches().skippedRows(batch.id()));
    }
}
