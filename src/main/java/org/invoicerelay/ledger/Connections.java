package org.invoicerelay.ledger;

import java.util.Optional;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.settings.Encryption;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** The tokens of accounts that are connected through OAuth. They are encrypted on their way in. */
public final class Connections {
    private static final String KIND = "connection";

    private final Store store;
    private final Encryption encryption;

    Connections(Store store, Encryption encryption) {
        this.store = store;
        this.encryption = encryption;
    }

    /** Held from reading an account's tokens until their successors are stored, so that one process refreshes at a time. */
    public Lock lock(String account) {
        return store.database().awaitLock("connection:" + account);
    }

    /** Refuses a key that cannot be used. Call it before asking for tokens, which may end the old ones. */
    @SuppressWarnings("try")
    public void requireKey() {
        try (Lock lock = store.database().awaitLock("secret-key")) {
            encryption.requireKey();
        }
    }

    /** Empty if there are none; refused if they cannot be decrypted. */
    public Optional<String> of(String account) {
        return store.read(db -> db.secrets.find(account, KIND))
                .map(encrypted -> encryption
                        .decrypt(encrypted, KIND)
                        .orElseThrow(() ->
                                new Refusal("its stored tokens cannot be decrypted, because " + encryption.describe()
                                        + " is missing or has changed (put the old key back if you have it)")));
    }

    /** @param actor the person who connected it; null for a refresh */
    public void put(String account, String tokens, @Nullable String actor) {
        String encrypted = encryption.encrypt(tokens, KIND);
        store.change(tx -> {
            tx.secrets.put(account, KIND, encrypted);
            if (actor != null) {
                tx.act(actor, "connected", account);
            }
        });
    }
}
