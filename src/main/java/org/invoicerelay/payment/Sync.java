package org.invoicerelay.payment;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.Deliveries;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Backstage;
import org.invoicerelay.support.Moments;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Refreshes payment status from the providers, and writes the reconciliation report. */
public final class Sync {
    private static final Logger LOG = LoggerFactory.getLogger(Sync.class);
    private static final int LISTINGS_AT_A_TIME = 16;
    private static final Duration WAIT_FOR_ACCOUNT = Duration.ofSeconds(30);

    private final Ledger ledger;
    private final Deliveries deliveries;
    private final Path reportFile;
    private final Clock clock;
    /** The batches and accounts whose listing failed or lacked a link; asking again is left to the next sync. */
    private final Set<String> leftToSync = ConcurrentHashMap.newKeySet();

    public Sync(Ledger ledger, Deliveries deliveries, Home home, Clock clock) {
        this.ledger = ledger;
        this.deliveries = deliveries;
        this.reportFile = home.reports().resolve("reconciliation.csv");
        this.clock = clock;
    }

    public Path reportFile() {
        return reportFile;
    }

    /** Empty if another sync is running. */
    public Optional<Reconciliation> run(Predicate<String> accounts) {
        List<Reconciliation> done = new ArrayList<>();
        ledger.exclusively("sync", () -> {
            try (AtomicFile file = new AtomicFile(reportFile)) {
                Reconciliation report = new Reconciliation(file.writer());
                deliveries.channels().stream()
                        .filter(channel -> accounts.test(channel.account().name()))
                        .forEach(channel -> compare(channel, report));
                file.commit();
                done.add(report);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return done.stream().findFirst();
    }

    public void runScheduled() {
        run(account -> true)
                .filter(report -> !report.agrees())
                .ifPresent(report -> LOG.warn("The providers and the ledger differ; see {}", reportFile));
    }

    private void compare(Channel channel, Reconciliation report) {
        Account account = channel.account();
        report.begin(account.name());
        Optional<String> objection = deliveries.objectionTo(account);
        if (objection.isPresent()) {
            report.add(account.name(), "", Reconciliation.Kind.NOT_CHECKED, null, null, objection.get());
            return;
        }
        // Reading counts against the rate limit too, so it waits for the process that is sending.
        Instant since = clock.instant();
        while (channel.enter().isEmpty()) {
            if (Moments.hasPassed(WAIT_FOR_ACCOUNT, since, clock.instant()) || deliveries.isStopping()) {
                report.add(
                        account.name(),
                        "",
                        Reconciliation.Kind.NOT_CHECKED,
                        null,
                        null,
                        "another process is sending to it");
                return;
            }
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        }
        try {
            account.mapping().operations().values().stream()
                    .filter(operation -> operation.creates() && operation.kind() == Operation.Kind.WRITE)
                    .forEach(create -> new Comparison(
                                    ledger,
                                    account,
                                    create,
                                    deliveries.inquiry(account.name()),
                                    report,
                                    clock.instant())
                            .run());
        } finally {
            channel.leave();
        }
    }

    /** For a provider whose create reply has no link: one listing fills in a batch's links before its results appear. */
    public void fillInLinks(Batch batch) {
        Set<String> delivering = ledger.batches().accountsDeliveredTo(batch.id());
        ExecutorService threads = Executors.newFixedThreadPool(LISTINGS_AT_A_TIME);
        try {
            deliveries.channels().stream()
                    .map(Channel::account)
                    .filter(account -> delivering.contains(account.name())
                            && account.mapping().fact("links-come-from").isTextual())
                    .map(account -> CompletableFuture.runAsync(() -> fillInLinks(batch, account), threads))
                    .toList()
                    .forEach(Backstage::join);
        } finally {
            threads.shutdown();
        }
    }

    private void fillInLinks(Batch batch, Account account) {
        String name = account.name();
        if (!leftToSync.contains(batch.id() + name)
                && ledger.payments().lacksLinks(batch.id(), name)
                && deliveries.objectionTo(account).isEmpty()) {
            refreshFrom(name, account.mapping().fact("links-come-from").asText());
            if (ledger.payments().lacksLinks(batch.id(), name)) {
                leftToSync.add(batch.id() + name);
            }
        }
    }

    private void refreshFrom(String account, String list) {
        Instant askedAt = clock.instant();
        List<Remote> listed = new ArrayList<>();
        try {
            deliveries.inquiry(account).list(list, Map.of(), remote -> {
                listed.add(remote);
                if (listed.size() == 1000) {
                    ledger.payments().refresh(account, Columns.DEFAULT_OPERATION, listed, askedAt);
                    listed.clear();
                }
            });

        } catch (Inquiry.Unanswered e) {
            LOG.warn("{}: links could not be listed, and are left to the next sync: {}", account, e.getMessage());
        }
        ledger.payments().refresh(account, Columns.DEFAULT_OPERATION, listed, askedAt);
    }
}
