package org.invoicerelay.ledger;

import java.util.List;
import java.util.Optional;
import org.invoicerelay.support.Refusal;

/** The batches that wait for a person's approval. {@link Remit} keeps every claim away from them. */
public final class Approvals {
    static final String IS_AWAITED = "approval_reason IS NOT NULL AND approved_by IS NULL";

    private final Ledger ledger;

    Approvals(Ledger ledger) {
        this.ledger = ledger;
    }

    public List<Batch> awaited() {
        return ledger.batches()
                .list("AND " + IS_AWAITED
                        + " AND id IN (SELECT batch_id FROM tally WHERE state IN ('waiting', 'queued')) ORDER BY id");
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
            if (ledger.batches().tally(batch.id()).pending() == 0) {
                throw new Refusal(batch.name() + " has nothing left to send.");
            }
        }
        ledger.change(transaction -> {
            if (transaction
                            .sql()
                            .update(
                                    "UPDATE batch SET approved_by = ?, approved_at = ?, stopped_by = NULL WHERE id = ? AND "
                                            + IS_AWAITED,
                                    actor,
                                    transaction.now(),
                                    batch.id())
                    > 0) {
                transaction.act(actor, "approved", batch.name() + ": " + batch.approvalReason());
                transaction.touch(batch.id());
            }
        });
    }
}
