package org.invoicerelay.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Queue;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.component.mock.MockEndpoint;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Replies;
import org.invoicerelay.support.Json;

/**
 * Shows each request that arrives over loopback to a mock endpoint, and answers as the test has scripted.
 *
 * @param invoiceReplies for the next writes of an invoice, in order
 */
record MockProvider(
        CamelContext camel, String mock, Queue<Processor> invoiceReplies, Function<Incoming, Answer> unscripted)
        implements HttpHandler {
    static final String ANSWER = "scriptedAnswer";
    static final String LOST = "scriptedLoss";

    @Override
    public void handle(HttpExchange http) throws IOException {
        try (http) {
            String text = new String(http.getRequestBody().readAllBytes(), UTF_8);
            Incoming request = Incoming.of(http, text);
            MockEndpoint endpoint = camel.getEndpoint(mock, MockEndpoint.class);
            Exchange exchange = endpoint.createExchange();
            Message message = exchange.getMessage();
            http.getRequestHeaders().forEach((name, values) -> message.setHeader(name, String.join(", ", values)));
            boolean writesInvoice = message.removeHeader(InvoiceWrites.HEADER) != null;
            message.setHeader(Exchange.HTTP_METHOD, request.method());
            message.setHeader(Exchange.HTTP_PATH, "/" + String.join("/", request.path()));
            message.setHeader(Exchange.HTTP_QUERY, http.getRequestURI().getQuery());
            message.setBody(
                    request.body().isMissingNode() ? text : Json.MAPPER.convertValue(request.body(), Object.class));
            try {
                endpoint.createProducer().process(exchange);
                Processor next = writesInvoice ? invoiceReplies.poll() : null;
                if (next != null) {
                    next.process(exchange);
                }
            } catch (Exception e) {
                throw new IOException(e);
            }
            Answer answer =
                    exchange.getProperty(ANSWER) instanceof Answer scripted ? scripted : unscripted.apply(request);
            if (exchange.getProperty(LOST) == null) {
                Replies.send(http, answer);
            }
        }
    }
}
