package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How accounts and sources are doing. It is kept in the ledger so that every process and node sees it. */
public final class Conditions {
    private final Ledger ledger;

    /**
     * Why an account is not being sent to.
     *
     *
     * @param resumeAt when it will be tried next
     */
    public record Pause(Kind kind, String reason, Instant since, Instant resumeAt) {
        public enum Kind {
            /** A run of failures. */
            OUTAGE,
            /** The provider refused the account itself. */
            REFUSED,
            /** The provider asked for a wait. */
            RETRY_AFTER
        }
    }

    /**
     * @param heldBy the person who paused it
     * @param nudgedAt when a person last asked for it to go on
     * @param rateLimit the requests a second now allowed; 0 for no limit
     * @param node the process that was working on it at updatedAt; null if it then let go
     */
    public record AccountCondition(
            @Nullable String heldBy,
            @Nullable Pause pause,
            Instant nudgedAt,
            double rateLimit,
            @Nullable Long latencyMillis,
            Instant updatedAt,
            @Nullable String node) {
        public static final AccountCondition UNKNOWN =
                new AccountCondition(null, null, Instant.EPOCH, 0, null, Instant.EPOCH, null);

        /** Why it is paused; null if it is not. */
        public @Nullable String problem() {
            return heldBy != null ? "paused by " + heldBy : pause == null ? null : pause.reason;
        }
    }

    /** @param problem null if the last poll worked */
    public record SourceCondition(String name, @Nullable String problem, Instant checkedAt) {}

    Conditions(Ledger ledger) {
        this.ledger = ledger;
    }

    public Map<String, AccountCondition> accounts() {
        return accounts("");
    }

    private Map<String, AccountCondition> accounts(String condition, Object... values) {
        Map<String, AccountCondition> accounts = new TreeMap<>();
        ledger.read(sql -> sql.list(
                        "SELECT name, held_by, reason, pause_kind, paused_since, resume_at, nudged_at, rate_limit, latency_ms, updated_at, node FROM account "
                                + condition,
                        row -> {
                            String reason = row.getString(3);
                            Pause pause = reason == null
                                    ? null
                                    : new Pause(
                                            Pause.Kind.valueOf(row.getString(4)),
                                            reason,
                                            Instant.ofEpochMilli(row.getLong(5)),
                                            Instant.ofEpochMilli(row.getLong(6)));
                            return Map.entry(
                                    row.getString(1),
                                    new AccountCondition(
                                            row.getString(2),
                                            pause,
                                            Instant.ofEpochMilli(row.getLong(7)),
                                            Double.parseDouble(requireNonNullElse(row.getString(8), "0")),
                                            Sql.longOrNull(row, 9),
                                            Instant.ofEpochMilli(row.getLong(10)),
                                            row.getString(11)));
                        },
                        values))
                .forEach(account -> accounts.put(account.getKey(), account.getValue()));
        return accounts;
    }

    public AccountCondition account(String name) {
        return accounts("WHERE name = ?", name).getOrDefault(name, AccountCondition.UNKNOWN);
    }

    public void report(
            String account,
            @Nullable Pause pause,
            double rateLimit,
            @Nullable Long latencyMillis,
            @Nullable String node) {
        ledger.change(transaction -> {
            ensure(transaction, account);
            transaction
                    .sql()
                    .update(
                            "UPDATE account SET reason = ?, pause_kind = ?, paused_since = ?, resume_at = ?, rate_limit = ?, latency_ms = COALESCE(?, latency_ms), updated_at = ?, node = ? WHERE name = ?",
                            pause == null ? null : pause.reason,
                            pause == null ? null : pause.kind.name(),
                            pause == null ? null : pause.since,
                            pause == null ? null : pause.resumeAt,
                            Double.toString(rateLimit),
                            latencyMillis,
                            transaction.now(),
                            node,
                            account);
        });
    }

    public void hold(String account, String actor) {
        act(account, actor, "paused", "UPDATE account SET held_by = ? WHERE name = ?", actor);
    }

    /** Lifts a person's pause, and has an automatic one tried again at once. */
    public void resume(String account, String actor) {
        act(account, actor, "resumed", "UPDATE account SET held_by = NULL, nudged_at = ? WHERE name = ?", ledger.now());
    }

    private void act(String account, String actor, String act, String update, Object value) {
        ledger.change(transaction -> {
            ensure(transaction, account);
            transaction.sql().update(update, value, account);
            transaction.act(actor, act + " account", account);
        });
    }

    private static void ensure(Transaction transaction, String account) {
        transaction.sql().update("INSERT INTO account (name) VALUES (?) ON CONFLICT DO NOTHING", account);
    }

    public List<SourceCondition> sources() {
        return ledger.read(sql -> sql.list(
                "SELECT name, problem, checked_at FROM source ORDER BY name",
                row -> new SourceCondition(row.getString(1), row.getString(2), Instant.ofEpochMilli(row.getLong(3)))));
    }

    public void reportSource(String name, @Nullable String problem) {
        ledger.change(transaction -> transaction
                .sql()
                .update(
                        "INSERT INTO source VALUES (?, ?, ?) ON CONFLICT (name) DO UPDATE SET problem = excluded.problem, checked_at = excluded.checked_at",
                        name,
                        problem,
                        transaction.now()));
    }

    /** Of the things that need a person now, those not yet notified. One that has passed is forgotten. */
    public Set<String> unnotified(Set<String> current) {
        Set<String> notified =
                Set.copyOf(ledger.read(sql -> sql.list("SELECT alert_key FROM alert", row -> row.getString(1))));
        List<String> passed =
                notified.stream().filter(key -> !current.contains(key)).toList();
        if (!passed.isEmpty()) {
            ledger.change(transaction ->
                    passed.forEach(key -> transaction.sql().update("DELETE FROM alert WHERE alert_key = ?", key)));
        }
        return current.stream().filter(key -> !notified.contains(key)).collect(Collectors.toSet());
    }

    public void markNotified(Collection<String> keys) {
        ledger.change(transaction -> keys.forEach(
                key -> transaction.sql().update("INSERT INTO alert VALUES (?) ON CONFLICT DO NOTHING", key)));
    }
}
