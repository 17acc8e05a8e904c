package org.invoicerelay.delivery;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.support.Exchanges;
import org.jspecify.annotations.Nullable;

/** One request on its way through the call route, and what came of it. */
final class Call {
    private static final String PROPERTY = "call";

    private final Channel channel;
    private final Operation operation;
    private final Request request;
    private final Map<String, String> headers = new HashMap<>();
    private @Nullable String key;
    private @Nullable Reply reply;
    private @Nullable Verdict verdict;

    Call(Channel channel, Operation operation, Request request) {
        this.channel = channel;
        this.operation = operation;
        this.request = request;
    }

    static Call of(Exchange exchange) {
        return Exchanges.property(exchange, PROPERTY, Call.class);
    }

    static Optional<Call> in(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof Call call ? Optional.of(call) : Optional.empty();
    }

    void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    Channel channel() {
        return channel;
    }

    Operation operation() {
        return operation;
    }

    Request request() {
        return request;
    }

    /** Those that are this call's own. */
    Map<String, String> headers() {
        return headers;
    }

    /** Adds an idempotency key, if the step takes it in a header. */
    void carryKey(Steps.Step step, String idempotencyKey) {
        step.declared()
                .idempotency()
                .map(CallPart.Idempotency::header)
                .filter(header -> !header.isEmpty())
                .ifPresent(header -> headers.put(header, idempotencyKey));
    }

    void showed(String credential) {
        key = credential;
    }

    @Nullable
    String key() {
        return key;
    }

    @Nullable
    Reply reply() {
        return reply;
    }

    @Nullable
    Verdict verdict() {
        return verdict;
    }

    void answered(@Nullable Reply answer, Verdict judged) {
        this.reply = answer;
        this.verdict = judged;
    }
}
