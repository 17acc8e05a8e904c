package org.invoicerelay.component;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.WrappedFile;
import org.apache.camel.support.DefaultProducer;
import org.apache.commons.io.input.BoundedInputStream;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Batches;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.source.Shelves;
import org.invoicerelay.source.SourceServices;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

final class SubmitProducer extends DefaultProducer {
    private static final String SOURCE = "route";
    private static final Duration POLL = Duration.ofMillis(25);

    private final SubmitEndpoint endpoint;
    private final InvoiceRelayComponent component;
    private final SourceServices services;

    SubmitProducer(SubmitEndpoint endpoint, InvoiceRelayComponent component) {
        super(endpoint);
        this.endpoint = endpoint;
        this.component = component;
        this.services = component.services();
    }

    @Override
    public void process(Exchange exchange)
            throws IOException, InvalidPayloadException, InterruptedException, TimeoutException {
        Message message = exchange.getMessage();
        message.removeHeader(InvoiceRelayHeaders.BATCH);
        Optional<Batch> batch = store(exchange);
        batch.ifPresent(stored -> message.setHeader(InvoiceRelayHeaders.BATCH, stored.name()));
        if (endpoint.isWait()) {
            List<Map<String, @Nullable Object>> results = new ArrayList<>();
            if (batch.isPresent()) {
                awaitEnd(batch.get());
                services.ledger()
                        .documents()
                        .forEachResult(
                                batch.get().id(),
                                result -> results.add(Bodies.ofResult(ResultRow.of(result.entry(), result.rows()))));
            }
            message.setBody(results);
        }
    }

    private Optional<Batch> store(Exchange exchange) throws IOException, InvalidPayloadException {
        Message message = exchange.getMessage();
        Object body = message.getMandatoryBody();
        Object file = body instanceof WrappedFile<?> wrapped ? wrapped.getFile() : body;
        Path path = file instanceof File local ? local.toPath() : file instanceof Path local ? local : null;
        String name = message.getHeader(
                Exchange.FILE_NAME,
                path == null
                        ? requireNonNullElse(exchange.getFromRouteId(), SOURCE)
                        : String.valueOf(path.getFileName()),
                String.class);
        name = Shelves.safeName(requireNonNull(name).replaceFirst(".*[/\\\\]", ""));
        if (path != null) {
            // Read where it is, since a profile may join the file beside it.
            Batch batch = services.intake().storeFile(SOURCE, null, path, name, endpoint.reading());
            archive(batch, name, () -> Files.copy(path, scratchFile()));
            return Optional.of(batch);
        } else if (body instanceof Map) {
            throw new Refusal(
                    "invoice-relay:submit takes a list of rows, not one row, which may be half an invoice; with camel-sql, set useIterator=false");
        } else if (body instanceof Iterable || body instanceof Iterator) {
            return services.intake().storeRows(SOURCE, GivenRows.of(body, name, endpoint.reading(), services.limits()));
        }
        return Optional.of(storeContent(
                body instanceof String text
                        ? new ByteArrayInputStream(text.getBytes(UTF_8))
                        : message.getMandatoryBody(InputStream.class),
                name,
                body instanceof String));
    }

    private Batch storeContent(InputStream content, String name, boolean wasText) throws IOException {
        Path file = scratchFile();
        // One byte past the limit is enough for the reader to refuse the file.
        try (InputStream bounded = BoundedInputStream.builder()
                .setInputStream(content)
                .setMaxCount(services.limits().fileSize() + 1)
                .get()) {
            Files.copy(bounded, file);
            Profile profile = wasText ? endpoint.reading().with("charset", UTF_8.name()) : endpoint.reading();
            Batch batch = services.intake().storeFile(SOURCE, null, file, name, profile);
            archive(batch, name, () -> file);
            return batch;
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** The batch is stored and will be sent, so the caller must not be told that it failed. */
    private void archive(Batch batch, String name, Callable<Path> copy) {
        try {
            new Shelves(services.home()).archive(copy.call(), name, batch);
        } catch (Exception e) {
            LoggerFactory.getLogger(SubmitProducer.class)
                    .warn("{} is stored, but its file was not archived: {}", batch.name(), Words.cause(e));
        }
    }

    private Path scratchFile() throws IOException {
        return Files.createDirectories(services.home().work()).resolve("submitted-" + UUID.randomUUID());
    }

    private void awaitEnd(Batch batch) throws InterruptedException, TimeoutException {
        Batches batches = services.ledger().batches();
        long start = System.nanoTime();
        while (batches.byId(batch.id()).map(Batch::finishedAt).isEmpty()
                || !batches.busyAccounts(batch.id()).isEmpty()) {
            if (component.isShuttingDown()
                    || System.nanoTime() - start > endpoint.getTimeout().toNanos()) {
                throw new TimeoutException(batch.name() + " has not ended ("
                        + batches.tally(batch.id()).describe() + "); it is stored and will go on");
            }
            Thread.sleep(POLL.toMillis());
        }
    }
}
