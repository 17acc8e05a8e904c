package org.invoicerelay.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Puts an answer on the wire, or spoils it as a fault says. Throwing makes the server drop the connection. */
public final class Replies {
    static final String REFUSAL = "This customer is blocked.";

    private static final Duration STALL = Duration.ofMinutes(2);

    private Replies() {}

    public static void send(HttpExchange exchange, Answer answer) throws IOException {
        byte[] body = answer.body().getBytes(UTF_8);
        answer.headers().forEach(exchange.getResponseHeaders()::set);
        exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
        try (OutputStream out = exchange.getResponseBody()) {
            if (body.length > 0) {
                out.write(body);
            }
        }
    }

    static void fail(HttpExchange exchange, Fault fault, StandIn standIn) throws IOException {
        send(
                exchange,
                switch (fault) {
                    case ERROR_BEFORE, ERROR_AFTER -> standIn.serverError();
                    case THROTTLE -> standIn.tooManyRequests(1);
                    case UNAVAILABLE -> Answer.html(503, "Down for maintenance").with("Retry-After", "1");
                    case REFUSE_KEY -> standIn.wrongKey();
                    case FORBID -> Answer.message(403, "This action is not allowed.");
                    case REJECT -> standIn.refusal(REFUSAL);
                    case HTML -> Answer.html(200, "Sign in to continue");
                    case REDIRECT ->
                        Answer.empty(302)
                                .with("Location", exchange.getRequestURI().getRawPath());
                    case FLOOD -> throw endless(exchange, 1 << 16, Duration.ZERO);
                    case TRICKLE -> throw endless(exchange, 1, Duration.ofMillis(100));
                    case STALL -> {
                        pause(STALL);
                        throw new IOException("stalled");
                    }
                    case DROP, LOSE_REPLY -> throw new IOException("dropped");
                });
    }

    /** Writes until the client hangs up. */
    private static IOException endless(HttpExchange exchange, int size, Duration between) {
        byte[] spaces = " ".repeat(size).getBytes(UTF_8);
        try {
            exchange.sendResponseHeaders(200, 0);
            while (true) {
                exchange.getResponseBody().write(spaces);
                exchange.getResponseBody().flush();
                pause(between);
            }
        } catch (IOException e) {
            return e;
        }
    }

    static void pause(Duration time) throws InterruptedIOException {
        try {
            TimeUnit.NANOSECONDS.sleep(time.toNanos());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
