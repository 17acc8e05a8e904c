package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import java.util.Optional;
import org.invoicerelay.ledger.People;
import org.invoicerelay.ledger.Role;
import org.jspecify.annotations.Nullable;

/** The table {@code person}. Each write says whether it found, or made, its row. */
public record PersonTable(Sql sql) {
    public static final Field<String> NAME = Field.text("name");
    public static final Field<Role> ROLE = Field.text("role").as(Role::named, Role::word);
    public static final Field<String> PASSWORD_HASH = Field.text("password_hash");
    public static final Field<String> TOKEN_HASH = Field.text("token_hash");

    public List<People.Person> all() {
        return sql.list("SELECT * FROM person ORDER BY name", PersonTable::read);
    }

    public Optional<People.Person> find(Field.Value where) {
        return sql.first("SELECT * FROM person WHERE " + where.column() + " = ?", PersonTable::read, where);
    }

    private static People.Person read(Row row) {
        return new People.Person(row.get(NAME), row.get(ROLE), row.find(PASSWORD_HASH), row.find(TOKEN_HASH) != null);
    }

    public boolean insert(String name, Role role, @Nullable String passwordHash) {
        return sql.insert(
                        "person",
                        "ON CONFLICT DO NOTHING",
                        NAME.is(name),
                        ROLE.is(role),
                        PASSWORD_HASH.is(passwordHash))
                > 0;
    }

    public boolean set(String name, Field.Value... values) {
        return sql.set("person", List.of(values), "name = ?", name) > 0;
    }

    public boolean delete(String name) {
        return sql.update("DELETE FROM person WHERE name = ?", name) > 0;
    }
}
