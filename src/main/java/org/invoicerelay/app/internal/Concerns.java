package org.invoicerelay.app.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.results.internal.Concern;
import org.invoicerelay.results.internal.Concern.Kind;
import org.invoicerelay.source.Shelves;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The one list of what needs a person. */
public record Concerns(Relay relay) {
    /** A shorter pause after failures usually ends by itself. */
    private static final Duration NOTIFY_PAUSE_AFTER = Duration.ofSeconds(30);

    /** One failed sync is usually made up for by the next. */
    private static final Duration NOTIFY_NOT_COMPARED_AFTER = Duration.ofDays(1);

    private static final int MOST_NOTIFIED = 10_000;

    /** @param limit for each kind that can be numerous */
    public List<Concern> of(int limit, Kind... kinds) {
        return Stream.of(kinds).flatMap(kind -> find(kind, limit)).toList();
    }

    /** What stops work on an account, a source or a listener. */
    public List<Concern> outages() {
        return of(Integer.MAX_VALUE, Kind.PAUSED_ACCOUNT, Kind.UNUSABLE_ACCOUNT, Kind.SOURCE_DOWN, Kind.STUCK_LISTENER);
    }

    public List<Concern> all(int limit) {
        return of(limit, Kind.values());
    }

    /** Faults are left out, since the notification of a finished batch gives them. */
    public List<Concern> toNotify() {
        return of(
                        MOST_NOTIFIED,
                        Stream.of(Kind.values())
                                .filter(kind -> kind != Kind.FAULTS)
                                .toArray(Kind[]::new))
                .stream()
                .filter(Concern::notifiable)
                .toList();
    }

    private Stream<Concern> find(Kind kind, int limit) {
        Ledger ledger = relay.ledger();
        return switch (kind) {
            case APPROVAL ->
                ledger.approvals().awaited().stream()
                        .flatMap(batch -> relay.approvalNoticeOf(batch).stream()
                                .map(notice -> Concern.of(kind, batch, UserMessage.of(notice.describe()))));
            case GROWN_FILE ->
                ledger.takenFiles().grown().entrySet().stream()
                        .map(grown -> Concern.of(kind, grown.getKey(), UserMessage.of(grown.getValue())));
            case PAUSED_ACCOUNT -> pausedAccounts();
            case UNUSABLE_ACCOUNT -> named(kind, relay.setup().problems(ledger));
            case STOPPED_BATCH ->
                ledger.attendance().idleBatches().stream()
                        .filter(batch -> batch.stoppedBy() != null)
                        .limit(limit)
                        .map(batch -> Concern.of(kind, batch, UserMessage.of(String.valueOf(batch.stoppedBy()))));
            case SOURCE_DOWN -> named(kind, relay.sourcesDown());
            case STUCK_LISTENER -> named(kind, ledger.listeners().problems());
            case REFUSED_FILE -> refusedFiles(limit);
            case DOUBT ->
                ledger.doubts().all(limit).stream()
                        .map(doubt -> Concern.of(kind, doubt, doubt.message())
                                .notifiableIf(doubt.progress().needsPerson()));
            case MISMATCH ->
                ledger.mismatches().open(limit).stream()
                        .map(one -> Concern.of(kind, one.entry(), UserMessage.of(one.words())));
            case MISSING ->
                ledger.mismatches().findings(Discrepancy.ONLY_IN_LEDGER, limit).stream()
                        .flatMap(one -> ledger.documents().byId(requireNonNull(one.document())).stream())
                        .map(
                                one -> Concern.of(
                                        kind,
                                        one,
                                        UserMessage.of(
                                                "it is no longer at the provider; if it is still owed, bill it under a new number, and then acknowledge the finding")));
            case FROM_ELSEWHERE ->
                ledger.mismatches().countFindings(Discrepancy.ONLY_AT_PROVIDER).entrySet().stream()
                        .filter(account ->
                                relay.accounts().find(account.getKey()).isPresent())
                        .map(account -> new Concern(
                                kind,
                                account.getKey(),
                                UserMessage.of(
                                        "it has " + Words.count(account.getValue(), "record") + " that "
                                                + (account.getValue() == 1 ? "was" : "were")
                                                + " not sent from here; check the reconciliation, and acknowledge what is right"),
                                null,
                                null,
                                account.getValue(),
                                true));
            case NOT_COMPARED -> notCompared();
            case PAID_VOID ->
                ledger.attention().voidsOfPaid(limit).stream().map(one -> Concern.of(kind, one, one.message()));
            case DOUBTFUL_REPLACEMENT ->
                ledger.attention().doubtfulReplacements(limit).stream()
                        .map(one -> Concern.of(kind, one, one.message()));
            case FAULTS -> ledger.attention().groups().stream().limit(limit).flatMap(this::faults);
        };
    }

    private static Stream<Concern> named(Kind kind, Map<String, String> problems) {
        return problems.entrySet().stream()
                .map(problem -> Concern.of(kind, problem.getKey(), UserMessage.of(problem.getValue())));
    }

    private Stream<Concern> notCompared() {
        Map<String, String> causes = new TreeMap<>();
        relay.ledger().mismatches().remarks().stream()
                .filter(remark -> remark.kind().equals(Discrepancy.NOT_CHECKED)
                        && relay.accounts().find(remark.account()).isPresent())
                .forEach(remark -> causes.putIfAbsent(
                        remark.account(),
                        "it was not compared, so its payments may be out of date (" + remark.message() + ")"));
        Map<String, Conditions.LastSync> syncs =
                causes.isEmpty() ? Map.of() : relay.ledger().conditions().lastSyncs();
        return named(Kind.NOT_COMPARED, causes)
                .map(concern -> concern.notifiableIf(Optional.ofNullable(syncs.get(concern.subject()))
                        .map(sync -> Moments.hasPassed(
                                NOTIFY_NOT_COMPARED_AFTER,
                                sync.at(),
                                relay.clock().instant()))
                        .orElse(true)));
    }

    private Stream<Concern> pausedAccounts() {
        return relay.ledger().conditions().accounts().entrySet().stream()
                .filter(account -> account.getValue().problem() != null
                        && relay.accounts().find(account.getKey()).isPresent())
                .map(account -> pauseOf(account.getKey(), account.getValue()));
    }

    /** A person's pause must not hide a refusal by the provider, so both are named. */
    private Concern pauseOf(String name, Conditions.AccountCondition account) {
        Conditions.Pause pause = account.pause();
        UserMessage problem = requireNonNull(account.problem());
        return Concern.of(
                        Kind.PAUSED_ACCOUNT,
                        name,
                        account.heldBy() == null || pause == null
                                ? problem
                                : UserMessage.of(problem, "; ", pause.reason()))
                .notifiableIf(lasts(pause));
    }

    private boolean lasts(Conditions.@Nullable Pause pause) {
        return pause != null
                && (pause.kind() == Conditions.Pause.Kind.REFUSED
                        || pause.since()
                                .plus(NOTIFY_PAUSE_AFTER)
                                .isBefore(relay.clock().instant()));
    }

    private Stream<Concern> refusedFiles(int limit) {
        try {
            return new Shelves(relay.home())
                    .refusals(limit).entrySet().stream()
                            .map(file -> Concern.of(Kind.REFUSED_FILE, file.getKey(), UserMessage.of(file.getValue())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Stream<Concern> faults(Attention.Group group) {
        Batch batch = relay.ledger().batches().byId(group.batch()).orElseThrow();
        return relay.ledger().attention().firstIn(group).stream()
                .map(first -> new Concern(
                        Kind.FAULTS, batch.name(), first.message(), batch, first, group.documents(), false));
    }
}
