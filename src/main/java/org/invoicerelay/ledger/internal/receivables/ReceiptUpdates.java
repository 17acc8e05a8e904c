package org.invoicerelay.ledger.internal.receivables;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Takes over what is learnt of an object after its delivery. */
public record ReceiptUpdates(Transaction tx) {
    /** For news that may be stale. False if the document has changed meanwhile. */
    public boolean moveTowardsPaid(Entry entry, Remote news) {
        Entry.Receipt known = entry.receipt();
        int theirs = rank(news.paymentStatus(), news.text("status"));
        int ours = rank(known.paymentStatus(), known.providerStatus());
        Entry.Receipt next = entry.receiptAfter(news);
        boolean isNews =
                theirs > ours || (theirs == 0 && ours == 0 && !next.equals(known) && !undoesPayment(entry, next));
        return !isNews || update(entry, news, tx.now());
    }

    private static boolean undoesPayment(Entry entry, Entry.Receipt next) {
        Balance before = entry.balance();
        Balance after = entry.balanceWith(next);
        return before != null
                && after != null
                && (after.paid().compareTo(before.paid()) < 0
                        || after.credited().compareTo(before.credited()) < 0);
    }

    /** An error or a queued cancellation can still turn back, so they rank with open. A refund comes after the payment. */
    private static int rank(@Nullable PaymentStatus status, @Nullable String providersWord) {
        return switch (requireNonNullElse(providersWord, "")) {
            case "error", "cancelling" -> 0;
            case "partially_refunded" -> 3;
            case "refunded" -> 4;
            default -> status == null ? -1 : rank(status);
        };
    }

    private static int rank(PaymentStatus status) {
        return switch (status) {
            case OPEN -> 0;
            case CANCELLED -> 1;
            case PAID -> 2;
        };
    }

    /** False if the document has changed meanwhile. */
    public boolean update(Entry entry, Remote remote, Instant seenAt) {
        Entry.Receipt receipt = entry.receiptAfter(remote);
        Change change = Change.of(entry).receipt(receipt).followUp(remote);
        String remark = remote.text("remark");
        if (remark != null
                || ("error".equals(entry.receipt().providerStatus()) && !"error".equals(receipt.providerStatus()))) {
            change.message(Words.shorten(requireNonNullElse(remark, ""), 1000));
        }
        return apply(change, seenAt);
    }

    /** Its duplicates show the same receipt. */
    boolean apply(Change change, Instant seenAt) {
        if (change.receipt().isVoid()) {
            change.clear(DocumentTable.MISMATCH);
        }
        if (!change.set(DocumentTable.PAYMENT_SEEN_AT, seenAt).applyIn(tx)) {
            return false;
        }
        tx.identities
                .duplicatesOf(change.before().id())
                .forEach(copy -> Change.of(copy).receipt(change.receipt()).applyIn(tx));
        return true;
    }
}
