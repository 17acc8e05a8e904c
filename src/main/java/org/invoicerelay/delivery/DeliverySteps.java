package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.component.http.HttpMethods;
import org.apache.camel.processor.errorhandler.RedeliveryPolicy;
import org.apache.camel.support.CamelContextHelper;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Words;

/** The steps that deliver.yaml, call.yaml and outcomes.yaml name. */
public final class DeliverySteps {
    private final Clock clock;

    public DeliverySteps(Clock clock) {
        this.clock = clock;
    }

    public Map<String, Processor> byName() {
        return Map.of(
                "mapDocument", DeliverySteps::mapDocument,
                "authorise", DeliverySteps::authorise,
                "judge", this::judge,
                "judgeFailure", DeliverySteps::judgeFailure,
                "requireAnswer", RouteInquiry::requireAnswer,
                "markDelivered", this::markDelivered,
                "scheduleRetry", this::scheduleRetry,
                "markInDoubt", this::markInDoubt,
                "markDeadLetter", this::markDeadLetter);
    }

    private static void mapDocument(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        Account account = parcel.channel().account();
        Document document = parcel.claim().document();
        Call call = new Call(
                parcel.channel(),
                account.operationOf(document),
                Request.of(account, document, parcel.claim().entry().linkedIds()));
        parcel.mapped(call);
        call.attachTo(exchange);
    }

    private static void authorise(Exchange exchange) {
        Call call = Call.of(exchange);
        Account account = call.channel().account();
        Request request = call.request();
        Message message = exchange.getMessage();
        message.getHeaders().keySet().removeIf(name -> !name.startsWith("CamelRedeliver"));
        // Given as text, it would send Camel through all of its type converters for every request.
        message.setHeader(Exchange.HTTP_METHOD, HttpMethods.valueOf(request.method()));
        String[] pathAndQuery = request.path().split("\\?", 2);
        message.setHeader(Exchange.HTTP_PATH, pathAndQuery[0]);
        if (pathAndQuery.length > 1) {
            message.setHeader(Exchange.HTTP_RAW_QUERY, pathAndQuery[1]);
        }
        message.setHeader("Accept", "application/json");
        String key = account.apiKey().reveal();
        account.processor().credentials(key).forEach(message::setHeader);
        JsonNode body = request.body();
        message.setBody(body == null ? null : account.processor().signed(body, key));
    }

    private void judge(Exchange exchange) throws IOException {
        Call call = Call.of(exchange);
        Account account = call.channel().account();
        Message message = exchange.getMessage();
        byte[] body =
                message.getBody() instanceof InputStream stream ? stream.readAllBytes() : message.getBody(byte[].class);
        int status = Exchanges.httpStatus(exchange);
        String text = body == null ? "" : new String(body, UTF_8);
        text = text.startsWith("\ufeff") ? text.substring(1) : text;
        boolean isCredential = status / 100 == 2
                && (call.operation().kind() == Operation.Kind.TOKEN
                        || call.operation().kind() == Operation.Kind.TOKEN_CHANGE);
        Reply reply = Reply.of(
                status,
                isCredential ? text : account.apiKey().scrub(text),
                RetryAfter.parse(
                        message.getHeader(RetryAfter.HEADER, String.class),
                        message.getHeader(RetryAfter.SERVER_TIME, String.class),
                        clock.instant()));
        Parcel parcel = Parcel.in(exchange);
        Instant serverTime =
                parcel == null ? RetryAfter.date(message.getHeader(RetryAfter.SERVER_TIME, String.class)) : null;
        if (serverTime != null) {
            call.channel().clockIsAhead(Duration.between(clock.instant(), serverTime));
        }
        message.getHeaders().keySet().removeIf(name -> !name.startsWith("CamelRedeliver"));
        message.setBody(null);
        Verdict verdict = account.processor().judge(account, call.operation(), reply);
        call.answered(reply, verdict);
        if (verdict instanceof Verdict.NotTaken notTaken && notTaken.throttled()) {
            call.channel().pacer().slowDown();
        } else if (verdict instanceof Verdict.Accepted) {
            call.channel().pacer().speedUp();
        }
        if (parcel != null) {
            parcel.judged(verdict, message);
        }
    }

    /** Judges by what is known of the request, not by the exception's words. */
    private static void judgeFailure(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        Throwable failure = Exchanges.failure(exchange);
        String cause = parcel.channel().account().apiKey().scrub(Words.oneLine(Words.cause(failure)));
        exchange.getMessage().getHeaders().clear();
        exchange.getMessage().setBody(null);
        boolean surelyUnsent = failure instanceof NotSent || !parcel.isMapped();
        parcel.judged(
                surelyUnsent ? new Verdict.NotTaken(cause, null, false) : new Verdict.Unknown(cause),
                exchange.getMessage());
    }

    private void markDelivered(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        Remote remote = ((Verdict.Accepted) requireNonNull(parcel.verdict())).remote();
        String note = requireNonNull(parcel.verdict()).message();
        String warning = remote.totalWarning(parcel.claim().entry().total());
        Identity identity = parcel.claim().entry().identity();
        if (!warning.isEmpty()
                && identity.bills()
                && parcel.channel().account().limits().pausesOnMismatch()) {
            parcel.holdAccountFor("a mismatch on " + Words.quote(identity.reference()) + " (" + warning
                    + "); after a look, run: account resume " + identity.account());
        }
        parcel.decide(new Outcome.Delivered(
                parcel.attempt(
                        clock.instant(), note.isEmpty() || warning.isEmpty() ? note + warning : note + "; " + warning),
                remote));
    }

    private void scheduleRetry(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        Verdict verdict = requireNonNull(parcel.verdict());
        RedeliveryPolicy backOff =
                CamelContextHelper.mandatoryLookup(exchange.getContext(), "backOff", RedeliveryPolicy.class);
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

    private void markInDoubt(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        parcel.decide(new Outcome.InDoubt(
                parcel.attempt(clock.instant(), requireNonNull(parcel.verdict()).message()),
                parcel.canBeLookedUp(),
                parcel.counts(),
                parcel.verdict() instanceof Verdict.Unknown unknown ? unknown.namedId() : null));
    }

    private void markDeadLetter(Exchange exchange) {
        Parcel parcel = Parcel.of(exchange);
        Verdict verdict = requireNonNull(parcel.verdict());
        Event attempt = parcel.attempt(clock.instant(), verdict.message());
        if (verdict instanceof Verdict.Rejected) {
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
