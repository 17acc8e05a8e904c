package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;

/**
 * How an invoice's total is made up, in its currency. For a credit note, {@code due} is the part that is not yet set against
 * an invoice or refunded.
 */
public record Balance(BigDecimal paid, BigDecimal credited, BigDecimal due) {
    /** What a total and a status say by themselves. */
    static Balance implied(Money total, Entry.Receipt receipt) {
        BigDecimal zero = Money.round(BigDecimal.ZERO, total.currency());
        BigDecimal all = Money.round(total.amount(), total.currency());
        return new Balance(receipt.isPaid() ? all : zero, zero, receipt.isOpen() ? all : zero);
    }

    /**
     * The provider's figures, with whatever it leaves out worked out from the rest.
     *
     * @param sameStatus whether the news leaves it open if it was open, and paid if it was paid
     */
    Balance updatedBy(Remote news, Entry entry, Entry.Receipt next, boolean sameStatus) {
        Money ours = requireNonNull(entry.total());
        BigDecimal zero = Money.round(BigDecimal.ZERO, ours.currency());
        BigDecimal total = news.amountIn("total", ours);
        BigDecimal statedPaid = news.amountIn("amount_paid", ours);
        BigDecimal statedCredit = news.amountIn("amount_credited", ours);
        BigDecimal statedDue = news.amountIn("amount_due", ours);
        if (sameStatus && Stream.of(total, statedPaid, statedCredit, statedDue).allMatch(Objects::isNull)) {
            return this;
        }
        BigDecimal credits = requireNonNullElse(statedCredit, credited);
        BigDecimal rest =
                requireNonNullElse(total, ours.amount()).subtract(credits).max(zero);
        if (!next.isOpen()) {
            return new Balance(requireNonNullElse(statedPaid, next.isPaid() ? rest : zero), credits, zero);
        } else if (entry.effect() == Effect.CREDIT) {
            // Credit that went to the customer's balance is used up there, without a trace on the credit note.
            BigDecimal unused = requireNonNullElse(statedDue, due);
            return new Balance(
                    zero, zero, news.fields().path("went_to_balance").asBoolean() ? unused.min(due) : unused);
        } else if (statedDue != null) {
            // A credit that we took to be set against it was not, if more than the rest is still due.
            BigDecimal unapplied =
                    statedCredit == null ? statedDue.subtract(rest).max(zero).min(credits) : zero;
            return new Balance(
                    requireNonNullElse(statedPaid, rest.subtract(statedDue).max(zero)),
                    credits.subtract(unapplied),
                    statedDue);
        }
        BigDecimal payments = requireNonNullElse(statedPaid, zero);
        return new Balance(payments, credits, rest.subtract(payments).max(zero));
    }

    /** @param amount below zero to take back what was paid */
    public Balance paying(BigDecimal amount) {
        BigDecimal moved = amount.min(due).max(paid.negate());
        return new Balance(paid.add(moved), credited, due.subtract(moved));
    }

    /** @param amount below zero to take back what was credited */
    public Balance crediting(BigDecimal amount) {
        BigDecimal moved = amount.min(due).max(credited.negate());
        return new Balance(paid, credited.add(moved), due.subtract(moved));
    }
}
