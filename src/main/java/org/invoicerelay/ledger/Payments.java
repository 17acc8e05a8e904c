package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What becomes of documents after delivery: payment, cancellation and late links. */
public final class Payments {
    /** The provider_status of an object that the provider has stopped showing. */
    public static final String MISSING = "missing";

    private static final Duration NOTICE_LIFE = Duration.ofDays(7);

    private final Ledger ledger;

    /** An object as the provider shows it, beside the document that created it, if one did. */
    public record Match(Remote remote, @Nullable Entry entry, boolean changed) {}

    Payments(Ledger ledger) {
        this.ledger = ledger;
    }

    /**
     * Takes over what the provider says about some of its objects.
     *
     * @param askedAt when the provider was asked; what a webhook has said since then is newer, and stays
     */
    public List<Match> refresh(String account, String operation, List<Remote> remotes, Instant askedAt) {
        return ledger.writeWithOthers(transaction -> remotes.stream()
                .map(remote -> {
                    Entry entry = Documents.ownerOf(transaction.sql(), account, operation, remote.id())
                            .orElse(null);
                    boolean changed = entry != null
                            && !entry.receipt().equals(merged(entry.receipt(), remote))
                            && !hasNewerWord(transaction, entry, askedAt)
                            && update(transaction, entry, remote, askedAt);
                    return new Match(remote, entry, changed);
                })
                .toList());
    }

    private static boolean hasNewerWord(Transaction transaction, Entry entry, Instant askedAt) {
        Instant seenAt = Instant.ofEpochMilli(
                transaction.sql().number("SELECT payment_seen_at FROM document WHERE id = ?", entry.id()));
        return seenAt.isAfter(askedAt) && !Moments.isInFuture(seenAt, transaction.now());
    }

    /** Takes a webhook's word. They come repeated and out of order, so a status moves only towards paid and refunded. */
    public void notice(String account, Remote invoice) {
        ledger.change(transaction -> {
            if (!applyNotice(transaction, account, invoice)) {
                transaction
                        .sql()
                        .update(
                                "INSERT INTO early_notice VALUES (?, ?, ?, ?)",
                                account,
                                invoice.id(),
                                transaction.now(),
                                Json.write(invoice.fields()));
            }
        });
    }

    /** Applies the webhooks that came before their invoices' ids were known. */
    public void applyEarlyNotices() {
        Instant expiry = ledger.now().minus(NOTICE_LIFE);
        String due = """
                FROM early_notice WHERE received_at < ? OR EXISTS (SELECT 1 FROM document d
                WHERE d.account = early_notice.account AND d.provider_id = early_notice.provider_id AND d.operation = 'invoice.create' AND d.state = 'delivered')""";
        if (ledger.read(sql -> sql.number("SELECT count(*) " + due, expiry)) > 0) {
            ledger.change(transaction -> transaction
                    .sql()
                    .list(
                            "DELETE " + due + " RETURNING account, fields",
                            row -> Map.entry(row.getString(1), row.getString(2)),
                            expiry)
                    .forEach(notice -> applyNotice(
                            transaction,
                            notice.getKey(),
                            new Remote(Json.read(notice.getValue()), MissingNode.getInstance()))));
        }
    }

    private static boolean applyNotice(Transaction transaction, String account, Remote invoice) {
        Optional<Entry> entry = Documents.ownerOf(transaction.sql(), account, Columns.DEFAULT_OPERATION, invoice.id());
        return entry.isPresent() && moveTowardsPaid(transaction, entry.get(), invoice);
    }

    /** For news that may be stale. False if the entry has changed meanwhile. */
    static boolean moveTowardsPaid(Transaction transaction, Entry entry, Remote news) {
        int theirs = rank(news.text("payment_status"), news.text("status"));
        int ours = rank(entry.receipt().paymentStatus(), entry.receipt().providerStatus());
        boolean isNews =
                theirs > ours || (theirs == 0 && ours == 0 && !entry.receipt().equals(merged(entry.receipt(), news)));
        return !isNews || update(transaction, entry, news, transaction.now());
    }

    /** Shows a delivered void, deletion or cancellation on the document that created its target. */
    static void showEnded(Transaction transaction, Entry ending, Remote reply) {
        Identity identity = ending.identity();
        String word = switch (identity.verb()) {
            case "delete" -> "deleted";
            case "cancel" -> "cancelled";
            default -> "void";
        };
        showOnTarget(transaction, ending, "cancelled", requireNonNullElse(reply.text("status"), word));
    }

    static void showOnTarget(Transaction transaction, Entry change, String paymentStatus, String providersWord) {
        Identity identity = change.identity();
        String id = ObjectHistory.targetOf(change);
        ObjectNode shown = Json.object().put("payment_status", paymentStatus).put("status", providersWord);
        if (id != null) {
            Documents.ownerOf(transaction.sql(), identity.account(), identity.resource() + ".create", id)
                    .ifPresent(created -> update(transaction, created, new Remote(shown, shown), transaction.now()));
        }
    }

    /** An error or a queued cancellation can still turn back, so they rank with open. A refund comes after the payment. */
    private static int rank(@Nullable String paymentStatus, @Nullable String providersWord) {
        return switch (requireNonNullElse(providersWord, "")) {
            case "error", "cancelling" -> 0;
            case "partially_refunded" -> 3;
            case "refunded" -> 4;
            default ->
                paymentStatus == null
                        ? -1
                        : List.of("open", "cancelled", "paid").indexOf(paymentStatus);
        };
    }

    private static boolean update(Transaction transaction, Entry entry, Remote remote, Instant seenAt) {
        Entry.Receipt receipt = merged(entry.receipt(), remote);
        Change change = withReceipt(entry, receipt);
        String remark = remote.text("remark");
        if (remark != null
                || ("error".equals(entry.receipt().providerStatus()) && !"error".equals(receipt.providerStatus()))) {
            change.message(Words.shorten(requireNonNullElse(remark, ""), 1000));
        }
        if ("cancelled".equals(receipt.paymentStatus())) {
            change.set("mismatch", null);
        }
        if (!change.followUp(remote).set("payment_seen_at", seenAt).applyIn(transaction)) {
            return false;
        }
        transaction
                .sql()
                .list(Entry.SELECT + "WHERE d.same_as = ?", Entry::read, entry.id())
                .forEach(duplicate -> withReceipt(duplicate, receipt).applyIn(transaction));
        return true;
    }

    private static Change withReceipt(Entry entry, Entry.Receipt receipt) {
        return Change.of(entry)
                .set("provider_number", receipt.providerNumber())
                .set("url", receipt.url())
                .set("pdf_url", receipt.pdfUrl())
                .payment(receipt.paymentStatus(), receipt.providerStatus(), receipt.paidAt());
    }

    private static Entry.Receipt merged(Entry.Receipt old, Remote remote) {
        String payment = newer(remote, "payment_status", old.paymentStatus());
        return new Entry.Receipt(
                old.providerId(),
                newer(remote, "number", old.providerNumber()),
                newer(remote, "url", old.url()),
                newer(remote, "pdf_url", old.pdfUrl()),
                payment,
                newer(remote, "status", MISSING.equals(old.providerStatus()) ? null : old.providerStatus()),
                "paid".equals(payment) ? newer(remote, "paid_at", old.paidAt()) : null);
    }

    private static @Nullable String newer(Remote remote, String field, @Nullable String old) {
        String value = remote.text(field);
        return value == null ? old : value;
    }

    /** A page of the delivered documents of one operation that were sent before a moment. */
    public List<Entry> delivered(String account, String operation, Instant sentBefore, long after, int limit) {
        // Concatenating keeps the planner on the primary key, which is the order that paging needs.
        return ledger.read(sql -> sql.list(
                Entry.SELECT
                        + "WHERE d.id > ? AND d.account || '' = ? AND d.operation = ? AND d.state = 'delivered' AND d.provider_id || '' <> '' AND d.sent_at <= ? ORDER BY d.id LIMIT ?",
                Entry::read,
                after,
                account,
                operation,
                sentBefore,
                limit));
    }

    public boolean lacksLinks(long batch, String account) {
        return ledger.read(sql -> sql.number(
                        "SELECT 1 FROM document WHERE batch_id = ? AND state = 'delivered' AND account = ? AND url IS NULL LIMIT 1",
                        batch,
                        account))
                > 0;
    }

    /** Invoices that have turned paid, and for which nothing has been issued yet. */
    public List<Entry> newlyPaid(int limit) {
        return ledger.read(sql ->
                sql.list(Entry.SELECT + "WHERE d.newly_paid IS NOT NULL ORDER BY d.id LIMIT ?", Entry::read, limit));
    }

    public Remote asSeenWhenPaid(Entry invoice) {
        String fields = ledger.read(sql -> sql.first(
                        "SELECT COALESCE(newly_paid, '{}') FROM document WHERE id = ?",
                        row -> row.getString(1),
                        invoice.id()))
                .orElse("{}");
        return new Remote(Json.read(fields), MissingNode.getInstance());
    }

    public void markFollowedUp(List<Entry> invoices) {
        ledger.change(transaction -> invoices.forEach(invoice ->
                transaction.sql().update("UPDATE document SET newly_paid = NULL WHERE id = ?", invoice.id())));
    }
}
