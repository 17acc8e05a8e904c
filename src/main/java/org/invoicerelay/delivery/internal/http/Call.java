package org.invoicerelay.delivery.internal.http;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.support.Exchanges;
import org.jspecify.annotations.Nullable;

/** One request on its way through the call route, and what came of it. */
public final class Call {
    private static final String PROPERTY = "call";

    private final Channel channel;
    private final Operation operation;
    private final Request request;
    private final Map<String, String> headers = new HashMap<>();
    private @Nullable String key;
    private @Nullable Reply reply;
    private @Nullable Verdict verdict;
    private boolean tooLarge;

    public Call(Channel channel, Operation operation, Request request) {
        this.channel = channel;
        this.operation = operation;
        this.request = request;
    }

    public static Call of(Exchange exchange) {
        return Exchanges.property(exchange, PROPERTY, Call.class);
    }

    public static Optional<Call> in(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof Call call ? Optional.of(call) : Optional.empty();
    }

    public void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    public Channel channel() {
        return channel;
    }

    public Operation operation() {
        return operation;
    }

    public Request request() {
        return request;
    }

    /** Those that are this call's own. */
    public Map<String, String> headers() {
        return headers;
    }

    /** Adds an idempotency key, if the step takes it in a header. */
    public void carryKey(Steps.Step step, String idempotencyKey) {
        step.declared()
                .idempotency()
                .map(CallPart.Idempotency::header)
                .filter(header -> !header.isEmpty())
                .ifPresent(header -> headers.put(header, idempotencyKey));
    }

    public void showed(String credential) {
        key = credential;
    }

    public @Nullable String key() {
        return key;
    }

    public @Nullable Reply reply() {
        return reply;
    }

    /** Whether its last reply was too large to be read. */
    public boolean wasTooLarge() {
        return tooLarge;
    }

    public void heard(RawReply raw) {
        tooLarge = raw.tooLarge();
    }

    public @Nullable Verdict verdict() {
        return verdict;
    }

    public void answered(@Nullable Reply answer, Verdict judged) {
        this.reply = answer;
        this.verdict = judged;
    }
}
