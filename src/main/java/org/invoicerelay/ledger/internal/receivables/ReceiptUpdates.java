package org.invoicerelay.ledger.internal.receivables;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Optional;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Takes over what is learnt of an object after its delivery. As a listener, it shows a delivered void on its target. */
public record ReceiptUpdates(Transaction tx) implements ChangeListener {
    @Override
    public void applied(Change change) {
        Remote reply = change.reply();
        Identity identity = change.before().identity();
        if (reply != null && identity.ends()) {
            String word = switch (identity.verb()) {
                case "delete" -> "deleted";
                case "cancel" -> "cancelled";
                default -> "void";
            };
            showOnTarget(change.before(), PaymentStatus.CANCELLED, requireNonNullElse(reply.text("status"), word));
        }
    }

    public void showOnTarget(Entry change, PaymentStatus status, String providersWord) {
        Identity identity = change.identity();
        ObjectNode shown = Json.object().put("payment_status", status.code()).put("status", providersWord);
        Optional.ofNullable(change.targetId())
                .flatMap(id -> tx.identities.ownerOf(identity.account(), identity.resource() + ".create", id))
                .ifPresent(created -> update(created, new Remote(shown, shown), tx.now()));
    }

    /** For news that may be stale. False if the document has changed meanwhile. */
    public boolean moveTowardsPaid(Entry entry, Remote news) {
        Entry.Receipt known = entry.receipt();
        int theirs = rank(news.paymentStatus(), news.text("status"));
        int ours = rank(known.paymentStatus(), known.providerStatus());
        boolean isNews = theirs > ours || (theirs == 0 && ours == 0 && !known.equals(known.updatedBy(news)));
        return !isNews || update(entry, news, tx.now());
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
        Entry.Receipt receipt = entry.receipt().updatedBy(remote);
        Change change = Change.of(entry).receipt(receipt).followUp(remote).set(DocumentTable.PAYMENT_SEEN_AT, seenAt);
        String remark = remote.text("remark");
        if (remark != null
                || ("error".equals(entry.receipt().providerStatus()) && !"error".equals(receipt.providerStatus()))) {
            change.message(Words.shorten(requireNonNullElse(remark, ""), 1000));
        }
        if (receipt.isVoid()) {
            change.clear(DocumentTable.MISMATCH);
        }
        if (!change.applyIn(tx)) {
            return false;
        }
        tx.identities
                .duplicatesOf(entry.id())
                .forEach(copy -> Change.of(copy).receipt(receipt).applyIn(tx));
        return true;
    }
}
