package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.RouteCall;
import org.jspecify.annotations.Nullable;

/** Keeps an account's new documents from being claimed until the provider has been asked for their references. */
final class LookFirstGate {
    /** The dispatcher stands still meanwhile, so one look is kept to about this many questions. */
    private static final int QUESTIONS = 20;

    private static final Duration ANSWER_LIFE = Duration.ofMinutes(30);

    private final Account account;
    private final RouteCall routes;
    private final Clock clock;
    private final Map<Long, Answer> byBatch = new HashMap<>();
    private boolean on;
    private @Nullable Entry blocked;

    /** @param absent the documents that the provider did not show */
    private record Answer(Instant at, Set<Long> absent) {}

    LookFirstGate(Account account, RouteCall routes, Clock clock) {
        this.account = account;
        this.routes = routes;
        this.clock = clock;
    }

    /** Anyone may have sent while this process did not hold the account, so earlier answers no longer count. */
    void reset(boolean sinceRecovery) {
        on = account.looksFirst(sinceRecovery);
        byBatch.clear();
        blocked = null;
    }

    boolean holdsBack(Entry due) {
        boolean held = on && questionFor(due).isPresent();
        blocked = held ? due : blocked;
        return held;
    }

    boolean isBlocking() {
        return blocked != null;
    }

    /** A retry was asked about before its first attempt. A replay, and a person's resend, are asked about again. */
    private Optional<LookUp> questionFor(Entry due) {
        Answer answer = byBatch.get(due.batchId());
        boolean answered = answer != null
                && answer.absent.contains(due.id())
                && !Moments.hasPassed(ANSWER_LIFE, answer.at, clock.instant());
        return answered || due.mayHaveActed() || due.progress().tries() > 0
                ? Optional.empty()
                : LookUp.byReference(account, due.identity().operation());
    }

    /** Asks about the document that was held back last, and about those that follow it in its batch. */
    void ask(Outbox outbox, Remit remit, Inquiry inquiry, Lock lock) {
        Entry first = requireNonNull(blocked);
        blocked = null;
        int page =
                QUESTIONS * questionFor(first).map(LookUp::documentsPerQuestion).orElse(1);
        // Those before it in the queue may be retries, or have their answer already.
        List<Stored> due =
                outbox.due(first.batchId(), remit, page + 2 * account.limits().maxInFlight());
        List<Stored> open = Stream.concat(outbox.stored(first).stream(), due.stream())
                .distinct()
                .filter(one -> questionFor(one.entry()).isPresent())
                .toList();
        Instant now = clock.instant();
        NewDocuments asked = new NewDocuments(account, inquiry, lock, open, new HashSet<>());
        routes.run("look-first", asked);
        byBatch.values().removeIf(answer -> Moments.hasPassed(ANSWER_LIFE, answer.at, now));
        byBatch.put(
                first.batchId(),
                new Answer(
                        now,
                        Stream.concat(open.stream(), due.stream())
                                .map(one -> one.entry().id())
                                .filter(id -> !asked.found().contains(id))
                                .collect(toSet())));
    }
}
