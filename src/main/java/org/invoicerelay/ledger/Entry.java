package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.ProviderTax;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * One submission of a document, as the ledger holds it.
 *
 * @param version grows with every change; a change made from a stale entry is refused
 * @param reason null where the state says enough
 * @param sameAs the delivered submission that a duplicate repeats
 * @param linkedIds the provider's ids of the objects it names, once they are known
 * @param attention null unless it is a dead letter, a conflict, a void of something that was paid, or a doubtful replacement
 * @param taxedByProvider whether its total lacks the tax until it is delivered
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
        @Nullable Reason reason,
        @Nullable Long sameAs,
        Map<String, String> linkedIds,
        Progress progress,
        Receipt receipt,
        CallState calls,
        Dates dates,
        Attention.@Nullable Status attention,
        Effect effect,
        boolean taxedByProvider) {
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

    /**
     * What the provider has said about it.
     *
     * @param balance null while that follows from the total and the status; see {@link Entry#balance}
     */
    public record Receipt(
            @Nullable String providerId,
            @Nullable String providerNumber,
            @Nullable String url,
            @Nullable String pdfUrl,
            @Nullable PaymentStatus paymentStatus,
            @Nullable String providerStatus,
            @Nullable String paidAt,
            @Nullable Balance balance) {

        public static final Receipt NONE = of(new Remote(Json.object(), Json.object()), false);

        /** The provider's status of an object that it has stopped showing. */
        public static final String MISSING = "missing";

        /** @param created false for the reply to a change, which says nothing of that document's own payment */
        private static Receipt of(Remote reply, boolean created) {
            return new Receipt(
                    reply.id().isEmpty() ? null : Words.shorten(reply.id(), 500),
                    reply.text("number"),
                    reply.text("url"),
                    reply.text("pdf_url"),
                    created ? reply.paymentStatus() : null,
                    reply.text("status"),
                    reply.text("paid_at"),
                    null);
        }

        /** What the news leaves out stays as it is. */
        private Receipt updatedBy(Remote news) {
            PaymentStatus payment = either(news.paymentStatus(), paymentStatus);
            return new Receipt(
                    providerId,
                    either(news.text("number"), providerNumber),
                    either(news.text("url"), url),
                    either(news.text("pdf_url"), pdfUrl),
                    payment,
                    either(news.text("status"), isMissing() ? null : providerStatus),
                    payment == PaymentStatus.PAID ? either(news.text("paid_at"), paidAt) : null,
                    balance);
        }

        private Receipt with(@Nullable Balance next) {
            return new Receipt(providerId, providerNumber, url, pdfUrl, paymentStatus, providerStatus, paidAt, next);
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

        /** Whether it may still ask for money. A draft does not, until it is issued. */
        public boolean isOpen() {
            return !isPaid() && !isVoid() && !isMissing() && !"draft".equalsIgnoreCase(providerStatus);
        }

        public boolean isMissing() {
            return MISSING.equals(providerStatus);
        }
    }

    /** Whether it stands for an object at the provider: it was delivered, or look-first found it there. */
    public boolean isAtProvider() {
        return isAtProviderIn(state);
    }

    public boolean isAtProviderIn(State other) {
        return other == State.DELIVERED || (other == State.DUPLICATE && holder);
    }

    public boolean needsAttention() {
        return attention == Attention.Status.OPEN;
    }

    /** Its status, or corrected or dismissed for a fault that has been dealt with. */
    public String presentStatus() {
        return attention == null || needsAttention() || state == State.DELIVERED ? state.status() : attention.code();
    }

    /** Whether it will go on without a person. */
    public boolean isUnderWay() {
        return state.isPending() || (state == State.IN_DOUBT && !progress.needsPerson);
    }

    /** The kind of object that it acts on, and the provider's id for that, once these are known. */
    public Optional<Map.Entry<String, String>> target() {
        if (linkedIds.isEmpty()) {
            return Optional.empty();
        }
        String prefix = Link.TARGET + "_";
        return linkedIds.entrySet().stream()
                .filter(id -> id.getKey().startsWith(prefix))
                .findFirst()
                .map(id -> Map.entry(id.getKey().substring(prefix.length()), id.getValue()));
    }

    /** Whether the provider's total is to equal ours. */
    public boolean hasOwnAmount() {
        return identity.creates() && (effect.bills() || effect == Effect.CREDIT);
    }

    /** Null unless it is an invoice or a credit note. It means something only once that is delivered. */
    public @Nullable Balance balance() {
        return balanceWith(receipt);
    }

    public @Nullable Balance balanceWith(Receipt other) {
        if (total == null || !identity.creates() || (effect != Effect.BILL && effect != Effect.CREDIT)) {
            return null;
        }
        return other.balance == null ? Balance.implied(total, other) : other.balance;
    }

    /** Providers call such an invoice paid, though no money has come. */
    public boolean isCreditedInFull() {
        Balance balance = balance();
        return effect == Effect.BILL
                && balance != null
                && !receipt.isVoid()
                && !receipt.isMissing()
                && balance.credited().signum() > 0
                && balance.paid().signum() == 0
                && balance.due().signum() == 0;
    }

    /** For anything but an invoice or a credit note, its total. */
    public @Nullable Money amountDue() {
        Balance balance = balance();
        return balance == null || total == null ? total : new Money(balance.due(), total.currency());
    }

    /** Its first receipt, from the reply to its delivery. */
    public Receipt receiptFrom(Remote reply) {
        return withFiguresOf(reply, Receipt.NONE, Receipt.of(reply, identity.creates()));
    }

    public Receipt receiptAfter(Remote news) {
        return withFiguresOf(news, receipt, receipt.updatedBy(news));
    }

    private Receipt withFiguresOf(Remote news, Receipt known, Receipt next) {
        Balance balance = balanceWith(known);
        boolean sameStatus = known.isOpen() == next.isOpen() && known.isPaid() == next.isPaid();
        return balance == null ? next : withBalance(next, balance.updatedBy(news, this, next, sameStatus));
    }

    public Receipt withBalance(Receipt other, Balance balance) {
        return other.with(balance.equals(Balance.implied(requireNonNull(total), other)) ? null : balance);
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

    /** When the request whose outcome is unknown was first sent. Under an idempotency key it may have been repeated since. */
    public Instant firstSentAt() {
        Instant last = requireNonNull(progress.sentAt);
        CallState.Pinned pinned = calls.pinned();
        return pinned != null && pinned.since().isBefore(last) ? pinned.since() : last;
    }

    /** The result columns that can change. */
    public ObjectNode standing() {
        ObjectNode standing = Json.object();
        forEachChangingColumn((column, value) -> standing.set(column, Json.scalar(value)));
        return standing;
    }

    /** Gives each result column that can change, with its value: a text, a number or null. */
    public void forEachChangingColumn(BiConsumer<String, @Nullable Object> column) {
        column.accept("status", state.status());
        column.accept("provider_id", receipt.providerId);
        column.accept("provider_number", receipt.providerNumber);
        column.accept("url", receipt.url);
        column.accept("attempts", progress.attempts);
        column.accept("message", message.text());
        column.accept("payment_status", receipt.paymentCode());
        column.accept("paid_at", receipt.paidAt);
        column.accept("provider_status", receipt.providerStatus);
        column.accept("pdf_url", receipt.pdfUrl);
        Map<String, BigDecimal> amounts = amountsShownWith(receipt);
        for (String name : List.of("amount_paid", "amount_credited", "amount_due")) {
            column.accept(name, amounts.get(name));
        }
        column.accept("reason", reason == null ? null : reason.code());
    }

    /** By result column. Where the provider says nothing of payment, neither do we. */
    public Map<String, BigDecimal> amountsShownWith(Receipt shown) {
        Balance balance = shown.paymentStatus == null && shown.balance == null ? null : balanceWith(shown);
        return balance == null
                ? Map.of()
                : Map.of(
                        "amount_paid",
                        balance.paid(),
                        "amount_credited",
                        balance.credited(),
                        "amount_due",
                        balance.due());
    }

    /** Empty unless the provider was to work out the tax, and the object shows that it has. */
    public Optional<Money> taxedTotal(Remote object) {
        return taxedByProvider ? ProviderTax.taxedTotal(object, total) : Optional.empty();
    }

    /** Empty if the object has this entry's currency and total. */
    public String totalWarning(Remote object) {
        return taxedTotal(object).isPresent() ? "" : object.totalWarning(total);
    }

    public Entry withTotal(Money other) {
        return new Entry(
                id,
                identity,
                holder,
                state,
                version,
                other,
                customer,
                message,
                reason,
                sameAs,
                linkedIds,
                progress,
                receipt,
                calls,
                dates,
                attention,
                effect,
                taxedByProvider);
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
                reason,
                sameAs,
                linkedIds,
                next,
                receipt,
                prepared,
                dates,
                attention,
                effect,
                taxedByProvider);
    }
}
