package org.invoicerelay.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Replies;

/** Stands before a server on loopback, and by seeded chance loses a request, or its reply once the server has answered. */
public final class LossyProxy implements HttpHandler {
    public final AtomicInteger requests = new AtomicInteger();
    public final AtomicInteger writes = new AtomicInteger();
    public final AtomicInteger lostRequests = new AtomicInteger();
    public final AtomicInteger lostReplies = new AtomicInteger();

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Random random = new Random(1);
    private final URI server;
    private volatile double requestLoss;
    private volatile double replyLoss;

    public LossyProxy(URI server) {
        this.server = server;
    }

    public void lose(double ofRequests, double ofReplies) {
        requestLoss = ofRequests;
        replyLoss = ofReplies;
    }

    @Override
    public void handle(HttpExchange http) throws IOException {
        try (http) {
            byte[] body = http.getRequestBody().readAllBytes();
            requests.incrementAndGet();
            writes.addAndGet(new String(body, UTF_8).contains("search_read") ? 0 : 1);
            double chance = random.nextDouble();
            if (chance < requestLoss) {
                lostRequests.incrementAndGet();
                return;
            }
            HttpRequest.Builder request =
                    HttpRequest.newBuilder(server).POST(HttpRequest.BodyPublishers.ofByteArray(body));
            Stream.of("Authorization", "Content-Type", "Accept")
                    .forEach(name ->
                            request.header(name, http.getRequestHeaders().getFirst(name)));
            HttpResponse<String> reply = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                    .join();
            if (chance < requestLoss + replyLoss) {
                lostReplies.incrementAndGet();
                return;
            }
            Replies.send(
                    http, new Answer(reply.statusCode(), reply.body(), Map.of("Content-Type", "application/json")));
        }
    }
}
