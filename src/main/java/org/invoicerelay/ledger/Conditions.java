package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.invoicerelay.ledger.internal.storage.AccountTable;
import org.invoicerelay.ledger.internal.storage.Field;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** How accounts and sources are doing. It is kept in the ledger so that every process and node sees it. */
public final class Conditions {
    private final Store store;

    /**
     * Why an account is not being sent to.
     *
     * @param resumeAt when it will be tried next
     */
    public record Pause(Kind kind, UserMessage reason, Instant since, Instant resumeAt) {
        public enum Kind {
            /** A run of failures. */
            OUTAGE,
            /** The provider refused the account itself. */
            REFUSED,
            /** The provider asked for a wait. */
            RETRY_AFTER,
            /** The account's requests-per-day are used up. */
            QUOTA
        }
    }

    /**
     * @param heldBy the person, or the mismatch, that paused it
     * @param nudgedAt when a person last asked for it to go on
     * @param rateLimit the requests a second now allowed; 0 for no limit
     * @param node the process that was working on it at updatedAt; null if it then let go
     */
    public record AccountCondition(
            @Nullable UserMessage heldBy,
            @Nullable Pause pause,
            Instant nudgedAt,
            double rateLimit,
            @Nullable Long latencyMillis,
            Instant updatedAt,
            @Nullable String node) {
        public static final AccountCondition UNKNOWN =
                new AccountCondition(null, null, Instant.EPOCH, 0, null, Instant.EPOCH, null);

        /** Why it is paused; null if it is not. */
        public @Nullable UserMessage problem() {
            return heldBy != null ? UserMessage.of("paused by ", heldBy) : pause == null ? null : pause.reason;
        }
    }

    /** @param agreed how many invoices and plans that sync found to be as they were sent, and for how much */
    public record LastSync(Instant at, String agreed) {}

    /** @param problem null if the last poll worked */
    public record SourceCondition(String name, @Nullable String problem, Instant checkedAt) {}

    Conditions(Store store) {
        this.store = store;
    }

    public Map<String, AccountCondition> accounts() {
        return store.read(db -> db.accounts.all());
    }

    public AccountCondition account(String name) {
        return store.read(db -> db.accounts.find(name)).orElse(AccountCondition.UNKNOWN);
    }

    public void report(
            String account,
            @Nullable Pause pause,
            double rateLimit,
            @Nullable Long latencyMillis,
            @Nullable String node) {
        List<Field.Value> values = AccountTable.valuesOf(pause);
        Collections.addAll(
                values,
                AccountTable.RATE_LIMIT.is(rateLimit),
                AccountTable.UPDATED_AT.is(store.now()),
                AccountTable.NODE.is(node));
        if (latencyMillis != null) {
            values.add(AccountTable.LATENCY.is(latencyMillis));
        }
        store.change(tx -> tx.accounts.put(account, values));
    }

    public void hold(String account, String actor) {
        hold(account, UserMessage.of(actor));
    }

    /** Whether a recovery has turned look-first on, for this account or for all that are added after it. */
    public boolean looksFirst(String account) {
        return store.read(db -> db.accounts.looksFirst(account));
    }

    public void turnOnLookFirst(String account) {
        store.change(tx -> tx.accounts.put(account, List.of(AccountTable.LOOK_FIRST.is(true))));
    }

    public void markExaminedByRecovery(String account) {
        store.change(tx -> tx.accounts.put(account, List.of(AccountTable.EXAMINED_BY_RECOVERY.is(true))));
    }

    public void hold(String account, UserMessage by) {
        hold(account, by, by.text());
    }

    public void hold(String account, UserMessage by, String actor) {
        store.change(tx -> hold(tx, account, by, actor, false));
    }

    /** Gives the cause that now stands. That of an earlier recovery is kept, since it names an earlier time. */
    public UserMessage holdAfterRecovery(String account, UserMessage cause, String actor) {
        return store.write(tx -> {
            UserMessage kept = tx.accounts.pauseByRecovery(account).orElse(cause);
            hold(tx, account, kept, actor, true);
            return kept;
        });
    }

    private static void hold(Transaction tx, String account, UserMessage by, String actor, boolean byRecovery) {
        if (tx.accounts.find(account).map(AccountCondition::heldBy).isEmpty()) {
            tx.act(actor, "paused account", account);
        }
        tx.accounts.put(account, AccountTable.HELD_BY.is(by));
        tx.accounts.put(account, List.of(AccountTable.HELD_BY_RECOVERY.is(byRecovery)));
    }

    /** Lifts a person's pause, and has an automatic one tried again at once. */
    public void resume(String account, String actor) {
        store.change(tx -> {
            if (tx.accounts.find(account).map(AccountCondition::problem).isPresent()) {
                tx.act(actor, "resumed account", account);
            }
            tx.accounts.put(account, AccountTable.HELD_BY.is(null));
            tx.accounts.put(account, List.of(AccountTable.NUDGED_AT.is(tx.now())));
        });
    }

    /** By account, for those whose invoices a sync has read. */
    public Map<String, LastSync> lastSyncs() {
        return store.read(db -> db.accounts.lastSyncs());
    }

    public void reportSync(String account, LastSync sync) {
        store.writeWithOthers(tx -> {
            tx.accounts.putSync(account, sync);
            return true;
        });
    }

    public List<SourceCondition> sources() {
        return store.read(db -> db.accounts.sources());
    }

    public void reportSource(String name, @Nullable String problem) {
        store.change(tx -> tx.accounts.putSource(name, problem, tx.now()));
    }

    /** Of the things that need a person now, those not yet notified. One that has passed is forgotten. */
    public Set<String> unnotified(Set<String> current) {
        Set<String> notified = store.read(db -> db.accounts.alerts());
        List<String> passed =
                notified.stream().filter(key -> !current.contains(key)).toList();
        if (!passed.isEmpty()) {
            store.change(tx -> passed.forEach(tx.accounts::removeAlert));
        }
        return current.stream().filter(key -> !notified.contains(key)).collect(Collectors.toSet());
    }

    public void markNotified(Collection<String> keys) {
        store.change(tx -> keys.forEach(tx.accounts::addAlert));
    }

    /** Has whoever sends to a paused account try it again at once. */
    public void nudge(String account) {
        store.change(tx -> tx.accounts.put(account, List.of(AccountTable.NUDGED_AT.is(tx.now()))));
    }

    /** Counts a request against a day's limit. False, with nothing counted, if that is reached. */
    public boolean countRequest(String account, LocalDate day, long limit) {
        return store.write(tx -> {
            boolean counted = tx.accounts.countRequest(account, day.toString(), limit);
            // The limit was raised, or the day is over.
            if (counted
                    && tx.accounts
                            .find(account)
                            .map(AccountCondition::pause)
                            .filter(pause -> pause.kind == Pause.Kind.QUOTA)
                            .isPresent()) {
                tx.accounts.put(account, AccountTable.valuesOf((Pause) null));
            }
            return counted;
        });
    }

    /** When the last sync began that the provider answered in full. */
    public Optional<Instant> changesSeenAt(String account) {
        return store.read(db -> db.accounts.changesSeenAt(account));
    }

    public void noteChangesSeen(String account, Instant askedAt) {
        store.writeWithOthers(tx -> {
            tx.accounts.put(account, List.of(AccountTable.CHANGES_SEEN_AT.is(askedAt)));
            return true;
        });
    }

    /** The entries of one of the provider's lists, as they were last read. */
    public List<JsonNode> keptList(String account, String list) {
        return store.read(db -> db.codes.entries(account, list));
    }

    public void forEachInList(String account, String list, Consumer<JsonNode> each) {
        store.scan(db -> db.codes.forEach(account, list, each));
    }

    /** Empty if the list has never been read whole. */
    public Optional<Instant> listReadAt(String account, String list) {
        return store.read(db -> db.codes.readAt(account, list));
    }

    public void keepList(String account, String list, List<JsonNode> entries) {
        store.change(tx -> tx.codes.replace(account, list, entries, tx.now()));
    }

    public void addToList(String account, String list, Collection<JsonNode> entries) {
        store.change(tx -> tx.codes.add(account, list, entries));
    }
}
