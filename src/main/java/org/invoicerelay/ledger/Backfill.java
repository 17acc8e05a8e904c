package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.callback.Callback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.jspecify.annotations.Nullable;

/** The part of the second migration that SQL cannot say. It runs in that migration's transaction. */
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
        MigrationInfo migration = context.getMigrationInfo();
        if (!migration.getVersion().getVersion().equals("2")) {
            return;
        }
        Sql sql = new Sql(context.getConnection());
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
