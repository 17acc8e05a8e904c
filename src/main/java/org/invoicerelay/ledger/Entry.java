package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Map;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * One submission of a document, as the ledger holds it.
 *
 * @param version grows with every change; a change made from a stale entry is refused
 * @param sameAs the delivered submission that a duplicate repeats
 * @param linkedIds the provider's ids of the objects it names, once they are known
 * @param attention null unless it is a dead letter or a conflict
 */
public record Entry(
        long id,
        Identity identity,
        boolean holder,
        State state,
        int version,
        @Nullable Money total,
        @Nullable String customer,
        UserMessage message,
        @Nullable Long sameAs,
        Map<String, String> linkedIds,
        Progress progress,
        Receipt receipt,
        CallState calls,
        Dates dates,
        Attention.@Nullable Status attention) {
    public static final long PER_BATCH = 100_000_000;

    /** Stands for the customer, and for the message, of a document that has been erased. */
    public static final String ERASED = "(erased)";

    /** See the schema for what each of these counts. */
    public record Progress(
            int attempts,
            int tries,
            @Nullable Instant sentAt,
            @Nullable Instant endedAt,
            boolean unsure,
            int looks,
            boolean needsPerson) {}

    /** As yyyy-MM-dd. */
    public record Dates(@Nullable String issued, @Nullable String due) {}

    /** What the provider has said about it. */
    public record Receipt(
            @Nullable String providerId,
            @Nullable String providerNumber,
            @Nullable String url,
            @Nullable String pdfUrl,
            @Nullable PaymentStatus paymentStatus,
            @Nullable String providerStatus,
            @Nullable String paidAt) {

        public static final Receipt NONE = of(new Remote(Json.object(), Json.object()), false);

        /** The provider's status of an object that it has stopped showing. */
        public static final String MISSING = "missing";

        /** @param created false for the reply to a change, which says nothing of that document's own payment */
        public static Receipt of(Remote reply, boolean created) {
            return new Receipt(
                    reply.id().isEmpty() ? null : Words.shorten(reply.id(), 500),
                    reply.text("number"),
                    reply.text("url"),
                    reply.text("pdf_url"),
                    created ? reply.paymentStatus() : null,
                    reply.text("status"),
                    reply.text("paid_at"));
        }

        /** What the news leaves out stays as it is. */
        public Receipt updatedBy(Remote news) {
            PaymentStatus payment = either(news.paymentStatus(), paymentStatus);
            return new Receipt(
                    providerId,
                    either(news.text("number"), providerNumber),
                    either(news.text("url"), url),
                    either(news.text("pdf_url"), pdfUrl),
                    payment,
                    either(news.text("status"), isMissing() ? null : providerStatus),
                    payment == PaymentStatus.PAID ? either(news.text("paid_at"), paidAt) : null);
        }

        private static <T> @Nullable T either(@Nullable T news, @Nullable T known) {
            return news == null ? known : news;
        }

        public @Nullable String paymentCode() {
            return paymentStatus == null ? null : paymentStatus.code();
        }

        public boolean isPaid() {
            return paymentStatus == PaymentStatus.PAID;
        }

        public boolean isVoid() {
            return paymentStatus == PaymentStatus.CANCELLED;
        }

        public boolean isMissing() {
            return MISSING.equals(providerStatus);
        }
    }

    public boolean needsAttention() {
        return attention == Attention.Status.OPEN;
    }

    /** Its status, or corrected or dismissed for a fault that has been dealt with. */
    public String presentStatus() {
        return attention == null || needsAttention() ? state.status() : attention.code();
    }

    /** Whether it will go on without a person. */
    public boolean isUnderWay() {
        return state.isPending() || (state == State.IN_DOUBT && !progress.needsPerson);
    }

    /** The provider's id of the object that it changes, once that is known. */
    public @Nullable String targetId() {
        return linkedIds.get(Link.TARGET + "_" + identity.resource());
    }

    public long batchId() {
        return batchOf(id);
    }

    public static long batchOf(long document) {
        return document / PER_BATCH;
    }

    /** Its place in its batch, from 1. */
    public int position() {
        return (int) (id % PER_BATCH);
    }

    /** Whether the provider may hold something of it already, so that it can never be called unsent. */
    public boolean mayHaveActed() {
        return holder && (progress.unsure || calls.made() != null);
    }

    /** The result columns that can change. */
    public ObjectNode standing() {
        return Json.object()
                .put("status", state.status())
                .put("provider_id", receipt.providerId)
                .put("provider_number", receipt.providerNumber)
                .put("url", receipt.url)
                .put("attempts", progress.attempts)
                .put("message", message.text())
                .put("payment_status", receipt.paymentCode())
                .put("paid_at", receipt.paidAt)
                .put("provider_status", receipt.providerStatus)
                .put("pdf_url", receipt.pdfUrl);
    }

    /** This entry as it stands once it is claimed for sending. */
    Entry claimed(Instant now, CallState prepared) {
        Progress next = new Progress(
                progress.attempts + 1, progress.tries, now, progress.endedAt, progress.unsure, progress.looks, false);
        return new Entry(
                id,
                identity,
                holder,
                State.SENDING,
                version + 1,
                total,
                customer,
                message,
                sameAs,
                linkedIds,
                next,
                receipt,
                prepared,
                dates,
                attention);
    }
}
