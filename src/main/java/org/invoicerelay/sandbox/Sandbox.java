package org.invoicerelay.sandbox;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** An HTTP server on loopback with a stand-in under {@code /<type>}. Each key that starts with "sandbox" is an account. */
public final class Sandbox implements AutoCloseable {
    public static final String KEY = "sandbox-key";

    static {
        // Without these, the JDK's server adds 40 ms to each reply and closes connections that are in use.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.maxIdleConnections", "2000");
    }

    private final Map<String, StandIn> standIns = standIns();
    private final Map<String, Books> books = new ConcurrentHashMap<>();
    private final Script script = new Script();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile BiConsumer<String, Incoming> observer = (type, request) -> {};

    private Sandbox(int port) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1024);
        server.setExecutor(threads);
        standIns.forEach(
                (type, standIn) -> server.createContext("/" + type + "/", exchange -> handle(standIn, exchange)));
        server.createContext(
                "/_sandbox/", exchange -> Replies.send(exchange, new Controls(this).answer(Incoming.of(exchange))));
        server.createContext(
                "/pages/",
                exchange -> Replies.send(exchange, Answer.html(200, "A real provider would show the invoice here.")));
        server.start();
    }

    /** @param port 0 for any free one */
    public static Sandbox start(int port) {
        try {
            return new Sandbox(port);
        } catch (IOException | IllegalArgumentException e) {
            throw new Refusal("the sandbox cannot listen on port " + port + ": " + Words.cause(e), e);
        }
    }

    private static Map<String, StandIn> standIns() {
        Map<String, StandIn> found = new TreeMap<>();
        String folder = Sandbox.class.getPackageName().replace('.', '/') + "/";
        try {
            for (String file : Bundle.listOnClassPath(folder, "*/*StandIn.class")) {
                StandIn standIn = Class.forName(
                                (folder + file).replace(".class", "").replace('/', '.'))
                        .asSubclass(StandIn.class)
                        .getConstructor()
                        .newInstance();
                found.put(standIn.type(), standIn);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return found;
    }

    /** Entries for {@code relay.providers}, one for each stand-in, with more settings for all of them if given. */
    public static String accountsYaml(int port, String... more) {
        StringBuilder yaml = new StringBuilder();
        standIns().forEach((type, standIn) -> {
            yaml.append("    ").append(type).append(":\n");
            String address = "http://127.0.0.1:" + port + "/" + type;
            Stream.of(
                            List.of("base-url: " + address + standIn.basePath(), "api-key: " + KEY),
                            standIn.settings(address),
                            List.of(more))
                    .flatMap(List::stream)
                    .forEach(setting -> yaml.append("      ").append(setting).append('\n'));
        });
        return yaml.toString();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public Script script() {
        return script;
    }

    /** Is told of every request as it arrives. */
    public void observe(BiConsumer<String, Incoming> next) {
        observer = next;
    }

    public Books books(String type) {
        return books(type, KEY);
    }

    public Books books(String type, String key) {
        return books.computeIfAbsent(
                type + " " + key, name -> new Books(key, "http://127.0.0.1:" + port() + "/pages/" + type));
    }

    /** Has an invoice's customer pay it. False if there is no such invoice. */
    public boolean pay(String type, String key, String id) {
        Books account = books(type, key);
        synchronized (account) {
            Optional<ObjectNode> invoice = account.find("invoice", id);
            invoice.ifPresent(found -> requireNonNull(standIns.get(type)).pay(account.touch(found)));
            return invoice.isPresent();
        }
    }

    /** Empty if nobody else works at that type's stand-in. */
    public Optional<Colleague> colleague(String type, String key) {
        return Optional.ofNullable(standIns.get(type)).flatMap(standIn -> standIn.colleague(books(type, key)));
    }

    private void handle(StandIn standIn, HttpExchange exchange) throws IOException {
        Incoming request = Incoming.of(exchange);
        observer.accept(standIn.type(), request);
        script.dueBefore(standIn.type()).forEach(Runnable::run);
        Fault fault = script.faultFor(standIn, request);
        if (fault == Fault.REJECT && standIn.hasItems(request)) {
            Replies.send(exchange, workRefusingOne(standIn, request));
            return;
        }
        Answer answer = fault == null || fault.strikesAfterTheWork() ? work(standIn, request) : Answer.empty(500);
        if (fault == Fault.ERROR_BEFORE || fault == Fault.ERROR_AFTER) {
            Books account = booksOf(standIn, request);
            synchronized (account) {
                standIn.failed(request, account);
            }
        }
        Replies.pause(script.delay());
        if (fault == null) {
            Replies.send(exchange, answer);
        } else {
            Replies.fail(exchange, fault, standIn);
        }
    }

    /** Answers requests under {@code /<name>} by a handler of the caller's. */
    public void serve(String name, HttpHandler handler) {
        server.createContext("/" + name + "/", handler);
    }

    /** Empty if that type has no stand-in. */
    public Optional<Answer> answer(String type, Incoming request) {
        return Optional.ofNullable(standIns.get(type)).map(standIn -> work(standIn, request));
    }

    private Answer workRefusingOne(StandIn standIn, Incoming request) {
        Books account = booksOf(standIn, request);
        synchronized (account) {
            account.set(Items.REFUSAL, Replies.REFUSAL);
            Answer answer = work(standIn, request);
            account.set(Items.REFUSAL, "");
            return answer;
        }
    }

    private Answer work(StandIn standIn, Incoming request) {
        String key = standIn.keyOf(request);
        if (!key.startsWith("sandbox")) {
            return standIn.wrongKey();
        }
        Books account = booksOf(standIn, request);
        synchronized (account) {
            return key.equals(account.key()) ? standIn.answer(request, account) : standIn.wrongKey();
        }
    }

    /** A replacement key is the first one with a suffix, so that it opens the same books. */
    private Books booksOf(StandIn standIn, Incoming request) {
        return books(standIn.type(), standIn.keyOf(request).replaceFirst("~.*", ""));
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
