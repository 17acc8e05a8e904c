package org.invoicerelay.ledger;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The named people. Passwords and tokens are kept only as hashes. */
public final class People {
    private final Ledger ledger;

    /** @param passwordHash null for someone who signs in only through OpenID Connect */
    public record Person(String name, Role role, @Nullable String passwordHash, boolean hasToken) {
        @Override
        public String toString() {
            return name;
        }
    }

    People(Ledger ledger) {
        this.ledger = ledger;
    }

    public List<Person> all() {
        return list("ORDER BY name");
    }

    public Optional<Person> find(String name) {
        return list("WHERE name = ?", keyOf(name)).stream().findFirst();
    }

    public Optional<Person> withToken(String token) {
        return list("WHERE token_hash = ?", Digests.of(token)).stream().findFirst();
    }

    public void add(String name, Role role, @Nullable String passwordHash, String actor) {
        String key = keyOf(name);
        if (!key.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._@+-]{0,99}") || key.equals(Actors.API)) {
            throw new Refusal(Words.quote(name) + " is not a usable name: use one word or an e-mail address");
        }
        change(
                actor,
                "added as " + role.word(),
                key,
                key + " is there already",
                "INSERT INTO person (role, password_hash, name) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                role.word(),
                passwordHash);
    }

    /** An admin leaves their own role alone, so that one is always left. */
    public void requireOther(String name, String admin) {
        if (keyOf(name).equals(admin)) {
            throw new Refusal("Another admin must change or remove you.");
        }
    }

    public void setRole(String name, Role role, String actor) {
        change(
                actor,
                "made " + role.word(),
                name,
                nobody(name),
                "UPDATE person SET role = ? WHERE name = ?",
                role.word());
    }

    public void setPassword(String name, String hash, String actor) {
        change(
                actor,
                "set the password of",
                name,
                nobody(name),
                "UPDATE person SET password_hash = ? WHERE name = ?",
                hash);
    }

    public void setToken(String name, String token, String actor) {
        change(
                actor,
                "made an API token for",
                name,
                nobody(name),
                "UPDATE person SET token_hash = ? WHERE name = ?",
                Digests.of(token));
    }

    public void remove(String name, String actor) {
        change(actor, "removed", name, nobody(name), "DELETE FROM person WHERE name = ?");
    }

    private void change(
            String actor, String act, String name, String otherwise, String statement, @Nullable Object... values) {
        @Nullable Object[] all = Arrays.copyOf(values, values.length + 1);
        all[values.length] = keyOf(name);
        ledger.change(transaction -> {
            if (transaction.sql().update(statement, all) == 0) {
                throw new Refusal(otherwise);
            }
            transaction.act(actor, act, keyOf(name));
        });
    }

    private static String nobody(String name) {
        return "there is nobody named " + Words.quote(name);
    }

    /** ASCII letters only: a look-alike from another script must not become someone's name. */
    private static String keyOf(String name) {
        return name.strip()
                .codePoints()
                .map(letter -> letter < 128 ? Character.toLowerCase(letter) : letter)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private List<Person> list(String condition, Object... values) {
        return ledger.read(sql -> sql.list(
                "SELECT name, role, password_hash, token_hash FROM person " + condition,
                row -> new Person(
                        row.getString(1), Role.named(row.getString(2)), row.getString(3), row.getString(4) != null),
                values));
    }
}
