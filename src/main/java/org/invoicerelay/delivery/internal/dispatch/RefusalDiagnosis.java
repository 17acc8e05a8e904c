package org.invoicerelay.delivery.internal.dispatch;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Verdict;
import org.jspecify.annotations.Nullable;

/** Finds out whether a refusal such as a 403 is the account's or one row's. It is the row's if the key works otherwise. */
final class RefusalDiagnosis {
    /** So many rows refused with no success between them are taken for the account's fault. */
    private static final int ROWS_IN_A_RUN = 5;

    private static final Duration WHILE_OTHERS_GO = Duration.ofSeconds(1);

    private final Account account;
    private final RouteInquiry inquiry;
    private final Set<Long> refusedSinceSuccess = new HashSet<>();
    private final Set<Long> refusedBeforeSuccess = new HashSet<>();

    RefusalDiagnosis(Account account, RouteInquiry inquiry) {
        this.account = account;
        this.inquiry = inquiry;
    }

    /** Gives the verdict to pass to the circuit breaker, if any, and may decide the document anew. */
    @Nullable
    Verdict reconsider(DeliveryAttempt attempt, Verdict verdict, Instant now) {
        if (verdict instanceof Verdict.Accepted) {
            noteSuccess();
        }
        if (!(verdict instanceof Verdict.AccountRefused refusal) || !refusal.mayBeTheRows()) {
            return verdict;
        }
        long id = attempt.claim().entry().id();
        Event event = attempt.asEvent(now, verdict.message());
        if (othersHaveGone(id) || keyWorks()) {
            attempt.decide(new Outcome.DeadLetter(event, State.REJECTED, verdict.message()));
            return new Verdict.Rejected(verdict.message());
        } else if (deservesAnotherTry(id)) {
            attempt.decide(new Outcome.Retry(event, now.plus(WHILE_OTHERS_GO), false, false));
            return null;
        }
        return verdict;
    }

    private synchronized void noteSuccess() {
        // After a long run of refusals, a success means that the account has been put right.
        if (refusedSinceSuccess.size() < ROWS_IN_A_RUN) {
            refusedBeforeSuccess.addAll(refusedSinceSuccess);
        }
        refusedSinceSuccess.clear();
    }

    private synchronized boolean othersHaveGone(long id) {
        return refusedBeforeSuccess.remove(id) && refusedSinceSuccess.size() < ROWS_IN_A_RUN;
    }

    private synchronized boolean deservesAnotherTry(long id) {
        return refusedSinceSuccess.size() < ROWS_IN_A_RUN && refusedSinceSuccess.add(id);
    }

    private boolean keyWorks() {
        try {
            return account.mapping().file().probe().operation().isPresent()
                    && inquiry.probe() instanceof Verdict.Accepted;
        } catch (Inquiry.Unanswered stopping) {
            return false;
        }
    }
}
