package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Where a provider and the ledger differ: delivered bills with another total or currency, and the findings of reconciliations. */
public final class Mismatches {
    private static final String ACKNOWLEDGED = "acknowledged";
    private static final int LOGGED_SINGLY = 200;

    private final Store store;

    public record Mismatch(Entry entry, String words) {}

    Mismatches(Store store) {
        this.store = store;
    }

    public long countIn(long batch) {
        return store.read(db -> db.reports.countMismatches(batch));
    }

    public List<Mismatch> in(long batch, int limit) {
        return store.read(db -> db.reports.mismatches(batch, limit));
    }

    /** Newest first, less the acknowledged ones, and those that were paid before any sync had found them. */
    public List<Mismatch> open(int limit) {
        return store.read(db -> db.reports.openMismatches(limit));
    }

    /** What a later look has shown; empty words if the two agree. */
    public void note(Entry entry, String words) {
        String known = store.read(db -> db.documents.get(entry.id(), DocumentTable.MISMATCH))
                .orElse("");
        if (!known.equals(words)) {
            store.change(tx -> tx.documents
                    .byId(entry.id())
                    .ifPresent(now -> Change.of(now)
                            .set(DocumentTable.MISMATCH, words.isEmpty() ? null : words)
                            .message(words.isEmpty() ? now.message().text().replace(known, "") : words)
                            .applyIn(tx)));
        }
    }

    /** Keeps what a comparison has found. Gives, for each, who has acknowledged it. */
    public List<Optional<String>> keep(List<Discrepancy> found, Instant askedAt) {
        return store.writeWithOthers(
                tx -> found.stream().map(one -> tx.findings.put(one, askedAt)).toList());
    }

    /**
     * After a whole comparison, what it has not found is no longer so.
     *
     * @param sawPaid false for a provider without a list, where paid invoices are not read for ever
     */
    public void forgetOthers(String account, String operation, Instant askedAt, boolean sawPaid) {
        store.writeWithOthers(tx -> {
            tx.findings.keepOnlySeenAt(account, operation, askedAt, sawPaid);
            return true;
        });
    }

    /** Why the last sync could not compare all of an account; none if it could. */
    public void keepRemarks(String account, List<Discrepancy> remarks) {
        store.writeWithOthers(tx -> {
            tx.findings.replaceRemarks(account, remarks, tx.now());
            return true;
        });
    }

    public List<Discrepancy> remarks() {
        return store.read(db -> db.findings.remarks());
    }

    /** Those that nobody has acknowledged. */
    public List<Discrepancy> findings(int limit) {
        return store.read(db -> db.findings.open(limit));
    }

    public List<Discrepancy> findings(String kind, int limit) {
        return store.read(db -> db.findings.open(kind, limit));
    }

    /** By account. */
    public Map<String, Long> countFindings(String kind) {
        return store.read(db -> db.findings.countOpen(kind));
    }

    public long countAcknowledged() {
        return store.read(db -> db.findings.countAcknowledged());
    }

    /** Gives how many of them were still open. */
    public int acknowledge(List<Discrepancy> findings, String reason, String actor) {
        if (reason.isBlank()) {
            throw new Refusal("Give a reason, so that whoever looks later knows why the difference is right.");
        }
        String why = ": " + Words.shorten(reason.strip(), 500);
        return store.write(tx -> {
            List<Discrepancy> open = findings.stream()
                    .filter(one -> tx.findings.acknowledge(one, actor))
                    .toList();
            // A company may have thousands of records from elsewhere, which get one line together.
            Map<Boolean, List<Discrepancy>> byOwnLine = open.stream()
                    .collect(Collectors.partitioningBy(one -> one.document() != null || open.size() <= LOGGED_SINGLY));
            requireNonNull(byOwnLine.get(true))
                    .forEach(one -> tx.act(
                            actor,
                            ACKNOWLEDGED,
                            String.join(
                                            ", ",
                                            one.account() + " " + one.reference(),
                                            one.amount(),
                                            one.kind().equals(Discrepancy.ONLY_IN_LEDGER)
                                                    ? "missing at the provider"
                                                    : one.kind().replace('_', ' '))
                                    + why,
                            one.document(),
                            null));
            requireNonNull(byOwnLine.get(false)).stream()
                    .collect(groupingBy(Discrepancy::account, Collectors.counting()))
                    .forEach((account, count) -> tx.act(
                            actor,
                            ACKNOWLEDGED,
                            account + ", " + Words.count(count, "record") + " only at provider" + why));
            return open.size();
        });
    }
}
