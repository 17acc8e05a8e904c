package org.invoicerelay.ledger.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.invoicerelay.document.Remote;

/** The table {@code early_notice}: webhooks that came before the replies that name their invoices. */
public record NoticeTable(Sql sql) {
    private static final Field<Instant> RECEIVED_AT = Field.time("received_at");
    private static final Field<JsonNode> FIELDS = Field.json("fields");
    private static final String DUE = """
            early_notice WHERE received_at < ? OR EXISTS (SELECT 1 FROM document d WHERE d.account = early_notice.account
              AND d.provider_id = early_notice.provider_id AND d.operation = 'invoice.create' AND\s""" + Where.AT_PROVIDER + ")";

    public record Notice(String account, JsonNode fields) {}

    public void insert(String account, Remote invoice, Instant now) {
        sql.insert(
                "early_notice",
                "",
                DocumentTable.ACCOUNT.is(account),
                DocumentTable.PROVIDER_ID.is(invoice.id()),
                RECEIVED_AT.is(now),
                FIELDS.is(invoice.fields()));
    }

    /** A notice is due once its invoice is known, or once it has expired. */
    public boolean hasDue(Instant expiry) {
        return sql.exists(DUE, expiry);
    }

    public List<Notice> takeDue(Instant expiry) {
        return sql.list(
                "DELETE FROM " + DUE + " RETURNING account, fields",
                row -> new Notice(row.get(DocumentTable.ACCOUNT), row.get(FIELDS)),
                expiry);
    }
}
