package org.invoicerelay.delivery.internal.dispatch;

import org.invoicerelay.delivery.internal.http.Call;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.delivery.Channel;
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

    private final List<Parcel> parcels;
    private final Channel channel;
    private final Steps.Step step;
    private final SharedCall shared;
    private final CallSharing sharing;
    private final Clock clock;
    private @Nullable Call call;
    private @Nullable Verdict verdict;

    SharedDelivery(List<Parcel> parcels, CallSharing sharing, Clock clock) {
        Parcel first = parcels.get(0);
        this.parcels = parcels;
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
        return parcels.stream().map(Parcel::request).toList();
    }

    /** The call is never repeated, so its key is its own. */
    private void join(Exchange exchange) {
        String key = UUID.randomUUID().toString();
        call = new Call(channel, shared.operation(), step.withKey(shared.join(requests()), key));
        call.carryKey(step, key);
        call.attachTo(exchange);
    }

    private String causeOf(Throwable failure) {
        return channel.keyring().scrub(Words.oneLine(Words.cause(failure)));
    }

    private void judgeFailure(Throwable failure) {
        String cause = causeOf(failure);
        if (failure instanceof NotSent unsent) {
            verdict = unsent.verdict(cause);
        } else {
            verdict = call == null ? new Verdict.Rejected(cause) : new Verdict.Unknown(cause);
        }
    }

    /** Gives each document its own reply and verdict, and returns those whose ending the route is to choose. */
    private List<Parcel> divide() {
        Reply reply = call == null ? null : call.reply();
        Verdict whole = call == null || reply == null ? requireNonNull(verdict) : requireNonNull(call.verdict());
        List<Optional<Reply>> parts = List.of();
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

        for (int i = 0; i < parcels.size(); i++) {
            Parcel parcel = parcels.get(i);
            Call own = new Call(channel, step.call(), parcel.request());
            parcel.goesAs(own);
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
                sharing.sendAlone(parcel.claim().entry());
            }
        }
        if (refused && didNothing) {
            parcels.forEach(this::tryAgainAlone);
            verdict = null;
            return List.of();
        }
        // A call in which every part failed says nothing good about the account.
        if (whole instanceof Verdict.Accepted
                && parcels.stream()
                        .map(SharedDelivery::verdictOn)
                        .allMatch(own -> own instanceof Verdict.Unknown || own instanceof Verdict.NotTaken)) {
            verdict = verdictOn(parcels.get(0));
        }
        return parcels.stream().filter(parcel -> !parcel.isWithheld()).toList();
    }

    private static Verdict verdictOn(Parcel parcel) {
        return requireNonNull(requireNonNull(parcel.call()).verdict());
    }

    private static Verdict withoutBlame(boolean didNothing, Verdict whole, @Nullable Reply reply) {
        String words = "a call that it shared was refused" + " ("
                + (reply == null ? whole.message() : "HTTP " + reply.status()) + ")";
        return didNothing
                ? new Verdict.NotTaken(words + ", so it goes alone", null, false)
                : new Verdict.Unknown(words + ", perhaps only in part");
    }

    /** At once and in its old place in the queue, for a provider that needs them in order. */
    private void tryAgainAlone(Parcel parcel) {
        Verdict own = verdictOn(parcel);
        parcel.judged(own);
        parcel.decide(new Outcome.Retry(parcel.attempt(clock.instant(), own.message()), Instant.EPOCH, false, false));
    }

    private static void judgeOwnPart(Exchange exchange) {
        Parcel parcel = requireNonNull(exchange.getMessage().getBody(Parcel.class));
        parcel.attachTo(exchange);
        parcel.judged(verdictOn(parcel), exchange.getMessage());
    }

    /** Those that are to be tried again are all due at the same moment, so that they keep their order and can share a call again. */
    List<Outbox.Finished> outcomes(Instant now) {
        List<Outcome> outcomes =
                parcels.stream().map(parcel -> parcel.outcome(now)).toList();
        Instant dueAt = outcomes.stream()
                .map(outcome -> outcome instanceof Outcome.Retry retry ? retry.dueAt() : Instant.EPOCH)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return IntStream.range(0, parcels.size())
                .mapToObj(i -> new Outbox.Finished(
                        parcels.get(i).claim().entry(),
                        outcomes.get(i) instanceof Outcome.Retry retry
                                ? new Outcome.Retry(retry.attempt(), dueAt, retry.counted(), retry.unsure())
                                : outcomes.get(i)))
                .toList();
    }
}
