package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.delivery.internal.http.Call;
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.SharedCall;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Several claimed documents on their way through deliver-together.yaml, with the steps that it names. */
public final class SharedDelivery {
    private static final String PROPERTY = "sharedDelivery";

    private final List<DeliveryAttempt> attempts;
    private final Channel channel;
    private final Steps.Step step;
    private final SharedCall shared;
    private final CallSharing sharing;
    private final Clock clock;
    private @Nullable Call call;
    private @Nullable Verdict verdict;

    SharedDelivery(List<DeliveryAttempt> attempts, CallSharing sharing, Clock clock) {
        DeliveryAttempt first = attempts.get(0);
        this.attempts = attempts;
        this.channel = first.channel();
        this.step = first.steps().next(first.claim().entry().calls());
        this.shared = new SharedCall(channel.account(), step);
        this.sharing = sharing;
        this.clock = clock;
    }

    public static Map<String, Processor> steps() {
        return Map.of(
                "joinRequests", exchange -> of(exchange).join(exchange),
                "judgeSharedFailure", exchange -> of(exchange).judgeFailure(Exchanges.failure(exchange)),
                "divideReply",
                        exchange -> exchange.getMessage().setBody(of(exchange).divide()),
                "judgeOwnPart", SharedDelivery::judgeOwnPart);
    }

    private static SharedDelivery of(Exchange exchange) {
        return Exchanges.property(exchange, PROPERTY, SharedDelivery.class);
    }

    void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    /** On the call as a whole; null if it has none. */
    @Nullable
    Verdict verdict() {
        return verdict;
    }

    private List<Request> requests() {
        return attempts.stream().map(DeliveryAttempt::request).toList();
    }

    /** The call is never repeated, so its key is its own. */
    private void join(Exchange exchange) {
        String key = UUID.randomUUID().toString();
        call = new Call(channel, shared.operation(), step.withKey(shared.join(requests()), key));
        call.carryKey(step, key);
        call.attachTo(exchange);
    }

    private String causeOf(Throwable failure) {
        return channel.credentials().scrub(Words.oneLine(Words.cause(failure)));
    }

    private void judgeFailure(Throwable failure) {
        String cause = causeOf(failure);
        if (failure instanceof NotSent unsent) {
            verdict = unsent.verdict(cause);
        } else {
            verdict = call == null ? new Verdict.Rejected(cause) : new Verdict.Unknown(cause);
        }
    }

    /** Gives each document its own reply and verdict, and returns those whose outcome the route is to choose. */
    private List<DeliveryAttempt> divide() {
        Reply reply = call == null ? null : call.reply();
        Verdict whole = call == null || reply == null ? requireNonNull(verdict) : requireNonNull(call.verdict());
        List<Optional<Reply>> parts = List.of();
        if (call != null && call.wasTooLarge()) {
            sharing.halve(attempts.size());
        }
        if (whole instanceof Verdict.Accepted) {
            try {
                parts = shared.divide(requests(), requireNonNull(reply));
            } catch (RuntimeException e) {
                whole = new Verdict.Unknown("the reply to a shared call could not be divided: " + causeOf(e));
            }
        }
        verdict = whole;
        boolean refused = whole instanceof Verdict.Rejected
                || (whole instanceof Verdict.AccountRefused refusal && refusal.mayBeTheRows());
        boolean didNothing = call == null || shared.isAtomic() || whole instanceof Verdict.AccountRefused;

        for (int i = 0; i < attempts.size(); i++) {
            DeliveryAttempt attempt = attempts.get(i);
            Call own = new Call(channel, step.call(), attempt.request());
            attempt.goesAs(own);
            if (whole instanceof Verdict.Accepted) {
                Reply part = parts.get(i).orElse(null);
                own.answered(
                        part,
                        part == null
                                ? new Verdict.Unknown("the reply to a shared call leaves it out")
                                : channel.account().processor().judge(channel.account(), step.call(), part));
            } else {
                // The reply may quote the other documents, which an erasure would not find in this one's history.
                own.answered(
                        reply == null ? null : Reply.of(reply.status(), "", null),
                        refused ? withoutBlame(didNothing, whole, reply) : whole);
            }
            if (refused || (own.verdict() instanceof Verdict.AccountRefused && whole instanceof Verdict.Accepted)) {
                sharing.sendAlone(attempt.claim().entry());
            }
        }
        if (refused && didNothing) {
            attempts.forEach(this::tryAgainAlone);
            verdict = null;
            return List.of();
        }
        // A call in which every part failed says nothing good about the account.
        if (whole instanceof Verdict.Accepted
                && attempts.stream()
                        .map(SharedDelivery::verdictOn)
                        .allMatch(own -> own instanceof Verdict.Unknown || own instanceof Verdict.NotTaken)) {
            verdict = verdictOn(attempts.get(0));
        }
        return attempts.stream().filter(attempt -> !attempt.isWithheld()).toList();
    }

    private static Verdict verdictOn(DeliveryAttempt attempt) {
        return requireNonNull(requireNonNull(attempt.call()).verdict());
    }

    private static Verdict withoutBlame(boolean didNothing, Verdict whole, @Nullable Reply reply) {
        String words = "a call that it shared was refused" + " ("
                + (reply == null ? whole.message() : "HTTP " + reply.status()) + ")";
        return didNothing
                ? new Verdict.NotTaken(words + ", so it goes alone", null, false)
                : new Verdict.Unknown(words + ", perhaps only in part");
    }

    /** At once and in its old place in the queue, for a provider that needs them in order. */
    private void tryAgainAlone(DeliveryAttempt attempt) {
        Verdict own = verdictOn(attempt);
        attempt.judged(own);
        attempt.decide(new Outcome.Retry(attempt.asEvent(clock.instant(), own.message()), Instant.EPOCH, false, false));
    }

    private static void judgeOwnPart(Exchange exchange) {
        DeliveryAttempt attempt = requireNonNull(exchange.getMessage().getBody(DeliveryAttempt.class));
        attempt.attachTo(exchange);
        attempt.judged(verdictOn(attempt), exchange.getMessage());
    }

    /** Those that are to be tried again are all due at the same moment, so that they keep their order and can share a call again. */
    List<Outbox.Finished> outcomes(Instant now) {
        List<Outcome> outcomes =
                attempts.stream().map(attempt -> attempt.outcome(now)).toList();
        Instant dueAt = outcomes.stream()
                .map(outcome -> outcome instanceof Outcome.Retry retry ? retry.dueAt() : Instant.EPOCH)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return IntStream.range(0, attempts.size())
                .mapToObj(i -> new Outbox.Finished(
                        attempts.get(i).claim().entry(),
                        outcomes.get(i) instanceof Outcome.Retry retry
                                ? new Outcome.Retry(retry.attempt(), dueAt, retry.counted(), retry.unsure())
                                : outcomes.get(i)))
                .toList();
    }
}
