package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.document.internal.ApprovalNotice;
import org.invoicerelay.ledger.internal.access.ApprovalNotices;
import org.invoicerelay.ledger.internal.events.AuditTrail;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;

/** The batches that wait for a person's approval. {@link Remit} keeps every claim away from them. */
public final class Approvals {

    private static final int KEPT_FROM = 100;

    private final Store store;
    private final Map<Long, Kept> notices = new ConcurrentHashMap<>();

    /** Pages and notifications ask every few seconds, so the notice of a large batch is kept until that batch changes. */
    private record Kept(long revision, ApprovalRules rules, ApprovalNotice notice) {}

    Approvals(Store store) {
        this.store = store;
    }

    /** Empty unless it waits for approval. */
    public Optional<ApprovalNotice> noticeOf(Batch batch, ApprovalRules rules) {
        if (!batch.awaitsApproval()) {
            return Optional.empty();
        }
        Kept kept = notices.get(batch.id());
        if (kept == null || kept.revision != batch.revision() || !kept.rules.equals(rules)) {
            kept = new Kept(batch.revision(), rules, store.read(db -> ApprovalNotices.of(db, batch.id(), rules)));
            if (store.read(db -> db.tallies.ofBatch(batch.id())).pending() >= KEPT_FROM) {
                notices.put(batch.id(), kept);
            }
        }
        return Optional.of(kept.notice);
    }

    /** Who approved a document's batch while it was in it, and when. */
    public Optional<Map.Entry<String, Instant>> approvalOf(Entry entry) {
        return store.read(db -> db.batches
                .byId(entry.batchId())
                .map(Batch::approvedBy)
                .filter(any -> db.documents.wasCoveredByApproval(entry.id()))
                .flatMap(approver ->
                        db.batches.get(entry.batchId(), BatchTable.APPROVED_AT).map(at -> Map.entry(approver, at))));
    }

    public List<Batch> awaited() {
        return store.read(db -> db.batches.held()).stream()
                .filter(Batch::awaitsApproval)
                .toList();
    }

    /** Why this person may not approve it; empty if they may. */
    public static Optional<String> objection(Batch batch, String actor, ApprovalRules rules) {
        String submitter = batch.actor();
        if (!rules.byAnotherPerson() || submitter == null || !Actors.areOne(submitter, actor)) {
            return Optional.empty();
        }
        return Optional.of("Another person must approve it, since "
                + (submitter.equals(actor) || !Actors.isShared(actor)
                        ? "you submitted it."
                        : "it was submitted with the shared password too, and that counts as one person."));
    }

    /** Approving twice changes nothing. */
    public void approve(Batch batch, String actor, ApprovalRules rules) {
        approve(batch, actor, rules, null);
    }

    /** @param seen the token of the notice that the approver was shown; null if they were shown none */
    public void approve(Batch batch, String actor, ApprovalRules rules, @Nullable String seen) {
        if (batch.approvalReason() == null) {
            throw new Refusal(batch.name() + " needs no approval.");
        }
        if (batch.awaitsApproval()) {
            objection(batch, actor, rules).ifPresent(objection -> {
                throw new Refusal(objection);
            });
            if (store.read(db -> db.tallies.ofBatch(batch.id())).pending() == 0) {
                throw new Refusal(batch.name() + " has nothing left to send.");
            }
        }
        notices.remove(batch.id());
        store.changeSerialised(tx -> {
            if (tx.batches.byId(batch.id()).filter(Batch::awaitsApproval).isPresent()) {
                ApprovalNotice notice = ApprovalNotices.of(tx, batch.id(), rules);
                Confirmation.requireIfGiven(seen, notice.token(), "approved");
                tx.batches.approve(batch.id(), actor, notice.reason(), tx.now());
                tx.documents.markMissedApproval(batch.id());
                tx.act(actor, AuditTrail.APPROVED, batch.name() + ": " + notice.describe());
                tx.touch(batch.id());
            }
        });
    }
}
