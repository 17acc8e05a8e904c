package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.flywaydb.core.api.callback.Callback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** The parts of migrations that SQL cannot say. Each runs in its migration's transaction. */
final class Backfill implements Callback {
    private static final String PAGE = """
            SELECT d.id, d.account, d.operation, d.reference, s.content, s.received_on
            FROM document d JOIN document_source s ON s.id = d.id WHERE d.id > ? ORDER BY d.id LIMIT 1000""";

    private record Filled(
            long id,
            @Nullable String plainReference,
            @Nullable String dueDate) {}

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
            case "2" -> fillReferences(sql);
            case "3" -> fillReceivables(sql);
            default -> {}
        }
    }

    private record Dated(
            long id,
            Identity identity,
            State state,
            @Nullable String payment,
            ReceivableSums.Bill bill) {}

    private static void fillReceivables(Sql sql) {
        for (List<Dated> page = dated(sql, 0); !page.isEmpty(); page = dated(sql, page.get(page.size() - 1).id)) {
            ReceivableSums sums = new ReceivableSums();
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (Dated one : page) {
                String billing = one.bill.total() == null
                        ? null
                        : ReceivableSums.billingOf(one.identity, one.state, one.payment);
                sums.add(one.bill, billing, 1);
                rows.add(new @Nullable Object[] {
                    one.bill.issued(), billing, billing == null ? null : one.bill.customerKey(), one.id
                });
            }
            sql.updateAll("UPDATE document SET issue_date = ?, billing = ?, customer_key = ? WHERE id = ?", rows);
            sums.store(sql);
        }
    }

    private static List<Dated> dated(Sql sql, long after) {
        return sql.list(
                """
            SELECT d.id, d.account, d.operation, d.state, d.payment_status, d.customer, d.total_minor, d.currency, d.due_date, s.content, s.received_on
            FROM document d JOIN document_source s ON s.id = d.id WHERE d.id > ? AND s.content IS NOT NULL ORDER BY d.id LIMIT 1000""",
                row -> new Dated(
                        row.getLong(1),
                        new Identity(row.getString(2), row.getString(3), ""),
                        State.ofCode(row.getString(4)),
                        row.getString(5),
                        new ReceivableSums.Bill(
                                row.getString(2),
                                row.getString(6),
                                row.getString(8) == null ? null : Money.ofMinorUnits(row.getLong(7), row.getString(8)),
                                Json.read(row.getString(10)).path("issue_date").asText(row.getString(11)),
                                row.getString(9))),
                after);
    }

    private static void fillReferences(Sql sql) {
        List<Filled> page = sql.list(PAGE, Backfill::read, 0L);
        while (!page.isEmpty()) {
            sql.updateAll(
                    "UPDATE document SET plain_reference = ?, due_date = ? WHERE id = ?",
                    page.stream()
                            .map(one -> new @Nullable Object[] {one.plainReference, one.dueDate, one.id})
                            .toList());
            page = sql.list(PAGE, Backfill::read, page.get(page.size() - 1).id);
        }
    }

    private static Filled read(ResultSet row) throws SQLException {
        Identity identity = new Identity(row.getString(2), row.getString(3), row.getString(4));
        String content = row.getString(5);
        LocalDate due = content == null
                ? null
                : Document.fromContent(identity, content, Document.day(row.getString(6)))
                        .dueDate();
        return new Filled(row.getLong(1), identity.plainReference(), due == null ? null : due.toString());
    }

    @Override
    public String getCallbackName() {
        return "backfill";
    }
}
