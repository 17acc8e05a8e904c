package org.invoicerelay.ledger;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.settings.Encryption;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** What admins have set up in the console. Keys are encrypted on their way in, and each change is in the audit log. */
public final class StoredSetup {
    /** The audit log's words for a change of settings. */
    public static final String SET_UP = "set up";

    private static final String KEYS = "keys";

    private final Store store;
    private final Encryption encryption;

    /** @param revision differs after every change */
    public record Item(String name, Map<String, String> settings, String revision) {}

    StoredSetup(Store store, Encryption encryption) {
        this.store = store;
        this.encryption = encryption;
    }

    public List<Item> all() {
        return store.read(db -> db.setup.all());
    }

    /** Empty for an item that was never stored. */
    public String revisionOf(String name) {
        return all().stream()
                .filter(item -> item.name.equals(name))
                .map(Item::revision)
                .findFirst()
                .orElse("");
    }

    /** @param shown the revision that a form was made from; null if it names none */
    public void requireUnchanged(String name, @Nullable String shown) {
        if (shown != null && !shown.equals(revisionOf(name))) {
            throw new Refusal(
                    "Nothing was done, because these settings were changed after you opened the form. Look at them again.");
        }
    }

    /** By setting. None if they can no longer be decrypted, so that an admin is asked for them again. */
    public Map<String, String> keysOf(Item account) {
        return store.read(db -> db.secrets.find(account.name, KEYS))
                // A key that was saved meanwhile is not meant for this item's address.
                .filter(any -> all().contains(account))
                .flatMap(encrypted -> encryption.decrypt(encrypted, KEYS))
                .map(json -> Json.textsByKey(Json.read(json)))
                .orElse(Map.of());
    }

    /** @param changes for the audit log */
    public void put(String name, Map<String, String> settings, Map<String, String> keys, String actor, String changes) {
        String encrypted = keys.isEmpty() ? null : encrypt(keys);
        store.change(tx -> {
            // Tokens that were given for one address must not be sent to another.
            if (tx.setup.all().stream()
                    .anyMatch(old -> old.name.equals(name)
                            && !Objects.equals(old.settings.get("base-url"), settings.get("base-url")))) {
                tx.secrets.deleteOf(name);
            }
            tx.setup.put(name, settings);
            if (encrypted != null) {
                tx.secrets.put(name, KEYS, encrypted);
            }
            tx.act(actor, SET_UP, changes);
        });
    }

    private String encrypt(Map<String, String> keys) {
        new Connections(store, encryption).requireKey();
        return encryption.encrypt(Json.write(keys), KEYS);
    }

    public void removeAccount(String name, String actor) {
        store.change(tx -> {
            if (tx.tallies.hasDocuments(name)) {
                throw new Refusal(name + " has documents, so it must stay. You can pause it under Accounts.");
            }
            tx.setup.delete(name);
            tx.secrets.deleteOf(name);
            tx.act(actor, "removed the account", name);
        });
    }
}
