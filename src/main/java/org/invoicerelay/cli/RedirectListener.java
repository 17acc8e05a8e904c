package org.invoicerelay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import org.invoicerelay.delivery.Consent;
import org.invoicerelay.settings.Proxies;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Waits for the address that a consent page sends the browser to: on loopback, or pasted into the terminal. */
final class RedirectListener implements AutoCloseable {
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

    private final Consent consent;
    private final Terminal terminal;
    private final CompletableFuture<String> answer = new CompletableFuture<>();
    private final @Nullable HttpServer server;

    RedirectListener(Consent consent, URI redirect, Terminal terminal) {
        this.consent = consent;
        this.terminal = terminal;
        this.server =
                redirect.getScheme().equals("http") && Proxies.isLoopback(redirect.getHost()) ? listen(redirect) : null;
    }

    private @Nullable HttpServer listen(URI redirect) {
        int port = redirect.getPort() < 0 ? 80 : redirect.getPort();
        try {
            HttpServer listening = HttpServer.create(new InetSocketAddress(redirect.getHost(), port), 0);
            listening.createContext("/", this::receive);
            listening.start();
            return listening;
        } catch (IOException e) {
            terminal.note("Port " + port + " is not free, so you will have to paste the address.");
            return null;
        }
    }

    private void receive(HttpExchange exchange) throws IOException {
        String address = exchange.getRequestURI().toString();
        boolean expected = consent.isAnsweredBy(address);
        byte[] page = (expected
                        ? "You can close this page. The terminal shows the result."
                        : "This is not the answer that account connect is waiting for.")
                .getBytes(UTF_8);
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(expected ? 200 : 400, page.length);
            exchange.getResponseBody().write(page);
        }
        if (expected) {
            answer.complete(address);
        }
    }

    String await(InputStream typed) {
        Thread reader = new Thread(() -> read(typed), "pasted-address");
        reader.setDaemon(true);
        reader.start();
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        while (!answer.isDone()) {
            if (terminal.stop().await(Duration.ofMillis(50))
                    || System.nanoTime() - deadline > 0
                    || (server == null && !reader.isAlive() && !answer.isDone())) {
                throw new Refusal("no answer came from the consent page, so nothing has changed");
            }
        }
        return answer.join();
    }

    private void read(InputStream typed) {
        Scanner lines = new Scanner(typed, UTF_8);
        while (!answer.isDone() && lines.hasNextLine()) {
            String line = lines.nextLine();
            if (consent.isAnsweredBy(line)) {
                answer.complete(line);
            } else if (!line.isBlank()) {
                terminal.note(
                        "That is not the answer to the address above. Paste the whole address that the browser shows after you allow access.");
            }
        }
    }

    @Override
    public void close() {
        if (server != null) {
            server.stop(0);
        }
    }
}
