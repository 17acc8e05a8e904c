package org.invoicerelay.ledger.internal.storage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The table {@code code}. */
public record CodeTable(Sql sql) {
    private static final Field<String> LIST = Field.text("list");
    private static final Field<String> KEY = Field.text("entry_key");
    private static final Field<JsonNode> ENTRY = Field.json("entry");

    public List<JsonNode> entries(String account, String list) {
        return sql.values(
                ENTRY,
                "SELECT entry FROM code WHERE account = ? AND list = ? AND entry_key <> '' ORDER BY entry_key",
                account,
                list);
    }

    public void forEach(String account, String list, Consumer<JsonNode> each) {
        sql.each(
                "SELECT entry FROM code WHERE account = ? AND list = ? AND entry_key <> ''",
                row -> each.accept(row.get(ENTRY)),
                account,
                list);
    }

    /** Empty if it was never read whole. */
    public Optional<Instant> readAt(String account, String list) {
        return sql.value(
                        ENTRY,
                        "SELECT entry FROM code WHERE account = ? AND list = ? AND entry_key = ''",
                        account,
                        list)
                .map(time -> Instant.ofEpochMilli(time.asLong()));
    }

    public void replace(String account, String list, List<JsonNode> entries, Instant now) {
        delete(account, list);
        put(account, list, "", LongNode.valueOf(now.toEpochMilli()));
        add(account, list, entries);
    }

    public void add(String account, String list, Collection<JsonNode> entries) {
        entries.forEach(entry -> put(
                account,
                list,
                entry.path("category").asText() + "=" + entry.path("id").asText(),
                entry));
    }

    private void put(String account, String list, String key, JsonNode entry) {
        sql.insert(
                "code",
                "ON CONFLICT (account, list, entry_key) DO UPDATE SET entry = excluded.entry",
                DocumentTable.ACCOUNT.is(account),
                LIST.is(list),
                KEY.is(key),
                ENTRY.is(entry));
    }

    public void delete(String account, String list) {
        sql.update("DELETE FROM code WHERE account = ? AND list = ?", account, list);
    }

    public void deleteOf(String account) {
        sql.update("DELETE FROM code WHERE account = ?", account);
    }
}
