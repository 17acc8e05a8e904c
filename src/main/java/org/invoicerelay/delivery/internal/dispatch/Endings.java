package org.invoicerelay.delivery.internal.dispatch;

import org.invoicerelay.delivery.internal.http.Health;
import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.processor.errorhandler.RedeliveryPolicy;
import org.apache.camel.support.CamelContextHelper;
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

/** The four ways in which an attempt ends. */
public record Endings(Clock clock) {
    /** For a route that failed or stopped before it chose: the ending that the packed routes give this verdict. */
    public void follow(Verdict verdict, Parcel parcel, CamelContext camel) {
        boolean unknown = verdict instanceof Verdict.Unknown;
        if (verdict instanceof Verdict.Accepted) {
            markDelivered(parcel);
        } else if (verdict instanceof Verdict.Rejected || !parcel.isMapped()) {
            markDeadLetter(parcel);
        } else if (parcel.hasAttemptsLeft() && (!unknown || parcel.isRepeatHarmless())) {
            scheduleRetry(parcel, camel);
        } else if (unknown) {
            markInDoubt(parcel);
        } else {
            markDeadLetter(parcel);
        }
    }

    public void markDelivered(Parcel parcel) {
        Remote reply = ((Verdict.Accepted) requireNonNull(parcel.verdict())).remote();
        CallState calls = parcel.claim().entry().calls();
        Optional<CallState> more = parcel.steps().afterReply(calls, reply);
        if (more.isPresent()) {
            parcel.decide(new Outcome.Advanced(
                    parcel.attempt(
                            clock.instant(),
                            "the step " + Words.quote(parcel.steps().next(calls).name()) + " is done"),
                    more.get()));
            return;
        }
        Remote remote = parcel.steps().result(calls, reply);
        String note = requireNonNull(parcel.verdict()).message();
        String warning = remote.totalWarning(parcel.claim().entry().total());
        Identity identity = parcel.claim().entry().identity();
        if (!warning.isEmpty()
                && parcel.claim().entry().hasOwnAmount()
                && parcel.channel().account().limits().pausesOnMismatch()) {
            parcel.holdAccountFor(UserMessage.of(
                    "a mismatch on " + Words.quote(identity.reference()) + " (" + warning + "); after a look, ",
                    Phrase.RESUME_ACCOUNT.with(identity.account())));
        }
        parcel.decide(new Outcome.Delivered(
                parcel.attempt(
                        clock.instant(), note.isEmpty() || warning.isEmpty() ? note + warning : note + "; " + warning),
                remote));
    }

    public void scheduleRetry(Parcel parcel, CamelContext camel) {
        Verdict verdict = requireNonNull(parcel.verdict());
        RedeliveryPolicy backOff =
                CamelContextHelper.mandatoryLookup(camel, RouteNames.in(camel).of("backOff"), RedeliveryPolicy.class);
        long millis = 0;
        for (int attempt = 0;
                parcel.counts() && attempt <= parcel.claim().entry().progress().tries();
                attempt++) {
            millis = backOff.calculateRedeliveryDelay(millis, attempt + 1);
        }
        if (verdict instanceof Verdict.NotTaken notTaken && notTaken.retryAfter() != null) {
            millis = Math.max(millis, Health.bounded(notTaken.retryAfter()).toMillis());
        }
        Instant now = clock.instant();
        parcel.decide(new Outcome.Retry(
                parcel.attempt(now, verdict.message()),
                now.plusMillis(millis),
                parcel.counts(),
                verdict instanceof Verdict.Unknown));
    }

    public void markInDoubt(Parcel parcel) {
        if (parcel.onlyReads()) {
            markDeadLetter(parcel);
            return;
        }

        parcel.decide(new Outcome.InDoubt(
                parcel.attempt(
                        clock.instant(),
                        parcel.claim().entry().calls().describe()
                                + requireNonNull(parcel.verdict()).message()),
                parcel.canBeLookedUp(),
                parcel.counts(),
                parcel.verdict() instanceof Verdict.Unknown unknown ? unknown.namedId() : null));
    }

    public void markDeadLetter(Parcel parcel) {
        Verdict verdict = requireNonNull(parcel.verdict());
        Event attempt = parcel.attempt(clock.instant(), verdict.message());
        if (verdict instanceof Verdict.Rejected && parcel.mayBeRefusedForItsOwnRepeat()) {
            markInDoubt(parcel);
        } else if (verdict instanceof Verdict.Rejected) {
            parcel.decide(new Outcome.DeadLetter(attempt, State.REJECTED, verdict.message()));
        } else {
            String why = parcel.isMapped()
                    ? "gave up after "
                            + Words.count(parcel.claim().entry().progress().attempts(), "attempt")
                    : "could not be mapped";
            parcel.decide(new Outcome.DeadLetter(attempt, State.FAILED, why + ": " + verdict.message()));
        }
    }
}
