package org.invoicerelay.ledger;

import java.util.List;
import java.util.Optional;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Refusal;

/** The batches that wait for a person's approval. {@link Remit} keeps every claim away from them. */
public final class Approvals {

    private final Store store;

    Approvals(Store store) {
        this.store = store;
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
        store.change(tx -> {
            if (tx.batches.approve(batch.id(), actor, tx.now())) {
                tx.act(actor, "approved", batch.name() + ": " + batch.approvalReason());
                tx.touch(batch.id());
            }
        });
    }
}
