package org.invoicerelay.results;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the home folder's result files in step with the ledger. */
public final class Publisher {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);
    private static final Duration LONG_PAUSE = Duration.ofSeconds(10);
    /** Webhooks can change a large batch many times a second; rewriting it may take a tenth of the time at most. */
    private static final int REST_FACTOR = 10;

    private final Ledger ledger;
    private final Home home;
    private final Clock clock;
    private final Map<Long, Long> restingUntilNanos = new ConcurrentHashMap<>();

    public Publisher(Ledger ledger, Home home, Clock clock) {
        this.ledger = ledger;
        this.home = home;
        this.clock = clock;
    }

    public Path folderOf(Batch batch) {
        return home.outbox().resolve(batch.name());
    }

    public Path deadLettersOf(Batch batch) {
        return home.deadLetters().resolve(batch.name() + ".csv");
    }

    /** The changed batches that have ended, or that only a stop or a paused account keeps from ending. */
    public List<Batch> due() {
        restingUntilNanos.values().removeIf(until -> System.nanoTime() - until > 0);
        return ledger.batches().unpublished().stream()
                .filter(batch -> !restingUntilNanos.containsKey(batch.id()) && isAtRest(batch))
                .toList();
    }

    public boolean isAtRest(Batch batch) {
        Instant longAgo = clock.instant().minus(LONG_PAUSE);
        return batch.stoppedBy() != null
                || ledger.batches().busyAccounts(batch.id()).stream()
                        .map(ledger.conditions()::account)
                        .allMatch(account -> account.heldBy() != null
                                || (account.pause() != null
                                        && account.pause().since().isBefore(longAgo)));
    }

    /** Writes a batch's files if they are out of date. False if someone else is writing them. */
    public boolean publish(Batch due) {
        return ledger.exclusively(
                "results:" + due.id(),
                () -> ledger.batches()
                        .byId(due.id())
                        .filter(batch -> batch.revision() > batch.published())
                        .ifPresent(this::write));
    }

    /** For a command that is about to exit. */
    public void publishEverythingAtRest() {
        ledger.batches().unpublished().stream().filter(this::isAtRest).forEach(this::publish);
    }

    private void write(Batch batch) {
        // An older ledger must not write over what recovery needs.
        ledger.vouching().markObjection().ifPresent(objection -> {
            throw new Refusal(objection);
        });
        long start = System.nanoTime();
        try {
            Tally tally = new ResultFiles(ledger, batch).write(folderOf(batch), deadLettersOf(batch));
            ledger.batches().markPublished(batch, tally.pending() == 0);
            if (batch.finishedAt() == null && !batch.source().equals("send")) {
                LOG.info("{}: {}", batch.name(), tally.describe());
            }
        } catch (IOException | UncheckedIOException e) {
            throw new UncheckedIOException(
                    new IOException("the results of " + batch.name() + " cannot be written: " + Words.cause(e)));
        } finally {
            long end = System.nanoTime();
            restingUntilNanos.put(batch.id(), end + (end - start) * REST_FACTOR);
        }
    }
}
