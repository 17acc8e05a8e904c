package org.invoicerelay.ledger;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.invoicerelay.ledger.internal.storage.Field;
import org.invoicerelay.ledger.internal.storage.PersonTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The named people. Passwords and tokens are kept only as hashes. */
public final class People {
    private final Store store;

    /** @param passwordHash null for someone who signs in only through OpenID Connect */
    public record Person(String name, Role role, @Nullable String passwordHash, boolean hasToken) {
        @Override
        public String toString() {
            return name;
        }
    }

    People(Store store) {
        this.store = store;
    }

    public List<Person> all() {
        return store.read(db -> db.people.all());
    }

    public Optional<Person> find(String name) {
        return store.read(db -> db.people.find(PersonTable.NAME.is(keyOf(name))));
    }

    public Optional<Person> withToken(String token) {
        return store.read(db -> db.people.find(PersonTable.TOKEN_HASH.is(Digests.of(token))));
    }

    public void add(String name, Role role, @Nullable String passwordHash, String actor) {
        String key = keyOf(name);
        if (!key.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._@+'-]{0,99}") || key.equals(Actors.API)) {
            throw new Refusal(Words.quote(name) + " is not a usable name: use one word or an e-mail address");
        }
        store.change(tx -> {
            if (!tx.people.insert(key, role, passwordHash)) {
                throw new Refusal(key + " is there already");
            }
            tx.act(actor, "added as " + role.word(), key);
        });
    }

    /** An admin leaves their own role alone, so that one is always left. */
    public void requireOther(String name, String admin) {
        if (keyOf(name).equals(admin)) {
            throw new Refusal("Another admin must change or remove you.");
        }
    }

    public void setRole(String name, Role role, String actor) {
        change(name, actor, "made " + role.word(), (people, key) -> people.set(key, PersonTable.ROLE.is(role)));
    }

    /** Also revokes their API token, which whoever knew the old password may have made. */
    public void setPassword(String name, String hash, String actor) {
        change(
                name,
                actor,
                "set the password of",
                (people, key) -> people.set(key, PersonTable.PASSWORD_HASH.is(hash), PersonTable.TOKEN_HASH.is(null)));
    }

    public void setToken(String name, String token, String actor) {
        Field.Value hash = PersonTable.TOKEN_HASH.is(Digests.of(token));
        change(name, actor, "made an API token for", (people, key) -> people.set(key, hash));
    }

    public void remove(String name, String actor) {
        change(name, actor, "removed", PersonTable::delete);
    }

    private void change(String name, String actor, String act, BiPredicate<PersonTable, String> change) {
        store.change(tx -> {
            if (!change.test(tx.people, keyOf(name))) {
                throw new Refusal("there is nobody named " + Words.quote(name));
            }
            tx.act(actor, act, keyOf(name));
        });
    }

    /** ASCII letters only: a look-alike from another script must not become someone's name. */
    private static String keyOf(String name) {
        return name.strip()
                .codePoints()
                .map(letter -> letter < 128 ? Character.toLowerCase(letter) : letter)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
