package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.flywaydb.core.api.callback.Callback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The parts of migrations that SQL cannot say. Each runs in its migration's transaction and is written for the schema as it
 * stood then, so it uses none of the table classes' statements.
 */
final class Backfill implements Callback {
    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.AFTER_EACH_MIGRATE;
    }

    @Override
    public boolean canHandleInTransaction(Event event, Context context) {
        return true;
    }

    @Override
    public void handle(Event event, Context context) {
        Sql sql = new Sql(context.getConnection());
        switch (context.getMigrationInfo().getVersion().getVersion()) {
            case "2" -> fill(sql, "plain_reference = ?, due_date = ?", Backfill::referenceAndDueDate);
            case "3" -> fillReceivables(sql);
            case "6" -> dateChanges(sql);
            case "7" -> {
                respellReferences(sql);
                noteKeptDetails(sql);
            }
            default -> {}
        }
    }

    private static @Nullable Object[] referenceAndDueDate(Row row) {
        Identity identity = new Identity("", row.get(DocumentTable.OPERATION), row.get(DocumentTable.REFERENCE));
        String content = row.find(DocumentTable.CONTENT);
        LocalDate due = content == null
                ? null
                : Document.fromContent(identity, content, Document.day(row.get(DocumentTable.RECEIVED_ON)))
                        .dueDate();
        return new @Nullable Object[] {
            identity.plainReference(), due == null ? null : due.toString(), row.get(DocumentTable.ID)
        };
    }

    private static void fillReceivables(Sql sql) {
        sql.update("""
                UPDATE document SET billing = CASE
                  WHEN operation = 'recurring.create' THEN CASE payment_status WHEN 'cancelled' THEN 'plan_ended' ELSE 'plan' END
                  ELSE CASE payment_status WHEN 'cancelled' THEN 'void' WHEN 'paid' THEN 'paid' ELSE 'open' END END
                WHERE state = 'delivered' AND operation IN ('invoice.create', 'recurring.create') AND currency IS NOT NULL""");
        fill(sql, "issue_date = ?, customer_key = CASE WHEN billing IS NOT NULL THEN ? END", row -> {
            String content = row.find(DocumentTable.CONTENT);
            String issued = content == null
                    ? null
                    : Json.read(content).path("issue_date").asText(row.get(DocumentTable.RECEIVED_ON));
            return new @Nullable Object[] {
                issued, ReceivableTable.keyOf(row.find(DocumentTable.CUSTOMER)), row.get(DocumentTable.ID)
            };
        });
        sql.update("""
                INSERT INTO receivable (customer_key, account, currency, month, due_date, billing, customer, documents, total_minor)
                SELECT customer_key, account, currency, substr(issue_date, 1, 7), COALESCE(due_date, ''), billing,
                  min(substr(COALESCE(customer, ''), 1, 200)), count(*), sum(total_minor)
                FROM document WHERE billing IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6""");
        sql.update("""
                INSERT INTO receivable_sum (account, currency, month, due_date, billing, documents, total_minor)
                SELECT account, currency, month, due_date, billing, sum(documents), sum(total_minor)
                FROM receivable GROUP BY 1, 2, 3, 4, 5""");
    }

    /** What is no longer due was due until it was paid, or else until that was seen. */
    private static void dateChanges(Sql sql) {
        String query = """
        SELECT id, total_minor, paid_at, COALESCE(payment_seen_at, sent_at, 0) AS sent_at FROM document
        WHERE id > ? AND billing || '' IN ('paid', 'void', 'missing') ORDER BY id LIMIT 1000""";
        Function<Row, Object[]> change = row -> new Object[] {
            row.get(DocumentTable.ID),
            ReceivableTable.dayOf(row.find(DocumentTable.PAID_AT), row.get(DocumentTable.SENT_AT)),
            -row.get(DocumentTable.TOTAL)
        };
        for (List<Object[]> page = sql.list(query, change, 0L);
                !page.isEmpty();
                page = sql.list(query, change, page.get(page.size() - 1)[0])) {
            sql.batch("INSERT INTO due_change (document_id, changed_on, change_minor) VALUES (?, ?, ?)", page);
        }
    }

    private static void respellReferences(Sql sql) {
        String query = "SELECT id, reference, plain_reference FROM document WHERE id > ? ORDER BY id LIMIT 1000";
        Function<Row, @Nullable Object[]> keys = row -> new @Nullable Object[] {
            new Identity("", "", row.get(DocumentTable.REFERENCE)).plainReference(),
            row.get(DocumentTable.ID),
            row.find(DocumentTable.PLAIN_REFERENCE)
        };
        for (List<@Nullable Object[]> page = sql.list(query, keys, 0L);
                !page.isEmpty();
                page = sql.list(query, keys, page.get(page.size() - 1)[1])) {
            sql.batch(
                    "UPDATE document SET plain_reference = ? WHERE id = ?",
                    page.stream()
                            .filter(row -> !Objects.equals(row[0], row[2]))
                            .map(row -> Arrays.copyOf(row, 2))
                            .toList());
        }
    }

    /** In what may yet be sent, a cell came from the kept details if it equals them and stands in none of the rows. */
    private static void noteKeptDetails(Sql sql) {
        String query = "SELECT d.id, account, content, source_rows" + DocumentTable.WITH_SOURCE
                + "WHERE d.id > ? AND content IS NOT NULL AND account IN (SELECT account FROM customer) AND "
                + Where.stateIn(State::mayYetBeSent) + " ORDER BY d.id LIMIT 1000";
        record Unsent(long id, String account, String content, String rows) {}
        Function<Row, Unsent> read = row -> new Unsent(
                row.get(DocumentTable.ID),
                row.get(DocumentTable.ACCOUNT),
                row.get(DocumentTable.CONTENT),
                row.get(DocumentTable.SOURCE_ROWS));
        for (List<Unsent> page = sql.list(query, read, 0L);
                !page.isEmpty();
                page = sql.list(query, read, page.get(page.size() - 1).id)) {
            for (Unsent one : page) {
                ObjectNode content = (ObjectNode) Json.read(one.content);
                Map<String, String> cells = KeptDetails.statedIn(content);
                List<String> inRows = SourceRow.fromJson(one.rows).stream()
                        .flatMap(row -> row.cells().stream())
                        .map(String::strip)
                        .toList();
                Map<String, String> stated = new TreeMap<>(cells);
                stated.values().retainAll(inRows);
                String name = requireNonNullElse(KeptDetails.nameOf(stated), "");
                cells.keySet().removeAll(stated.keySet());
                cells.entrySet()
                        .retainAll(Json.textsByKey(sql.value(
                                                Field.json("cells"),
                                                "SELECT cells FROM customer WHERE customer_key = ? AND account = ?",
                                                Customers.Customer.keyOf(name),
                                                one.account)
                                        .orElseGet(Json::object))
                                .entrySet());
                if (!cells.isEmpty()) {
                    sql.update(
                            "UPDATE document_source SET content = ? WHERE id = ?",
                            Json.write(content.set(KeptDetails.FIELD, new KeptDetails(name, cells).toJson())),
                            one.id);
                }
            }
        }
    }

    /** @param values of the assignments for one document, and then its id */
    private static void fill(Sql sql, String assignments, Function<Row, @Nullable Object[]> values) {
        String query = "SELECT d.id, operation, reference, customer, content, received_on" + DocumentTable.WITH_SOURCE
                + "WHERE d.id > ? ORDER BY d.id LIMIT 1000";
        List<@Nullable Object[]> page = sql.list(query, values, 0L);
        while (!page.isEmpty()) {
            sql.batch("UPDATE document SET " + assignments + " WHERE id = ?", page);
            @Nullable Object[] last = page.get(page.size() - 1);
            page = sql.list(query, values, last[last.length - 1]);
        }
    }

    @Override
    public String getCallbackName() {
        return "backfill";
    }
}
