package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.invoicerelay.ledger.StoredSetup;

/** The table {@code setup}. */
public record SetupTable(Sql sql) {
    private static final Field<String> NAME = Field.text("name");
    private static final Field<Map<String, String>> SETTINGS = Field.textsByKey("settings");
    private static final Field<String> REVISION = Field.text("revision");

    public List<StoredSetup.Item> all() {
        return sql.list(
                "SELECT * FROM setup ORDER BY name",
                row -> new StoredSetup.Item(row.get(NAME), row.get(SETTINGS), row.get(REVISION)));
    }

    public void put(String name, Map<String, String> settings) {
        sql.put(
                "setup",
                NAME.is(name),
                SETTINGS.is(settings),
                REVISION.is(UUID.randomUUID().toString()));
    }

    /** What the new name has already is the newer, and stays. */
    public void rename(String from, String to) {
        sql.update(
                "UPDATE setup SET name = ? WHERE name = ? AND NOT EXISTS (SELECT 1 FROM setup WHERE name = ?)",
                to,
                from,
                to);
        delete(from);
    }

    public void delete(String name) {
        sql.update("DELETE FROM setup WHERE name = ?", name);
    }
}
