package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.internal.receivables.ReceiptUpdates;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.jspecify.annotations.Nullable;

/** What becomes of documents after delivery: payment, cancellation and late links. */
public final class Payments {

    private static final Duration NOTICE_LIFE = Duration.ofDays(7);

    private final Store store;

    /** An object as the provider shows it, beside the document that created it, if one did. */
    public record Match(Remote remote, @Nullable Entry entry, boolean changed) {}

    Payments(Store store) {
        this.store = store;
    }

    /**
     * Takes over what the provider says about some of its objects.
     *
     * @param askedAt when the provider was asked; what a webhook has said since then is newer, and stays
     */
    public List<Match> refresh(String account, String operation, List<Remote> remotes, Instant askedAt) {
        return store.writeWithOthers(tx -> remotes.stream()
                .map(remote -> {
                    Entry entry = tx.identities
                            .ownerOf(account, operation, remote.id())
                            .orElse(null);
                    return new Match(remote, entry, entry != null && refresh(tx, entry, remote, askedAt));
                })
                .toList());
    }

    private static boolean refresh(Transaction tx, Entry entry, Remote remote, Instant askedAt) {
        return !entry.receipt().equals(entry.receiptAfter(remote))
                && tx.documents.get(entry.id(), DocumentTable.PAYMENT_SEEN_AT).stream()
                        .noneMatch(seenAt -> seenAt.isAfter(askedAt) && !Moments.isInFuture(seenAt, tx.now()))
                && new ReceiptUpdates(tx).update(entry, remote, askedAt);
    }

    /** Takes a webhook's word. They come repeated and out of order, so a status moves only towards paid and refunded. */
    public void notice(String account, Remote invoice) {
        store.change(tx -> {
            if (!applyNotice(tx, account, invoice)) {
                tx.notices.insert(account, invoice, tx.now());
            }
        });
    }

    /** Applies the webhooks that came before their invoices' ids were known. */
    public void applyEarlyNotices() {
        Instant expiry = store.now().minus(NOTICE_LIFE);
        if (store.read(db -> db.notices.hasDue(expiry))) {
            store.change(tx -> tx.notices
                    .takeDue(expiry)
                    .forEach(notice ->
                            applyNotice(tx, notice.account(), new Remote(notice.fields(), MissingNode.getInstance()))));
        }
    }

    private static boolean applyNotice(Transaction tx, String account, Remote invoice) {
        Optional<Entry> entry = tx.identities.ownerOf(account, Columns.DEFAULT_OPERATION, invoice.id());
        return entry.isPresent() && new ReceiptUpdates(tx).moveTowardsPaid(entry.get(), invoice);
    }

    public Optional<Entry> invoiceWithId(String account, String providerId) {
        return store.read(db -> db.identities.ownerOf(account, Columns.DEFAULT_OPERATION, providerId));
    }

    /** A page of the delivered documents of one operation that were sent before a moment. */
    public List<Entry> delivered(String account, String operation, Instant sentBefore, long after, int limit) {
        return store.read(db -> db.reports.delivered(account, operation, sentBefore, after, limit));
    }

    /** Whether its payment was seen, or else it was sent, after a moment. */
    public boolean wasPaidSince(Entry invoice, Instant moment) {
        return store.read(db -> db.documents.get(invoice.id(), DocumentTable.PAYMENT_SEEN_AT))
                .or(() -> Optional.ofNullable(invoice.progress().sentAt()))
                .filter(moment::isBefore)
                .isPresent();
    }

    public boolean lacksLinks(long batch, String account) {
        return store.read(db -> db.reports.lacksLinks(batch, account));
    }

    /** Invoices that have turned paid, and for which nothing has been issued yet. */
    public List<Entry> newlyPaid(int limit) {
        return store.read(db -> db.reports.newlyPaid(limit));
    }

    public Remote asSeenWhenPaid(Entry invoice) {
        Optional<JsonNode> fields = store.read(db -> db.documents.get(invoice.id(), DocumentTable.NEWLY_PAID));
        return new Remote(fields.orElseGet(Json::object), MissingNode.getInstance());
    }

    public void markFollowedUp(List<Entry> invoices) {
        store.change(tx -> invoices.forEach(invoice -> markFollowedUp(tx, invoice)));
    }

    static void markFollowedUp(Transaction tx, Entry invoice) {
        tx.documents.updateAll(DocumentTable.NEWLY_PAID.is(null), DocumentTable.ID.is(invoice.id()));
    }
}
