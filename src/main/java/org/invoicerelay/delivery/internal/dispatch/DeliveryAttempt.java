package org.invoicerelay.delivery.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.internal.http.Call;
import org.invoicerelay.delivery.internal.http.RawReply;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.provider.internal.ShownInvoice;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** A claimed document on its way through the delivery route. It belongs to one thread, though another may map it ahead. */
public final class DeliveryAttempt {
    private static final String PROPERTY = "deliveryAttempt";
    private static final int LONGEST_KEPT_ERROR = 16_000;
    /** A wait of this length is about the account, so it does not count against the document. */
    private static final Duration WAIT_OF_A_QUOTA = Duration.ofHours(1);

    private final Channel channel;
    private final Stored claim;
    private final Role role;
    private @Nullable Mapped mapped;
    private @Nullable Call call;
    private @Nullable Verdict verdict;
    private @Nullable Outcome outcome;
    private @Nullable Instant leftAt;
    private @Nullable RawReply heard;
    private boolean withheld;
    private boolean answeredForAnother;
    private @Nullable Document document;
    private @Nullable UserMessage holdReason;

    enum Role {
        ORDINARY,
        /** Let through a pause to see whether the account works. Its failure is not held against it. */
        TRIAL,
        /** A trial after a read has succeeded, so the fault may well be the document's own. */
        PROBED_TRIAL
    }

    /** @param shown as the history keeps it */
    private record Mapped(Request request, String shown) {}

    DeliveryAttempt(Channel channel, Stored claim, Role role) {
        this.channel = channel;
        this.claim = claim;
        this.role = role;
    }

    public static @Nullable DeliveryAttempt in(Exchange exchange) {
        return (DeliveryAttempt) exchange.getProperty(PROPERTY);
    }

    public static DeliveryAttempt of(Exchange exchange) {
        return requireNonNull(in(exchange));
    }

    void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    public Channel channel() {
        return channel;
    }

    public Stored claim() {
        return claim;
    }

    public Steps steps() {
        return Steps.of(channel.account(), claim.entry().identity().operation())
                .linkedTo(claim.entry().linkedIds());
    }

    boolean isTrial() {
        return role != Role.ORDINARY;
    }

    public Request request() {
        return mapped().request;
    }

    boolean canBeMapped() {
        try {
            mapped();
            return true;
        } catch (RuntimeException e) {
            // It will fail again in its route, which then gives it an outcome.
            return false;
        }
    }

    /** Only once, since a template may give the time or a random id, and the history must show what was sent. */
    private synchronized Mapped mapped() {
        if (mapped == null) {
            Request request = IdempotencyPolicy.requestOf(channel.account(), claim.entry(), document());
            mapped = new Mapped(request, Json.write(request.toJson()));
        }
        return mapped;
    }

    private synchronized Document document() {
        document = document == null ? claim.document() : document;
        return document;
    }

    public void goesAs(Call call) {
        this.call = call;
    }

    public boolean isMapped() {
        return call != null;
    }

    void leaves(Instant now) {
        leftAt = now;
    }

    void hears(RawReply reply) {
        heard = reply;
    }

    public @Nullable RawReply heard() {
        return heard;
    }

    public @Nullable Call call() {
        return call;
    }

    void holdAccountFor(UserMessage reason) {
        holdReason = reason;
    }

    @Nullable
    UserMessage holdReason() {
        return holdReason;
    }

    void withhold() {
        withheld = true;
    }

    /** Copies from another attempt in the same call whether and when that call was sent. */
    void follow(DeliveryAttempt other) {
        withheld = other.withheld;
        leftAt = other.leftAt;
    }

    boolean isWithheld() {
        return withheld;
    }

    @Nullable
    Instant leftAt() {
        return leftAt;
    }

    /** Takes the verdict, and sets the headers on which the routes choose. */
    public void judged(Verdict given, Message message) {
        Verdict judged = judged(given);
        message.setHeader("verdict", judged.kind());
        if (!(judged instanceof Verdict.Accepted)) {
            message.setHeader("attemptsLeft", hasAttemptsLeft());
            message.setHeader("repeatIsHarmless", isRepeatHarmless());
        }
    }

    Verdict judged(Verdict given) {
        // A step that only reads has done nothing, whatever became of its reply.
        Verdict judged = given instanceof Verdict.Unknown && onlyReads()
                ? new Verdict.NotTaken(given.message(), null, false)
                : given;
        if (given instanceof Verdict.Accepted accepted
                && call != null
                && call.operation().creates()) {
            Optional<String> stranger =
                    new Readback(channel.account(), call.operation()).whyNotOurs(document(), accepted.remote());
            answeredForAnother = stranger.isPresent();
            judged = stranger.<Verdict>map(why -> new Verdict.Unknown(
                            "the reply shows " + accepted.remote().id() + ", but " + why))
                    .orElse(given);
        }
        this.verdict = judged;
        return judged;
    }

    boolean onlyReads() {
        return call != null && call.operation().kind() == Operation.Kind.READ;
    }

    boolean hasAttemptsLeft() {
        return !counts()
                || claim.entry().progress().tries() + 1
                        < channel.account().limits().maxAttempts();
    }

    boolean isRepeatHarmless() {
        if (call == null || answeredForAnother) {
            return false;
        }
        Steps.Step step = steps().next(claim.entry().calls());
        Reply reply = call.reply();
        // A repeat would only bring the same error back, so the provider must be asked what it did.
        boolean keyIsSpent = step.replaysErrors() && reply != null && reply.status() >= 500;
        return !keyIsSpent && IdempotencyPolicy.isHarmless(step, claim.entry());
    }

    public @Nullable Verdict verdict() {
        return verdict;
    }

    /** Whether this attempt counts towards max-attempts. */
    boolean counts() {
        boolean waitsLong = verdict instanceof Verdict.NotTaken notTaken
                && notTaken.retryAfter() != null
                && notTaken.retryAfter().compareTo(WAIT_OF_A_QUOTA) >= 0;
        return role != Role.TRIAL && !(verdict instanceof Verdict.AccountRefused) && !waitsLong;
    }

    /** A refusal of a repeat may be the first request's replayed error, or be about a number that the first has taken. */
    boolean mayBeRefusedForItsOwnRepeat() {
        return claim.entry().progress().unsure()
                && canBeLookedUp()
                && steps().next(claim.entry().calls()).replaysErrors();
    }

    /** What a later step relies on may have changed since it was read, so a first refusal does not leave the object unfinished. */
    boolean mayBeRefusedForAChange() {
        Entry entry = claim.entry();
        return entry.calls().made() != null
                && entry.progress().tries() == 0
                && !entry.progress().unsure()
                && !onlyReads()
                && steps().beforeReads(entry.calls()).isPresent();
    }

    /** The invoice that the reads so far have shown, if the next call creates a credit note for it. */
    Optional<ShownInvoice> targetIn(CallState next) {
        return claim.entry().effect() == Effect.CREDIT
                        && next.made() == null
                        && !steps().next(next).reads()
                ? ShownInvoice.in(
                        next.replies(),
                        new RecordComparison(
                                channel.account(),
                                document(),
                                steps().idsOf(claim.entry().linkedIds(), next)))
                : Optional.empty();
    }

    boolean canBeLookedUp() {
        return call != null && LookUp.of(channel.account(), call.operation()).isPresent();
    }

    Event asEvent(Instant now, String message) {
        Reply reply = call == null ? null : call.reply();
        return new Event(
                verdict == null ? Event.Kind.UNKNOWN : Coded.of(Event.Kind.class, verdict.kind()),
                requireNonNullElse(leftAt, now),
                now,
                null,
                call == null ? null : mapped().shown,
                reply == null ? null : reply.status(),
                reply == null
                        ? null
                        : verdict instanceof Verdict.Accepted
                                ? reply.text()
                                : Words.shorten(reply.text(), LONGEST_KEPT_ERROR),
                UserMessage.of(message));
    }

    /** Whatever a route makes of it, what the provider has accepted is done. */
    void decide(Outcome decided) {
        if (decided instanceof Outcome.Delivered
                || decided instanceof Outcome.Advanced
                || !(verdict instanceof Verdict.Accepted)) {
            this.outcome = decided;
        }
    }

    public boolean isDecided() {
        return outcome != null || withheld;
    }

    /** A route that ended without a verdict, as an edited one might, leaves a doubt: never a guess. */
    Outcome outcome(Instant now) {
        if (withheld) {
            return new Outcome.Withdrawn();
        }
        return outcome != null
                ? outcome
                : new Outcome.InDoubt(
                        asEvent(now, "the delivery route ended without a verdict"), canBeLookedUp(), true);
    }
}
