package org.invoicerelay.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.results.internal.Concern;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;

/** The steps of the notify route. A notification is repeated until it is acknowledged with a 2xx. */
public final class Notifications {
    private static final String PROPERTY = "notification";
    private static final Duration FORGET_AFTER = Duration.ofDays(1);
    private static final Duration WAIT_AFTER_FAILURE = Duration.ofSeconds(15);

    private static final int CONCERNS_SHOWN = 20;

    private final Ledger ledger;
    private final Supplier<List<Concern>> concerns;
    private final URI url;
    private final Clock clock;
    private volatile Instant failedAt = Instant.EPOCH;

    /** @param sent records that it was acknowledged */
    public record Notification(ObjectNode body, Runnable sent) {}

    public Notifications(Ledger ledger, Supplier<List<Concern>> concerns, URI url, Clock clock) {
        this.concerns = concerns;
        this.ledger = ledger;
        this.url = url;
        this.clock = clock;
    }

    public List<Notification> due() {
        List<Notification> due = new ArrayList<>();
        if (!Moments.hasPassed(WAIT_AFTER_FAILURE, failedAt, clock.instant())) {
            return due;
        }
        for (Batch batch : ledger.batches().unannounced(clock.instant().minus(FORGET_AFTER))) {
            Tally tally = ledger.batches().tally(batch.id());
            ObjectNode body =
                    Json.object().put("event", "batch_finished").put("text", batch.name() + ": " + tally.describe());
            due.add(new Notification(
                    body.set("summary", ResultRow.summary(ledger, batch, tally)),
                    () -> ledger.batches().markAnnounced(batch.id())));
        }
        Map<String, String> lines = new HashMap<>();
        concerns.get().forEach(concern -> lines.put(concern.key(), concern.describe()));
        Set<String> fresh = ledger.conditions().unnotified(lines.keySet());
        if (!fresh.isEmpty()) {
            List<String> texts = fresh.stream()
                    .sorted()
                    .limit(CONCERNS_SHOWN)
                    .map(lines::get)
                    .toList();
            ObjectNode body = Json.object()
                    .put("event", "attention_needed")
                    .put("text", String.join("\n", texts))
                    .put("count", fresh.size());
            due.add(new Notification(body, () -> ledger.conditions().markNotified(fresh)));
        }
        return due;
    }

    /** The address goes in a header, not in the endpoint's URI, because it often holds a secret. */
    public void address(Exchange exchange) {
        Message message = exchange.getMessage();
        Notification notification = Exchanges.body(exchange, Notification.class);
        exchange.setProperty(PROPERTY, notification);
        failedAt = clock.instant();
        message.getHeaders().clear();
        message.setHeader(Exchange.HTTP_URI, url.toString());
        message.setHeader(Exchange.HTTP_METHOD, "POST");
        message.setHeader(Exchange.CONTENT_TYPE, "application/json");
        message.setBody(Json.write(notification.body()).getBytes(UTF_8));
    }

    public void acknowledge(Exchange exchange) throws IOException {
        int status = Exchanges.httpStatus(exchange);
        if (status / 100 != 2) {
            throw new IOException("the notification was answered with HTTP " + status);
        }
        Exchanges.property(exchange, PROPERTY, Notification.class).sent().run();
        failedAt = Instant.EPOCH;
    }
}
