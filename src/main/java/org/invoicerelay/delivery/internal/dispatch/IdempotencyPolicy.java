package org.invoicerelay.delivery.internal.dispatch;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.ledger.ClaimRules;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;

/** When a request whose outcome is unknown may go again, and the idempotency key under which it does. */
final class IdempotencyPolicy implements ClaimRules {
    private final Account account;
    private final Predicate<Entry> gates;
    private final CallSharing sharing;
    private final RecentReads reads;

    IdempotencyPolicy(Account account, Predicate<Entry> gates, CallSharing sharing, RecentReads reads) {
        this.reads = reads;
        this.sharing = sharing;
        this.gates = gates;
        this.account = account;
    }

    /** Empty if provider.yaml no longer has its operation or step; mapping it will say so. */
    static Optional<Steps.Step> stepOf(Account account, Entry entry) {
        try {
            return Optional.of(Steps.of(account, entry.identity().operation()).next(entry.calls()));
        } catch (Refusal e) {
            return Optional.empty();
        }
    }

    /** A call that may be shared goes under another key than the document's own, so that key proves nothing. */
    static boolean isHarmless(Steps.Step step, Entry entry) {
        Duration kept = step.keyIsKept();
        return step.reads()
                || step.call().harmless()
                || (kept != null
                        && !kept.isZero()
                        && step.declared().several().isEmpty()
                        && entry.calls().pinned() != null);
    }

    @Override
    public boolean holdsBack(Entry due) {
        return gates.test(due);
    }

    @Override
    public Optional<CallState> readsToRepeat(Entry due, Instant now) {
        return reads.toRepeat(due, now);
    }

    @Override
    public int mostPerCall() {
        return sharing.mostPerCall();
    }

    @Override
    public int mostWith(Entry due) {
        return sharing.mostWith(due);
    }

    @Override
    public boolean isInOrder() {
        return account.mapping().file().inOrder();
    }

    @Override
    public Optional<Outcome.InDoubt> objectionToRepeat(Entry unsure, Instant now) {
        Steps.Step step = stepOf(account, unsure).orElse(null);
        if (step != null && (step.call().harmless() || isKeyKept(step, unsure, now))) {
            return Optional.empty();
        }
        Event note = Event.act(
                Event.Kind.UNKNOWN,
                now,
                null,
                unsure.calls().describe()
                        + "the last request may have taken effect, and the provider may no longer recognise a repeat of it");
        return Optional.of(new Outcome.InDoubt(
                note, step != null && LookUp.of(account, step.call()).isPresent(), false));
    }

    /** Until the repeat has surely arrived. */
    private boolean isKeyKept(Steps.Step step, Entry entry, Instant now) {
        Duration kept = step.keyIsKept();
        CallState.Pinned pinned = entry.calls().pinned();
        return kept != null
                && pinned != null
                && !Moments.hasPassed(
                        kept.minus(Collections.min(List.of(
                                kept.dividedBy(4),
                                Workers.CLAIM_LIFE.plus(account.limits().timeout())))),
                        pinned.since(),
                        now);
    }

    /** A request that surely had no effect is mapped anew, so that a mended template counts. Its key stays the same, unless that may bring back an old error. */
    @Override
    public CallState prepare(Stored due, Instant now) {
        Entry entry = due.entry();
        Steps.Step step =
                stepOf(account, entry).filter(next -> next.keyIsKept() != null).orElse(null);
        if (entry.progress().unsure()) {
            return entry.calls();
        }
        if (step == null) {
            return entry.calls().with(null);
        }
        // Anything that was derived from the ledger would recur after a restore.
        CallState calls = entry.calls();
        String earlier = calls.pinned() == null
                ? Json.text(calls.replies().path(RecentReads.earlierKeyOf(calls)))
                : calls.pinned().key();
        String key = earlier == null || step.replaysErrors() ? UUID.randomUUID().toString() : earlier;
        try {
            Request request =
                    Steps.of(account, entry.identity().operation()).request(due.document(), entry.linkedIds(), calls);
            return new CallState(
                    calls.next(),
                    calls.made(),
                    calls.replies().deepCopy().without(RecentReads.earlierKeyOf(calls)),
                    new CallState.Pinned(key, now, step.withKey(request, key).toJson()));
        } catch (Refusal unmappable) {
            return calls.with(null);
        }
    }

    /** The request of a claim's next call. */
    static Request requestOf(Account account, Entry entry, Document document) {
        Steps steps = Steps.of(account, entry.identity().operation());
        CallState.Pinned pinned = entry.calls().pinned();
        if (pinned != null) {
            return Request.fromJson(pinned.request());
        }
        Request request = steps.request(document, entry.linkedIds(), entry.calls());
        if (steps.next(entry.calls()).keyIsKept() != null && !entry.progress().unsure()) {
            throw new Refusal("its body has no place for the idempotency key");
        }
        return request;
    }
}
