package org.invoicerelay.rig;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Bundle;

/** A home folder with an account at each of a sandbox's stand-ins. Commands run in this process, over real HTTP. */
public final class Rig implements AutoCloseable {
    public static final String PASSWORD = "correct horse";
    public static final String TOKEN = "a-token-of-some-length";
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience.seconds", 90));

    public final Path home;
    public final Sandbox sandbox;
    public final List<Incoming> requests = Collections.synchronizedList(new ArrayList<>());
    private final Map<String, String> accountSettings =
            new LinkedHashMap<>(Map.of("requests-per-second", "0", "timeout", "10s", "settle-time", "300ms"));
    private final List<Running> running = new ArrayList<>();
    private Predicate<String> isWanted = type -> true;
    private String moreAccounts = "";
    private String moreSettings = "";
    private int files;
    private Clock clock = Clock.systemUTC();
    private String ledgerUrl;
    private boolean ledgerProvided;

    public Rig(Path home) {
        this(home, 0);
    }

    /** @param port the sandbox's; 0 for any free one */
    public Rig(Path home, int port) {
        this.home = home;
        this.sandbox = Sandbox.start(port);
        // So that one provider can never be asked. WISECP's own tests give it its list back.
        sandbox.books("wisecp").set("lists", false);
        sandbox.observe((type, request) -> requests.add(request));
        write(
                "routes/errors.yaml",
                new Bundle(home).read("routes/errors.yaml").replace("redeliveryDelay: 500", "redeliveryDelay: 20"));
        save();
    }

    /** Keeps the accounts at these stand-ins alone. */
    public Rig only(String... types) {
        isWanted = List.of(types)::contains;
        return save();
    }

    /** Gives every account this setting. */
    public Rig accounts(String setting, Object value) {
        accountSettings.put(setting, value.toString());
        return save();
    }

    public Rig addAccount(String name, String type, String settings) {
        moreAccounts += "    %s: {type: %s, base-url: 'http://127.0.0.1:%d/%s', %s}\n"
                .formatted(name, type, sandbox.port(), type, settings);
        return save();
    }

    /** Adds YAML under {@code relay}. */
    public Rig settings(String yaml) {
        moreSettings += yaml.indent(2);
        return save();
    }

    /** Has the commands that start from now on take it for noon on that day. Their clock runs on from there. */
    public Rig today(String day) {
        clock = Clock.offset(Clock.systemUTC(), Duration.between(Instant.now(), Instant.parse(day + "T12:00:00Z")));
        return this;
    }

    public Clock clock() {
        return clock;
    }

    public Rig usePostgres() {
        return usePostgres(Postgres.newLedger());
    }

    public Rig usePostgres(String url) {
        ledgerUrl = url;
        return settings("ledger: {url: '" + ledgerUrl + "'}");
    }

    public boolean isOnPostgres() {
        return ledgerUrl != null;
    }

    public Jdbc ledger() {
        return new Jdbc(
                ledgerUrl == null ? "jdbc:sqlite:" + home.resolve("ledger.db") + "?busy_timeout=20000" : ledgerUrl);
    }

    private Rig save() {
        String[] each = accountSettings.entrySet().stream()
                .map(setting -> setting.getKey() + ": " + setting.getValue())
                .toArray(String[]::new);
        String accounts = Stream.of(Sandbox.accountsYaml(sandbox.port(), each).split("(?m)^(?= {4}\\w)"))
                .filter(account ->
                        isWanted.test(account.substring(0, account.indexOf(':')).strip()))
                .collect(joining());
        write(
                "relay.yaml",
                "relay:\n  providers:\n" + accounts + moreAccounts
                        + "  inbox: {quiet-time: 300ms}\n  console: {port: 0, password: " + PASSWORD + ", api-token: "
                        + TOKEN + ", upload-limit: 1MB}\n" + moreSettings);
        return this;
    }

    public void editSettings(String from, String to) {
        assertThat(read("relay.yaml")).contains(from);
        write("relay.yaml", read("relay.yaml").replace(from, to));
    }

    public Path write(String name, String text) {
        try {
            AtomicFile.write(home.resolve(name), text);
            return home.resolve(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String read(String name) {
        try {
            return Files.readString(home.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Run run(String... arguments) {
        return start(arguments).result();
    }

    public Running start(String... arguments) {
        if (List.of("send", "serve", "doctor", "call").contains(arguments[0])) {
            provideLedger();
        }
        Running command = new Running(
                clock,
                Stream.concat(Stream.of(arguments), Stream.of("--home", home.toString()))
                        .toArray(String[]::new));
        running.add(command);
        return command;
    }

    /** Only once, so that a ledger that a test has deleted stays lost. */
    private synchronized void provideLedger() {
        if (!ledgerProvided
                && !read("relay.yaml").contains("jdbc:postgresql:")
                && Stream.of("ledger.db", ".ledger-mark").noneMatch(name -> Files.exists(home.resolve(name)))) {
            UnusedLedger.copyTo(home);
        }
        ledgerProvided = true;
    }

    public String file(String csv) {
        return write("files/batch" + ++files + ".csv", csv).toString();
    }

    public Run send(String csv, String... options) {
        return run(
                Stream.concat(Stream.of("send", file(csv)), Stream.of(options)).toArray(String[]::new));
    }

    public Running serve() {
        Running server = start("serve");
        server.url();
        return server;
    }

    /** Runs the routes of {@code serve} without its console, which takes several times as long to start. */
    public Running serveRoutes() {
        provideLedger();
        CompletableFuture<Boolean> started = new CompletableFuture<>();
        Running server = new Running(terminal -> {
            try (Relay relay = new Relay(new Home(home), clock)) {
                relay.home().createFolders();
                relay.requireReady();
                try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SERVE)) {
                    engine.startDelivering();
                    started.complete(true);
                    terminal.stop().await();
                }
                return 0;
            } catch (IOException | RuntimeException e) {
                started.completeExceptionally(e);
                throw new IllegalStateException(e);
            }
        });
        running.add(server);
        started.join();
        return server;
    }

    /** The names of the batches that have ended, oldest first. */
    public List<String> batches() {
        return Stream.of(requireNonNullElse(home.resolve("outbox").toFile().list(), new String[0]))
                .filter(name -> Files.exists(home.resolve("outbox/" + name + "/summary.json")))
                .sorted(Comparator.comparingInt(name -> Integer.parseInt(name.split("-")[1])))
                .toList();
    }

    public String lastBatch() {
        return batches().get(batches().size() - 1);
    }

    public List<Map<String, String>> results(String batch) {
        return Sheet.read(home.resolve("outbox/" + batch + "/results.csv"));
    }

    /** One column of the last batch's results. */
    public List<String> column(String name) {
        return Sheet.column(results(lastBatch()), name);
    }

    /** The status of every submission of a reference, oldest first. */
    public List<String> statuses(String reference) {
        return run("status", reference, "--json").jsonLines().stream()
                .map(one -> one.path("status").asText())
                .toList();
    }

    /** The name of the batch that came in last, ended or not. */
    public String newestBatch() {
        return run("status", "--json").jsonLines().get(0).path("batch").asText();
    }

    /** Holds back the reply to the write with this number, from 1, until the latch is opened. */
    public CountDownLatch holdWrite(int number) {
        return holdWrite(number, type -> true);
    }

    /** The same, counting only the writes to some types of provider. */
    public CountDownLatch holdWrite(int number, Predicate<String> types) {
        CountDownLatch open = new CountDownLatch(1);
        AtomicInteger writes = new AtomicInteger();
        sandbox.observe((type, request) -> {
            requests.add(request);
            if (types.test(type) && !request.method().equals("GET") && writes.incrementAndGet() == number) {
                await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> open.getCount() == 0);
            }
        });
        return open;
    }

    /** Sends a file one request at a time, and presses Ctrl-C during that write. Gives the batch's name. */
    public String sendAndInterrupt(String file, int write) {
        CountDownLatch reply = holdWrite(write);
        int before = requests.size();
        Running send = start("send", file);
        eventually(() -> assertThat(requests).hasSize(before + write));
        send.interrupt();
        eventually(() -> assertThat(ledger().rows("SELECT stopped_by FROM batch ORDER BY id DESC LIMIT 1"))
                .doesNotContain("null"));
        reply.countDown();
        send.result().exits(1);
        return newestBatch();
    }

    public void awaitBatches(int count) {
        eventually(() -> assertThat(batches()).hasSize(count));
    }

    public List<ObjectNode> invoices(String type) {
        return sandbox.books(type).created("invoice");
    }

    public Colleague colleague(String type) {
        return sandbox.colleague(type, Sandbox.KEY).orElseThrow();
    }

    /** Has a list come in pages of this size, so that a few records make a long one. */
    public void pagesOf(String type, int size) {
        String file = "mappings/" + type + "/provider.yaml";
        write(file, new Bundle(home).read(file).replaceAll("(largest|ends-below): \\d+", "$1: " + size));
    }

    public void fail(Script.Rule rule) {
        sandbox.script().add(rule);
    }

    /** A costly look, such as a whole command, is repeated less often, so that it leaves the processor to the work. */
    public static void eventually(ThrowingRunnable assertion) {
        AtomicLong lastLookMillis = new AtomicLong();
        await().atMost(PATIENCE)
                .pollInterval((count, last) -> Duration.ofMillis(40 + Math.min(2 * lastLookMillis.get(), 400)))
                .ignoreExceptions()
                .untilAsserted(() -> {
                    long start = System.nanoTime();
                    try {
                        assertion.run();
                    } finally {
                        lastLookMillis.set((System.nanoTime() - start) / 1_000_000);
                    }
                });
    }

    @Override
    public void close() {
        running.forEach(Running::stop);
        sandbox.close();
    }

    /** Overrides a packed file with a copy in which one piece of text is replaced. */
    public void override(String name, String from, String to) {
        String text = new Bundle(home).read(name);
        assertThat(text).contains(from);
        write(name, text.replace(from, to));
    }
}
