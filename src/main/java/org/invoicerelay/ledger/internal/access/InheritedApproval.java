package org.invoicerelay.ledger.internal.access;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.ReceivableTable;
import org.invoicerelay.ledger.internal.storage.Tables;

/** A document that needed approval needs it in whichever batch it comes next, until an approver has seen it. */
final class InheritedApproval {
    private final long batch;
    private final Set<String> reasons = new TreeSet<>();
    private final Map<Long, Optional<Batch>> batches = new HashMap<>();

    private final Map<Long, Boolean> hasPending = new HashMap<>();

    /** @param batch the new one; 0 for a dry run */
    InheritedApproval(long batch) {
        this.batch = batch;
    }

    /** For a document that the new batch corrects, perhaps under another reference. */
    void addCorrected(Tables db, long document) {
        db.documents
                .byId(document)
                .ifPresent(entry -> add(
                        db,
                        entry.identity().reference().isEmpty()
                                ? List.of(entry)
                                : db.identities.submissions(entry.identity())));
    }

    /** Another spelling of its reference, or another account, does not make it another bill. */
    void add(Tables db, Submission submission) {
        Identity identity = submission.identity();
        Money total = submission.total();
        Stream<Identity> alike = total == null || !identity.creates()
                ? Stream.empty()
                : Stream.concat(
                                Stream.ofNullable(identity.plainReference()),
                                Spelling.otherKeys(identity.reference()).stream())
                        .flatMap(key -> db.identities.withKeyAndTotal(key, identity.operation(), total).stream())
                        .filter(other -> other.batchId() != batch
                                && ReceivableTable.keyOf(other.customer())
                                        .equals(ReceivableTable.keyOf(submission.customer())))
                        .map(Entry::identity);
        Stream.concat(Stream.of(identity), alike).distinct().forEach(one -> add(db, db.identities.submissions(one)));
    }

    /** All voids of one invoice are the same request, whatever their own references. */
    void addVoidOf(Tables db, Entry invoice) {
        add(
                db,
                db.identities.rowsNaming(invoice).stream()
                        .filter(row -> row.effect() == Effect.VOID)
                        .toList());
    }

    private void add(Tables db, List<Entry> submissions) {
        List<Entry> copies = submissions.stream()
                .filter(copy -> copy.batchId() != batch)
                .sorted(Comparator.comparingLong(Entry::id).reversed())
                .toList();
        List<Batch> waiting = copies.stream()
                .flatMap(copy -> batchOf(db, copy).stream())
                .filter(other -> other.awaitsApproval()
                        && hasPending.computeIfAbsent(
                                other.id(), id -> db.tallies.ofBatch(id).pending() > 0))
                .toList();
        waiting.forEach(other ->
                reasons.add("it repeats or corrects rows of " + other.name() + ", which was waiting for approval"));
        if (waiting.isEmpty()) {
            copies.stream()
                    .filter(copy -> isTelling(db, copy))
                    .findFirst()
                    .flatMap(last -> batchOf(db, last).filter(other -> lacksApproval(db, last)))
                    .ifPresent(other -> reasons.add(
                            "it has documents that needed approval in " + other.name() + " and did not get it"));
        }
    }

    /** A copy that was invalid as it came, or that only repeated another, says nothing about approval. */
    private boolean isTelling(Tables db, Entry copy) {
        if (copy.holder()) {
            return true;
        }
        return db.documents.stored(copy.id()).isPresent()
                && (copy.state().isUnsent()
                        || (copy.state() != State.DUPLICATE
                                && lacksApproval(db, copy)
                                && !db.documents
                                        .get(copy.id(), DocumentTable.UNCOUNTED)
                                        .orElse(false)));
    }

    private boolean lacksApproval(Tables db, Entry copy) {
        return batchOf(db, copy).filter(Batch::awaitsApproval).isPresent()
                || db.documents.get(copy.id(), DocumentTable.MISSED_APPROVAL).orElse(false);
    }

    private Optional<Batch> batchOf(Tables db, Entry copy) {
        return batches.computeIfAbsent(copy.batchId(), db.batches::byId);
    }

    /** Empty if there are none. */
    String reasons() {
        return String.join("; ", reasons);
    }
}
