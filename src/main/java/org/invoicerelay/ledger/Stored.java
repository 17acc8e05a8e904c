package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.invoicerelay.document.Document;

/** A valid document's entry together with its content, which is parsed only when it is needed. */
public record Stored(Entry entry, String content, String receivedOn) {
    static final String SELECT = "SELECT " + Entry.COLUMNS
            + ", s.content, s.received_on FROM document d JOIN document_source s ON s.id = d.id ";

    static Stored read(ResultSet row) throws SQLException {
        return new Stored(Entry.read(row), row.getString(Entry.NEXT), row.getString(Entry.NEXT + 1));
    }

    public Document document() {
        return Document.fromContent(entry.identity(), content, Document.day(receivedOn));
    }

    /** Names what differs in a copy; empty if it is the same document. */
    List<String> differences(String copy) {
        return Document.differences(content, copy);
    }
}
