package org.invoicerelay.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.invoicerelay.source.OutboxTable;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.YamlFiles;

/** The demo's stage and its acts. What happens in them is data, in {@code sample-data/demo}. */
public final class Demo implements AutoCloseable {
    private static final String FOLDER = "sample-data/demo/";
    private static final String ACTOR = "demo";
    private static final Pattern DAYS_AGO = Pattern.compile("\\{(\\d+) days ago}");
    private static final Duration LONGEST_ACT = Duration.ofSeconds(90);

    private final Home home;
    private final Sandbox sandbox;
    private final LocalSftp sftp;
    private final JsonNode script;
    private final String erp;

    /** @param withTrouble whether to add a source that is down, for a console with something in every state */
    public Demo(Home home, boolean withTrouble) throws IOException, GeneralSecurityException, SQLException {
        this.home = home;
        home.createFolders();
        String password = UUID.randomUUID().toString();
        this.sandbox = Sandbox.start(0);
        this.sftp = new LocalSftp(partner(), password);
        this.script = YamlFiles.parse(read("script.yaml"), "script.yaml");
        this.erp = "jdbc:sqlite:" + home.root().resolve("erp.db").toUri();
        script.path("faults").forEach(rule -> sandbox.script().add(Script.Rule.parse(rule)));
        AtomicFile.write(home.root().resolve("known_hosts"), sftp.knownHost());
        AtomicFile.write(partner().resolve("out/partner.csv"), read("partner.csv"));
        AtomicFile.write(
                home.settingsFile(),
                read("settings.yaml")
                        .replace("SANDBOX", "http://127.0.0.1:" + sandbox.port())
                        .replace("SFTP_PORT", Integer.toString(sftp.server().getPort()))
                        .replace("SFTP_PASSWORD", password)
                        .replace("ERP_URL", Json.write(erp))
                        .replace("#TROUBLE ", withTrouble ? "" : "# "));
        try (Connection connection = DriverManager.getConnection(erp);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(OutboxTable.SQLITE.ddl() + read("erp.sql"));
        }
    }

    /** A folder that holds nothing yet: the given one, or a new one inside it. Nothing is ever overwritten. */
    public static Home freshHome(Home given) throws IOException {
        Path folder = given.root();
        for (int number = 1; !isUnused(folder); number++) {
            folder = given.root().resolve(number == 1 ? "demo" : "demo-" + number);
        }
        return new Home(folder);
    }

    private static boolean isUnused(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return !Files.exists(folder);
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.findAny().isEmpty();
        }
    }

    /** Delivers the samples, has some invoices paid, and drops one file a second time. */
    public void play(Relay relay, Engine engine) throws IOException {

        Set<String> samples = Bundle.listPacked("sample-data/*.csv");
        for (String sample : samples) {
            drop(sample);
        }
        int fromSources = 2;
        awaitEnd(relay, samples.size() + fromSources);
        for (String reference : Json.texts(script.path("paid"))) {
            Entry invoice = relay.ledger().documents().withReference(reference).get(0);
            sandbox.pay(
                    relay.accounts()
                            .named(invoice.identity().account())
                            .mapping()
                            .type(),
                    Sandbox.KEY,
                    requireNonNull(invoice.receipt().providerId()));
        }
        engine.sync()
                .run(account -> !account.equals(script.path("refused-account").asText()));
        drop(script.path("again").asText());
        // One more for the file, and one for what is issued on payment.
        awaitEnd(relay, samples.size() + fromSources + 2);
    }

    public void addTrouble(Relay relay) throws IOException {
        int before = batches(relay).size();
        AtomicFile.write(home.root().resolve("customers.csv"), read("customers.csv"));
        new CustomerDetails(relay).load(home.root().resolve("customers.csv"), ACTOR);
        Stream.of(Role.CLERK, Role.APPROVER)
                .forEach(role -> relay.ledger().people().add(role.word(), role, null, ACTOR));
        LocalDate today = LocalDate.ofInstant(relay.clock().instant(), ZoneOffset.UTC);
        AtomicFile.write(
                home.inbox().resolve("earlier.csv"),
                DAYS_AGO.matcher(read("earlier.csv"))
                        .replaceAll(days ->
                                today.minusDays(Long.parseLong(days.group(1))).toString()));
        awaitEnd(relay, before + 1);
        Voiding voiding = new Voiding(
                relay,
                List.of(relay.ledger()
                        .documents()
                        .withReference(script.path("voided").asText())
                        .get(0)
                        .id()));
        voiding.send(voiding.seal(), "console", new Admission.Terms(ACTOR, false, List.of()));
        drop(FOLDER + "february.csv");
        awaitEnd(relay, before + 3);
        drop(FOLDER + "annual.csv");
        await(() -> !relay.ledger().approvals().awaited().isEmpty());
        drop(FOLDER + "fleet-b.csv");
        await(() -> relay.ledger()
                        .conditions()
                        .account(script.path("refused-account").asText())
                        .problem()
                != null);
    }

    /** The invoice whose receipt and tax invoice are issued. */
    public String followedInvoice() {
        return script.path("paid").path(0).asText();
    }

    /** Oldest first. */
    public static List<Batch> batches(Relay relay) {
        return relay.ledger().batches().newest(Long.MAX_VALUE, 100).stream()
                .sorted(Comparator.comparingLong(Batch::id))
                .toList();
    }

    private void awaitEnd(Relay relay, int batches) {
        await(() -> batches(relay).stream()
                                .filter(batch -> batch.finishedAt() != null && batch.published() == batch.revision())
                                .count()
                        >= batches
                && relay.settings().sources().stream()
                        .allMatch(source -> relay.ledger()
                                .batches()
                                .unexported(source.name())
                                .isEmpty()));
    }

    private static void await(BooleanSupplier done) {
        long deadline = System.nanoTime() + LONGEST_ACT.toNanos();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("the demo did not finish in time; the log above may say why");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
    }

    private void drop(String sample) throws IOException {
        AtomicFile.write(
                home.inbox().resolve(sample.substring(sample.lastIndexOf('/') + 1)),
                home.bundle().read(sample));
    }

    private String read(String name) {
        return home.bundle().read(FOLDER + name);
    }

    private Path partner() {
        return home.root().resolve("sftp-server");
    }

    @Override
    public void close() throws IOException {
        sftp.close();
        sandbox.close();
    }
}
