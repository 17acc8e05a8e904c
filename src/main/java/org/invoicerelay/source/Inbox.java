package org.invoicerelay.source;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.file.FileComponent;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.spi.PollingConsumerPollStrategy;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.TakenFiles;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.slf4j.LoggerFactory;

/** The steps that folder-source.yaml names. */
public final class Inbox implements PollingConsumerPollStrategy {
    private static final String SOURCE = "inbox";
    private static final String BATCH = "batch";

    private static final String SIZE = "sizeAsRead";

    private final Path root;
    private final Path folder;
    private final Path taken;
    private final Shelves shelves;
    private final Ledger ledger;
    private final Intake intake;
    private final Profiles profiles;
    private final Arrivals<File> arrivals;
    private final Clock clock;
    private final AtomicLong order = new AtomicLong();
    private volatile Instant pollStart = Instant.EPOCH;

    public Inbox(Home home, Ledger ledger, Intake intake, Profiles profiles, Duration quietTime, Clock clock) {
        this.root = home.root();
        this.folder = home.inbox();
        this.taken = folder.resolve(".taken");
        this.shelves = new Shelves(home);
        this.ledger = ledger;
        this.intake = intake;
        this.profiles = profiles;
        this.arrivals = new Arrivals<>(quietTime, clock);
        this.clock = clock;
    }

    public Arrivals<File> arrivals() {
        return arrivals;
    }

    public void take(Exchange exchange) throws IOException {
        Path file = fileOf(exchange);
        String ticket = order.updateAndGet(last -> Math.max(last + 1, clock.millis())) + "-" + UUID.randomUUID();
        Path target = taken.resolve(ticket).resolve(folder.relativize(file));
        Files.createDirectories(requireNonNull(target.getParent()));
        try {
            Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            removeTicket(target);
            // A file that is gone was taken by another process.
            if (!(e instanceof NoSuchFileException)) {
                throw e;
            }
        }
    }

    public boolean claim(Exchange exchange) {
        Path file = fileOf(exchange);
        return Jobs.holdDuring(exchange, ledger.tryLock("inbox:" + ticketOf(file))) && Files.exists(file);
    }

    /** For a route that does not go to direct:intake itself. */
    public void store(Exchange exchange) {
        exchange.setProperty(BATCH, intake.store(offer(exchange)).orElseThrow());
    }

    public Offer offer(Exchange exchange) {
        Path file = fileOf(exchange);
        exchange.setProperty(SIZE, file.toFile().length());
        Path relative = taken.relativize(file);
        Profile profile =
                relative.getNameCount() > 2 ? profiles.named(relative.getName(1).toString()) : Profile.none();
        return Offer.of(SOURCE, ticketOf(file), new Input.OfFile(file, nameOf(file), profile));
    }

    public void archive(Exchange exchange) throws IOException {
        Path file = fileOf(exchange);
        Batch batch = exchange.getMessage().getBody() instanceof Batch stored
                ? stored
                : Exchanges.property(exchange, BATCH, Batch.class);
        Path archived = shelves.archive(file, nameOf(file), batch);
        ledger.takenFiles()
                .watch(new TakenFiles.Taken(
                        batch.id(),
                        root.relativize(archived).toString(),
                        Exchanges.property(exchange, SIZE, Long.class)));
        removeTicket(file);
        ledger.batches().forgetOrigin(SOURCE, ticketOf(file));
    }

    public void refuse(Exchange exchange) throws IOException {
        Path file = fileOf(exchange);
        shelves.refuse(file, nameOf(file), Words.cause(Exchanges.failure(exchange)));
        removeTicket(file);
    }

    private void removeTicket(Path file) throws IOException {
        for (Path empty = file.getParent(); empty != null && !empty.equals(taken); empty = empty.getParent()) {
            Files.deleteIfExists(empty);
        }
    }

    private String ticketOf(Path file) {
        return taken.relativize(file).getName(0).toString();
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static Path fileOf(Exchange exchange) {
        return ((File) Exchanges.property(exchange, FileComponent.FILE_EXCHANGE_FILE, GenericFile.class)
                        .getFile())
                .toPath();
    }

    @Override
    public boolean begin(Consumer consumer, Endpoint endpoint) {
        pollStart = clock.instant();
        respellUnreadableNames();
        watchTakenFiles();
        return true;
    }

    private void watchTakenFiles() {
        try {
            for (TakenFiles.Taken file : ledger.takenFiles().watchedOf(SOURCE)) {
                File archived = new File(root.toFile(), file.place());
                long size = archived.length();
                if (archived.exists()) {
                    ledger.takenFiles().compare(file, size);
                }
            }
        } catch (LedgerException | Refusal reportedByOtherRoutes) {
            LoggerFactory.getLogger(Inbox.class).debug("Taken files were not compared", reportedByOtherRoutes);
        }
    }

    /** Under a locale without UTF-8, camel-file cannot open a file with a Thai name, and would leave it for ever. */
    private void respellUnreadableNames() {
        try (Stream<Path> files = Files.walk(folder, 2)) {
            for (Path file : files.filter(path -> !new File(path.toString()).exists() && Files.isRegularFile(path))
                    .toList()) {
                Files.move(file, file.resolveSibling(nameOf(file).replaceAll("[^ -~]|\\?", "_")));
            }
        } catch (IOException | UncheckedIOException e) {
            LoggerFactory.getLogger(Inbox.class).debug("The inbox changed while it was listed", e);
        }
    }

    @Override
    public void commit(Consumer consumer, Endpoint endpoint, int polledMessages) {
        arrivals.keepSeenSince(pollStart);
    }

    @Override
    public boolean rollback(Consumer consumer, Endpoint endpoint, int retryCounter, Exception cause) throws Exception {
        throw cause;
    }
}
