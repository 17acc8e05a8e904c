package org.invoicerelay.monthend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.payment.Sync;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.CsvTable;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The last reconciliation report, and a new one on request. */
public final class Reconciling {
    private static final Logger LOG = LoggerFactory.getLogger(Reconciling.class);

    private final Relay relay;
    private final Sync sync;
    private final AtomicBoolean running = new AtomicBoolean();

    public Reconciling(Relay relay, Engine engine) {
        this.relay = relay;
        this.sync = engine.sync();
    }

    /** Returns at once, since a provider's list may take minutes. */
    public void refresh(String actor) {
        relay.ledger().acts().record(actor, "asked for a sync", "every account");
        if (running.compareAndSet(false, true)) {
            new Thread(
                            () -> {
                                try {
                                    sync.runAndLog(false);
                                } catch (RuntimeException e) {
                                    LOG.error("The sync failed: {}", Words.cause(e));
                                } finally {
                                    running.set(false);
                                }
                            },
                            "sync")
                    .start();
        }
    }

    public boolean isRunning() {
        return running.get();
    }

    public Path file() {
        return sync.reportFile();
    }

    /** Null if there has been none. */
    public @Nullable Instant madeAt() {
        return Files.exists(file()) ? Instant.ofEpochMilli(file().toFile().lastModified()) : null;
    }

    /** By account, what its last sync found to be as it was sent. One that could not be compared then is left out. */
    public Map<String, String> agreed() {
        Map<String, String> agreed = new TreeMap<>();
        lastComparisons().forEach((account, sync) -> agreed.put(account, sync.agreed()));
        agreed.values().removeIf(String::isEmpty);
        remarks().stream()
                .filter(remark -> remark.kind().equals(Discrepancy.NOT_CHECKED))
                .forEach(remark -> agreed.remove(remark.account()));
        return agreed;
    }

    /** By account, its last whole comparison. */
    public Map<String, Conditions.LastSync> lastComparisons() {
        Map<String, Conditions.LastSync> syncs =
                new TreeMap<>(relay.ledger().conditions().lastSyncs());
        syncs.keySet().retainAll(relay.accounts().names());
        return syncs;
    }

    /** What kept the last sync from comparing all of an account: for each, the first reason of a kind. */
    public List<Discrepancy> remarks() {
        Set<List<String>> seen = new HashSet<>();
        return relay.ledger().mismatches().remarks().stream()
                .filter(remark -> relay.accounts().find(remark.account()).isPresent()
                        && seen.add(List.of(remark.account(), remark.kind())))
                .toList();
    }

    /** The first findings, by column. */
    public List<Map<String, String>> findings(int limit) {
        List<Row> rows = new ArrayList<>();
        if (Files.exists(file())) {
            new CsvTable(file(), UTF_8, ',', relay.settings().limits())
                    .read(row -> rows.add(row) && rows.size() <= limit);
        }
        return rows.stream()
                .skip(1)
                .map(row -> IntStream.range(0, row.cells().size())
                        .boxed()
                        .collect(Collectors.toMap(rows.get(0)::cell, i -> FormulaGuard.unguard(row.cell(i)))))
                .toList();
    }
}
