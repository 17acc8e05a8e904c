package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.processor.errorhandler.RedeliveryPolicy;
import org.apache.camel.support.CamelContextHelper;
import org.invoicerelay.delivery.internal.http.CircuitBreaker;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.RouteNames;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** The steps that give an attempt one of its four outcomes. choose-outcome.yaml and outcomes.yaml choose among them. */
public record OutcomeSteps(Clock clock) {
    /**
     * Gives the outcome that the packed routes would. This is for an edited route that failed or stopped before it chose,
     * so it cannot rely on any route.
     */
    public void follow(Verdict verdict, DeliveryAttempt attempt, CamelContext camel) {
        boolean unknown = verdict instanceof Verdict.Unknown;
        if (verdict instanceof Verdict.Accepted) {
            markDelivered(attempt);
        } else if (verdict instanceof Verdict.Rejected || !attempt.isMapped()) {
            markDeadLetter(attempt);
        } else if (attempt.hasAttemptsLeft() && (!unknown || attempt.isRepeatHarmless())) {
            scheduleRetry(attempt, camel);
        } else if (unknown) {
            markInDoubt(attempt);
        } else {
            markDeadLetter(attempt);
        }
    }

    public void markDelivered(DeliveryAttempt attempt) {
        Remote reply = ((Verdict.Accepted) requireNonNull(attempt.verdict())).remote();
        CallState calls = attempt.claim().entry().calls();
        Optional<CallState> more = attempt.steps().afterReply(calls, reply);
        if (more.isPresent()) {
            attempt.decide(new Outcome.Advanced(
                    attempt.asEvent(
                            clock.instant(),
                            "the step "
                                    + Words.quote(attempt.steps().next(calls).name()) + " is done"),
                    more.get(),
                    attempt.onlyReads(),
                    attempt.targetIn(more.get()).orElse(null)));
            return;
        }
        Remote remote = attempt.steps().result(calls, reply);
        String note = requireNonNull(attempt.verdict()).message();
        String warning = attempt.claim().entry().totalWarning(remote);
        Identity identity = attempt.claim().entry().identity();
        if (!warning.isEmpty()
                && attempt.claim().entry().hasOwnAmount()
                && attempt.channel().account().limits().pausesOnMismatch()) {
            attempt.holdAccountFor(UserMessage.of(
                    "a mismatch on " + Words.quote(identity.reference()) + " (" + warning + "); after a look, ",
                    Phrase.RESUME_ACCOUNT.with(identity.account())));
        }
        attempt.decide(new Outcome.Delivered(
                attempt.asEvent(
                        clock.instant(), note.isEmpty() || warning.isEmpty() ? note + warning : note + "; " + warning),
                remote));
    }

    public void scheduleRetry(DeliveryAttempt attempt, CamelContext camel) {
        Verdict verdict = requireNonNull(attempt.verdict());
        RedeliveryPolicy backOff =
                CamelContextHelper.mandatoryLookup(camel, RouteNames.in(camel).of("backOff"), RedeliveryPolicy.class);
        long millis = 0;
        for (int tries = 0;
                attempt.counts() && tries <= attempt.claim().entry().progress().tries();
                tries++) {
            millis = backOff.calculateRedeliveryDelay(millis, tries + 1);
        }
        if (verdict instanceof Verdict.NotTaken notTaken && notTaken.retryAfter() != null) {
            millis = Math.max(
                    millis, CircuitBreaker.bounded(notTaken.retryAfter()).toMillis());
        }
        Instant now = clock.instant();
        attempt.decide(new Outcome.Retry(
                attempt.asEvent(now, verdict.message()),
                now.plusMillis(millis),
                attempt.counts(),
                verdict instanceof Verdict.Unknown));
    }

    public void markInDoubt(DeliveryAttempt attempt) {
        if (attempt.onlyReads()) {
            markDeadLetter(attempt);
            return;
        }

        attempt.decide(new Outcome.InDoubt(
                attempt.asEvent(
                        clock.instant(),
                        attempt.claim().entry().calls().describe()
                                + requireNonNull(attempt.verdict()).message()),
                attempt.canBeLookedUp(),
                attempt.counts(),
                attempt.verdict() instanceof Verdict.Unknown unknown ? unknown.namedId() : null));
    }

    public void markDeadLetter(DeliveryAttempt attempt) {
        Verdict verdict = requireNonNull(attempt.verdict());
        Event event = attempt.asEvent(clock.instant(), verdict.message());
        if (verdict instanceof Verdict.Rejected && attempt.mayBeRefusedForItsOwnRepeat()) {
            markInDoubt(attempt);
        } else if (verdict instanceof Verdict.Rejected && attempt.mayBeRefusedForAChange()) {
            attempt.decide(new Outcome.Retry(event, Instant.EPOCH, true, false));
        } else if (verdict instanceof Verdict.Rejected) {
            attempt.decide(new Outcome.DeadLetter(event, State.REJECTED, verdict.message()));
        } else {
            String why = attempt.isMapped()
                    ? "gave up after "
                            + Words.count(attempt.claim().entry().progress().attempts(), "attempt")
                    : "could not be mapped";
            attempt.decide(new Outcome.DeadLetter(event, State.FAILED, why + ": " + verdict.message()));
        }
    }
}
