package org.invoicerelay.payment;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.camel.util.IOHelper;
import org.invoicerelay.books.internal.KeptLists;
import org.invoicerelay.delivery.Channel;
import org.invoicerelay.delivery.Deliveries;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.internal.CodeListReader;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Backstage;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.UserMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Refreshes payment status from the providers, and writes the reconciliation report. */
public final class Sync {
    private static final Logger LOG = LoggerFactory.getLogger(Sync.class);
    private static final int AT_A_TIME = 16;
    private static final int TIME_OUTS_TO_GIVE_UP = 5;
    private static final Duration WAIT_FOR_ACCOUNT = Duration.ofSeconds(30);

    /** For a provider's clock that is behind ours, and for a change that it shows a little late. */
    private static final Duration OVERLAP = Duration.ofMinutes(5);

    private static final Duration FULL_EVERY = Duration.ofDays(1);

    private final Ledger ledger;
    private final Deliveries deliveries;
    private final Path reportFile;
    private final Clock clock;
    /** The batches and accounts whose listing failed or lacked a link; asking again is left to the next sync. */
    private final Set<String> leftToSync = ConcurrentHashMap.newKeySet();

    private volatile Instant scheduledInFullAt = Instant.EPOCH;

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
        return run(accounts, false);
    }

    /** The findings of a sync that asks only for changes stand apart, since they are not all that there are. */
    public Path reportFile(boolean onlyChanges) {
        return onlyChanges ? reportFile.resolveSibling("changes.csv") : reportFile;
    }

    /** @param onlyChanges whether to ask only for what has changed, where a provider can say and has been synced before */
    public Optional<Reconciliation> run(Predicate<String> accounts, boolean onlyChanges) {
        List<Reconciliation> done = new ArrayList<>();
        ledger.exclusively("sync", () -> {
            try (AtomicFile file = new AtomicFile(reportFile(onlyChanges))) {
                Reconciliation report = compareAll(accounts, onlyChanges, file.writer());
                file.commit();
                done.add(report);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return done.stream().findFirst();
    }

    /** Where that spares some provider's quota, only one sync a day is a full one. */
    public void runScheduled() {
        boolean onlyChanges = !Moments.hasPassed(FULL_EVERY, scheduledInFullAt, clock.instant())
                && deliveries.channels().stream()
                        .map(Channel::account)
                        .anyMatch(account -> account.mapping().operations().values().stream()
                                .anyMatch(create -> Comparison.listsChanges(account, create)));
        Instant start = clock.instant();
        logged(onlyChanges).ifPresent(report -> {
            if (!onlyChanges) {
                scheduledInFullAt = start;
            } else if (!report.agrees()) {
                // The next report of changes would no longer have this finding, but a full one will.
                scheduledInFullAt = Instant.EPOCH;
            }
        });
    }

    public void runAndLog(boolean onlyChanges) {
        logged(onlyChanges);
    }

    private Optional<Reconciliation> logged(boolean onlyChanges) {
        Optional<Reconciliation> done = run(account -> true, onlyChanges);
        done.filter(report -> !report.agrees())
                .ifPresent(report -> LOG.warn("The providers and the ledger differ; see {}", reportFile(onlyChanges)));
        return done;
    }

    /** Servers are asked side by side, so that one that hangs holds up no other. */
    private Reconciliation compareAll(Predicate<String> accounts, boolean onlyChanges, Writer out) throws IOException {
        Collection<List<Channel>> servers = deliveries.channels().stream()
                .filter(channel -> accounts.test(channel.account().name()))
                .collect(groupingBy(channel -> channel.account().server(), LinkedHashMap::new, toList()))
                .values();
        Map<ReportPart, List<Channel>> parts = new LinkedHashMap<>();
        try {
            for (List<Channel> server : servers) {
                parts.put(new ReportPart(requireNonNull(reportFile.getParent())), server);
            }
            sideBySide(
                    parts.entrySet().stream(),
                    part -> compareInTurn(
                            part.getValue(), onlyChanges, part.getKey().findings()));
            Reconciliation report = Reconciliation.headed(out);
            for (ReportPart part : parts.keySet()) {
                part.copyTo(out);
                report.include(part.findings());
            }
            return report;
        } finally {
            parts.keySet().forEach(IOHelper::close);
        }
    }

    /** A dead server with a thousand accounts would otherwise put the next sync off for days. */
    private void compareInTurn(List<Channel> server, boolean onlyChanges, Reconciliation report) {
        int timedOut = 0;
        for (Channel channel : server) {
            Account account = channel.account();
            if (timedOut == TIME_OUTS_TO_GIVE_UP) {
                leaveOut(account, "not asked: its server let " + timedOut + " accounts in a row time out", report);
                continue;
            }
            long start = System.nanoTime();
            if (compare(channel, onlyChanges, report)) {
                boolean waited =
                        System.nanoTime() - start >= account.limits().timeout().toNanos();
                timedOut = waited && report.isUnchecked(account.name()) ? timedOut + 1 : 0;
            }
        }
        server.stream()
                .map(channel -> channel.account().name())
                .forEach(account -> ledger.mismatches().keepRemarks(account, report.remarksOn(account)));
    }

    private static void leaveOut(Account account, String reason, Reconciliation report) {
        report.remark(account.name(), "", Reconciliation.Kind.NOT_CHECKED, reason);
    }

    /** False if it was left out. */
    private boolean compare(Channel channel, boolean onlyChanges, Reconciliation report) {
        Account account = channel.account();
        report.begin(account.name());
        Optional<String> objection = deliveries.objectionTo(account).map(UserMessage::text);
        if (objection.isPresent()) {
            leaveOut(account, objection.get(), report);
            return false;
        }
        // Reading counts against the rate limit too, so it waits for the process that is sending.
        Instant since = clock.instant();
        while (channel.enter().isEmpty()) {
            if (Moments.hasPassed(WAIT_FOR_ACCOUNT, since, clock.instant()) || deliveries.isStopping()) {
                leaveOut(account, "another process is sending to it", report);
                return false;
            }
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        }
        try {
            compareObjects(account, onlyChanges, report);
            if (!onlyChanges && !report.isUnchecked(account.name())) {
                new KeptLists(ledger, clock)
                        .fetchAll(account, false, new CodeListReader(account, deliveries.inquiry(account.name())))
                        .forEach(failure -> LOG.debug("{}: {}", account.name(), failure));
            }
            return true;
        } finally {
            channel.leave();
        }
    }

    private void compareObjects(Account account, boolean onlyChanges, Reconciliation report) {
        Instant askedAt = clock.instant();
        Inquiry inquiry = deliveries.inquiry(account.name());
        Instant since = onlyChanges
                ? ledger.conditions()
                        .changesSeenAt(account.name())
                        .filter(seen -> !Moments.isInFuture(seen, askedAt))
                        .orElse(null)
                : null;
        boolean read = false;
        boolean inFull = true;
        boolean listsChanges = false;
        for (Operation create : account.mapping().operations().values()) {
            if (create.creates() && create.kind() == Operation.Kind.WRITE) {
                listsChanges |= Comparison.listsChanges(account, create);
                Instant from = since != null && Comparison.listsChanges(account, create) ? since.minus(OVERLAP) : null;
                inFull &= from == null;
                read |= new Comparison(ledger, account, create, inquiry, report, clock.instant()).run(from);
            }
        }
        if (read && !report.isUnchecked(account.name())) {
            if (listsChanges) {
                ledger.conditions()
                        .noteChangesSeen(
                                account.name(),
                                askedAt.plus(inquiry.clockAhead().isNegative() ? inquiry.clockAhead() : Duration.ZERO));
            }
            if (inFull) {
                ledger.conditions()
                        .reportSync(account.name(), new Conditions.LastSync(askedAt, report.agreedAt(account.name())));
            }
        }
    }

    /** For a provider whose create reply has no link: one listing fills in a batch's links before its results appear. */
    public void fillInLinks(Batch batch) {
        Set<String> delivering = ledger.batches().accountsDeliveredTo(batch.id());
        sideBySide(
                deliveries.channels().stream()
                        .map(Channel::account)
                        .filter(account -> delivering.contains(account.name())
                                && account.mapping().file().linksComeFrom().isPresent()),
                account -> fillInLinks(batch, account));
    }

    /** Returns, or throws, once all have ended. */
    private static <T> void sideBySide(Stream<T> items, Consumer<T> work) {
        ExecutorService threads = Executors.newFixedThreadPool(AT_A_TIME);
        try {
            Backstage.join(CompletableFuture.allOf(
                    items.map(item -> CompletableFuture.runAsync(() -> work.accept(item), threads))
                            .toArray(CompletableFuture<?>[]::new)));
        } finally {
            threads.shutdown();
        }
    }

    private void fillInLinks(Batch batch, Account account) {
        String name = account.name();
        if (!leftToSync.contains(batch.id() + name)
                && ledger.payments().lacksLinks(batch.id(), name)
                && deliveries.objectionTo(account).isEmpty()) {
            refreshFrom(name, account.mapping().file().linksComeFrom().orElseThrow());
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
