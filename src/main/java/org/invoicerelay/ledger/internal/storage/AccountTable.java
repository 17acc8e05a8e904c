package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** How accounts and sources are doing, and who has been told: the tables {@code account}, {@code source} and {@code alert}. */
public record AccountTable(Sql sql) {
    public static final MessageField HELD_BY = MessageField.named("held_by");
    public static final Field<Boolean> HELD_BY_RECOVERY = Field.flag("held_by_recovery");
    public static final Field<Instant> NUDGED_AT = Field.time("nudged_at");
    public static final Field<Double> RATE_LIMIT = Field.text("rate_limit").as(Double::valueOf, String::valueOf);
    public static final Field<Long> LATENCY = Field.number("latency_ms");
    public static final Field<Instant> UPDATED_AT = Field.time("updated_at");
    public static final Field<String> NODE = Field.text("node");
    public static final Field<Boolean> LOOK_FIRST = Field.flag("look_first");
    public static final Field<Boolean> EXAMINED_BY_RECOVERY = Field.flag("examined_by_recovery");
    public static final Field<Instant> CHANGES_SEEN_AT = Field.time("changes_seen_at");
    private static final Field<String> NAME = Field.text("name");
    private static final MessageField REASON = MessageField.named("reason");
    private static final Field<Conditions.Pause.Kind> PAUSE_KIND =
            Field.text("pause_kind").as(Conditions.Pause.Kind::valueOf, Enum::name);
    private static final Field<Instant> PAUSED_SINCE = Field.time("paused_since");
    private static final Field<Instant> RESUME_AT = Field.time("resume_at");
    private static final Field<Instant> SYNCED_AT = Field.time("synced_at");
    private static final Field<String> AGREED = Field.text("agreed");
    private static final Field<String> PROBLEM = Field.text("problem");
    private static final Field<Instant> CHECKED_AT = Field.time("checked_at");
    private static final Field<String> ALERT = Field.text("alert_key");

    public Map<String, Conditions.AccountCondition> all() {
        Map<String, Conditions.AccountCondition> all = new TreeMap<>();
        sql.each("SELECT * FROM account", row -> all.put(row.get(NAME), read(row)));
        return all;
    }

    public Optional<Conditions.AccountCondition> find(String name) {
        return sql.first("SELECT * FROM account WHERE name = ?", AccountTable::read, name);
    }

    private static Conditions.AccountCondition read(Row row) {
        UserMessage reason = REASON.find(row);
        Conditions.Pause pause = reason == null
                ? null
                : new Conditions.Pause(row.get(PAUSE_KIND), reason, row.get(PAUSED_SINCE), row.get(RESUME_AT));
        return new Conditions.AccountCondition(
                HELD_BY.find(row),
                pause,
                row.get(NUDGED_AT),
                requireNonNullElse(row.find(RATE_LIMIT), 0.0),
                row.find(LATENCY),
                row.get(UPDATED_AT),
                row.find(NODE));
    }

    public static List<Field.Value> valuesOf(Conditions.@Nullable Pause pause) {
        List<Field.Value> values = new ArrayList<>(REASON.is(pause == null ? null : pause.reason()));
        Collections.addAll(
                values,
                PAUSE_KIND.is(pause == null ? null : pause.kind()),
                PAUSED_SINCE.is(pause == null ? null : pause.since()),
                RESUME_AT.is(pause == null ? null : pause.resumeAt()));
        return values;
    }

    /** The cause of an account's pause, if that is a recovery. */
    public Optional<UserMessage> pauseByRecovery(String name) {
        return sql.first(
                "SELECT * FROM account WHERE name = ? AND held_by IS NOT NULL AND held_by_recovery = 1",
                HELD_BY::get,
                name);
    }

    public boolean looksFirst(String name) {
        return sql.exists("account WHERE name = ? AND look_first = 1", name)
                || (sql.exists("ledger WHERE was_restored = 1")
                        && !sql.exists("account WHERE name = ? AND examined_by_recovery = 1", name));
    }

    public void put(String account, List<Field.Value> values) {
        sql.put("account", NAME.is(account), values.toArray(Field.Value[]::new));
    }

    public Map<String, Conditions.LastSync> lastSyncs() {
        Map<String, Conditions.LastSync> all = new TreeMap<>();
        sql.each(
                "SELECT * FROM account WHERE synced_at IS NOT NULL",
                row -> all.put(row.get(NAME), new Conditions.LastSync(row.get(SYNCED_AT), row.get(AGREED))));
        return all;
    }

    public void putSync(String account, Conditions.LastSync sync) {
        put(account, List.of(SYNCED_AT.is(sync.at()), AGREED.is(sync.agreed())));
    }

    public Optional<Instant> changesSeenAt(String account) {
        return sql.value(
                CHANGES_SEEN_AT,
                "SELECT changes_seen_at FROM account WHERE name = ? AND changes_seen_at IS NOT NULL",
                account);
    }

    public boolean countRequest(String account, String day, long limit) {
        sql.insert("account", "ON CONFLICT DO NOTHING", NAME.is(account));
        return sql.update("""
         UPDATE account SET quota_used = CASE WHEN quota_day = ? THEN quota_used + 1 ELSE 1 END, quota_day = ?
         WHERE name = ? AND (quota_day IS NULL OR quota_day <> ? OR quota_used < ?)""", day, day, account, day, limit) > 0;
    }

    public void endPausesBegunAfter(Instant future) {
        sql.set("account", valuesOf(null), "paused_since > ?", future);
    }

    public List<Conditions.SourceCondition> sources() {
        return sql.list(
                "SELECT * FROM source ORDER BY name",
                row -> new Conditions.SourceCondition(row.get(NAME), row.find(PROBLEM), row.get(CHECKED_AT)));
    }

    public void putSource(String name, @Nullable String problem, Instant now) {
        sql.put("source", NAME.is(name), PROBLEM.is(problem), CHECKED_AT.is(now));
    }

    public Set<String> alerts() {
        return Set.copyOf(sql.values(ALERT, "SELECT alert_key FROM alert"));
    }

    public void addAlert(String key) {
        sql.insert("alert", "ON CONFLICT DO NOTHING", ALERT.is(key));
    }

    public void removeAlert(String key) {
        sql.update("DELETE FROM alert WHERE alert_key = ?", key);
    }
}
