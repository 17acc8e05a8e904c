package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.document.CallState;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Moments;

/** Has a document's reads made again unless they have only just been, so that no write goes by what the provider showed earlier. */
final class RecentReads {
    private final Account account;
    private final Map<Long, Instant> readAt = new ConcurrentHashMap<>();

    RecentReads(Account account) {
        this.account = account;
    }

    /** Where the key of the next write waits among the steps' replies, while its reads are made again. */
    static String earlierKeyOf(CallState calls) {
        return "key of " + calls.next();
    }

    void note(Outbox.Finished finished) {
        if (finished.outcome() instanceof Outcome.Advanced advanced && advanced.onlyRead()) {
            readAt.put(finished.claim().id(), advanced.attempt().endedAt());
        } else {
            readAt.remove(finished.claim().id());
        }
    }

    /** Empty if the document can go on from where it is. A request that may have arrived is repeated unchanged. */
    Optional<CallState> toRepeat(Entry due, Instant now) {
        CallState calls = due.calls();
        if (calls.next() == null
                || due.progress().unsure()
                || !Moments.hasPassed(LookFirstGate.ANSWER_LIFE, readAt.getOrDefault(due.id(), Instant.EPOCH), now)) {
            return Optional.empty();
        }
        Optional<CallState> earlier = IdempotencyPolicy.stepOf(account, due)
                .flatMap(any -> Steps.of(account, due.identity().operation()).beforeReads(calls));
        CallState.Pinned pinned = calls.pinned();
        earlier.filter(any -> pinned != null)
                .ifPresent(state -> state.replies()
                        .put(earlierKeyOf(calls), requireNonNull(pinned).key()));
        return earlier;
    }
}
