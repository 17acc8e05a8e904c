package org.invoicerelay.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.remote.RemoteFilePollingConsumerPollStrategy;
import org.apache.camel.spi.ExceptionHandler;
import org.apache.camel.util.ObjectHelper;
import org.apache.commons.io.input.BoundedInputStream;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.ledger.TakenFiles;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.results.Edition;
import org.invoicerelay.results.Publisher;
import org.invoicerelay.results.ResultFiles;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The steps that sftp-source.yaml names, and the hooks around each poll. */
public final class SftpSource extends RemoteFilePollingConsumerPollStrategy implements Source, ExceptionHandler {
    private static final String READING = "reading";
    private static final String UPLOADING = "uploading results";
    private static final String DOWNLOAD = "download";
    private static final String UPLOAD = "upload";
    private static final String MOVE_TO = "moveTo";

    private final SourceSettings.Sftp settings;
    private final SourceServices services;
    private final Ledger ledger;
    private final SftpServer server;
    private final Arrivals<Object> arrivals;
    private final SourceHealth health;
    private @Nullable Lock polling;
    private Instant pollStart = Instant.EPOCH;
    private boolean pollFailed;
    private volatile String uploading = "";

    /** @param last whether the batch has been sent back whole once this file is */
    public record Upload(Batch batch, Path file, String remoteName, boolean last) {}

    private record Download(Path file, String name, String origin) {}

    /** Leaves a file where it is, for a later poll. */
    private static final class StillArriving extends IOException {
        private static final long serialVersionUID = 1L;
    }

    public SftpSource(SourceSettings.Sftp settings, SourceServices services) {
        this.settings = settings;
        this.services = services;
        this.ledger = services.ledger();
        this.server = new SftpServer(settings, this);
        this.arrivals = new Arrivals<>(settings.doneFile() ? Duration.ZERO : settings.quietTime(), services.clock());
        this.health = new SourceHealth(ledger, settings.name(), List.of(settings.password(), settings.passphrase()));
    }

    public SftpServer server() {
        return server;
    }

    public Arrivals<Object> arrivals() {
        return arrivals;
    }

    public void download(Exchange exchange) throws IOException {
        GenericFile<?> remote = Exchanges.property(exchange, "CamelFileExchangeFile", GenericFile.class);
        String name = remote.getFileName();
        Path file = scratch().resolve("download");
        try (InputStream in = exchange.getMessage().getBody(InputStream.class)) {
            // One byte past the limit is enough for the reader to refuse the file.
            long copied = Files.copy(
                    BoundedInputStream.builder()
                            .setInputStream(in)
                            .setMaxCount(services.limits().fileSize() + 1)
                            .get(),
                    file,
                    StandardCopyOption.REPLACE_EXISTING);
            if (copied != remote.getFileLength() && copied <= services.limits().fileSize()) {
                throw new IOException("it changed or broke off while it was downloaded");
            }
        }
        if (!arrivals.isWhole(name, file)) {
            throw new StillArriving();
        }
        exchange.setProperty(
                DOWNLOAD, new Download(file, name, Digests.of(file) + "/" + remote.getLastModified() + "/" + name));
    }

    /** For a route that does not go to direct:intake itself. */
    public void store(Exchange exchange) throws IOException {
        archive(services.intake().store(offer(exchange)).orElseThrow(), exchange);
    }

    public Offer offer(Exchange exchange) throws IOException {
        Download download = Exchanges.property(exchange, DOWNLOAD, Download.class);
        Profile profile;
        try {
            profile = services.profiles().nameOrFile(settings.profile());
        } catch (Refusal e) {
            throw new IOException(e.getMessage());
        }
        return Offer.of(settings.name(), download.origin, new Input.OfFile(download.file, download.name, profile));
    }

    public void archive(Batch batch, Exchange exchange) throws IOException {
        Download download = Exchanges.property(exchange, DOWNLOAD, Download.class);
        long size = Files.size(new Shelves(services.home()).archive(download.file, download.name, batch));
        String aside = "processed/" + batch.name() + "/" + plain(download.name);
        exchange.setProperty(MOVE_TO, aside);
        ledger.takenFiles().watch(new TakenFiles.Taken(batch.id(), settings.directory() + "/" + aside, size));
    }

    void watchTakenFiles(SftpConnection connection) {
        ledger.takenFiles()
                .watchedOf(settings.name())
                .forEach(file -> connection
                        .sizeOf(file.place())
                        .ifPresent(size -> ledger.takenFiles().compare(file, size)));
    }

    /** Keeps the file here, has it moved aside there, and makes the reason the body to upload. */
    public void refuse(Exchange exchange) throws IOException {
        Download download = Exchanges.property(exchange, DOWNLOAD, Download.class);
        String reason = Words.cause(Exchanges.failure(exchange));
        new Shelves(services.home()).refuse(download.file, download.name, reason);
        exchange.setProperty(MOVE_TO, "refused/" + download.origin.substring(0, 12) + "/" + plain(download.name));
        exchange.getMessage().setHeader(Exchange.FILE_NAME, plain(download.name) + Shelves.REASON_SUFFIX);
        exchange.getMessage().setBody((reason + "\n").getBytes(UTF_8));
    }

    /** Camel reads a dollar sign or braces in a target's name as an expression. */
    private static String plain(String name) {
        return Shelves.safeName(name).replaceAll("[${}]", "_");
    }

    /** The files are written afresh from the ledger, since another node may have published them. */
    public Iterator<Upload> resultsDue() {
        Publisher publisher = new Publisher(ledger, services.home(), services.clock(), services.routes());
        return ledger.batches().unexported(settings.name()).stream()
                .filter(publisher::isAtRest)
                .flatMap(this::uploadsOf)
                .iterator();
    }

    private Stream<Upload> uploadsOf(Batch batch) {
        try {
            Path folder = scratch().resolve("results");
            services.routes().run("write-results", new Edition(batch, folder, folder.resolve("dead-letter.csv")));
            List<String> names = Stream.of(
                            ResultFiles.RESULTS, ResultFiles.RECEIPTS, "dead-letter.csv", ResultFiles.SUMMARY)
                    .filter(name -> Files.exists(folder.resolve(name)))
                    .toList();
            return names.stream()
                    .map(name -> new Upload(
                            batch,
                            folder.resolve(name),
                            batch.name() + "/" + name,
                            names.indexOf(name) == names.size() - 1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void address(Exchange exchange) {
        Upload upload = Exchanges.body(exchange, Upload.class);
        exchange.setProperty(UPLOAD, upload);
        uploading = settings.resultsDirectory() + "/" + upload.remoteName;

        exchange.getMessage().setHeader(Exchange.FILE_NAME, upload.remoteName);
        exchange.getMessage().setBody(upload.file.toFile());
    }

    public void uploaded(Exchange exchange) {
        Upload upload = Exchanges.property(exchange, UPLOAD, Upload.class);
        if (upload.last) {
            ledger.batches().markExported(upload.batch);
            health.worked(UPLOADING);
        }
    }

    public void uploadFailed(Throwable failure) {
        health.failed(UPLOADING, uploading, failure);
    }

    private Path scratch() throws IOException {
        return Files.createDirectories(services.home().work().resolve("source-" + settings.name()));
    }

    @Override
    public boolean begin(Consumer consumer, Endpoint endpoint) {
        polling = ledger.tryLock("source:" + settings.name()).orElse(null);
        pollStart = services.clock().instant();
        pollFailed = false;
        return polling != null;
    }

    /** A file that is no longer listed has been moved aside, so the same file may count as a new batch from now on. */
    @Override
    public void commit(Consumer consumer, Endpoint endpoint, int polledMessages) {
        try {
            Set<String> listed = arrivals.keepSeenSince(pollStart);
            ledger.batches().origins(settings.name()).stream()
                    .filter(origin -> !listed.contains(origin.split("/", 3)[2]))
                    .forEach(origin -> ledger.batches().forgetOrigin(settings.name(), origin));
            if (!pollFailed) {
                health.worked(READING);
            }
        } finally {
            endPoll();
        }
    }

    @Override
    public boolean rollback(Consumer consumer, Endpoint endpoint, int retryCounter, Exception cause) throws Exception {
        try {
            return super.rollback(consumer, endpoint, retryCounter, cause);
        } finally {
            handleException(cause);
            endPoll();
        }
    }

    private void endPoll() {
        if (polling != null) {
            polling.close();
            polling = null;
        }
    }

    @Override
    public void handleException(Throwable failure) {
        handleException(null, null, failure);
    }

    @Override
    public void handleException(@Nullable String message, Throwable failure) {
        handleException(failure);
    }

    @Override
    public void handleException(@Nullable String message, @Nullable Exchange exchange, Throwable failure) {
        if (ObjectHelper.getException(StillArriving.class, failure) == null) {
            pollFailed = true;
            health.failed(
                    READING,
                    settings.directory()
                            + (exchange != null
                                            && exchange.getProperty("CamelFileExchangeFile")
                                                    instanceof GenericFile<?> file
                                    ? "/" + file.getFileName()
                                    : ""),
                    failure);
        }
    }

    @Override
    public String check() {
        try {
            services.profiles().nameOrFile(settings.profile());
            return server.check();
        } catch (Exception e) {
            throw new Refusal(health.describe(e), e);
        }
    }
}
