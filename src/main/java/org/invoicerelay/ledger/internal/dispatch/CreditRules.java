package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.support.Words;

/** What a credit note must have in common with the invoice that it names. */
public record CreditRules(Tables db) {
    /**
     * Why it cannot be sent; empty if it can.
     *
     * @param own its id in the ledger, or 0
     * @param alsoCredited by credit notes that are not in the ledger
     */
    public Optional<String> objection(Document credit, long own, Entry invoice, BigDecimal alsoCredited) {
        Money amount = credit.total();
        Money total = invoice.total();
        if (amount == null || total == null) {
            return Optional.empty();
        }
        String name = "the invoice " + Words.quote(invoice.identity().reference());
        Stored stored = db.documents.stored(invoice.id()).orElseThrow();
        Money left = new Money(creditable(invoice, own).amount().subtract(alsoCredited), total.currency());
        if (!amount.currency().equals(total.currency())) {
            return Optional.of(
                    "currency: it is in " + amount.currency() + ", but " + name + " is in " + total.currency());
        } else if (stored.isErased()) {
            return Optional.of(
                    "target: the customer of " + name
                            + " was erased, so it cannot be compared with this one; check the customer, and leave the target empty");
        } else if (!stored.document().isForSameCustomer(withoutTarget(credit))) {
            return Optional.of("target: " + name + " is for another customer; check the target and the customer");
        } else if (invoice.receipt().isVoid() || invoice.receipt().isMissing()) {
            return Optional.of(
                    "target: " + name + " is void, or no longer at the provider, so nothing is left to credit");
        } else if (amount.amount().compareTo(left.amount()) > 0) {
            return Optional.of("total: it credits " + amount.display() + ", but " + name + " is for " + total.display()
                    + (left.amount().compareTo(total.amount()) == 0
                            ? ""
                            : ", of which " + left.display() + " is not yet credited")
                    + "; lower the amount");
        }
        Money sum = stored.document().total();
        if (Coding.isTaxedByProvider(credit)
                && invoice.taxedByProvider()
                && sum != null
                && amount.amount().compareTo(sum.amount()) > 0) {
            return Optional.of("total: before tax it credits " + amount.display() + ", but " + name + " is for "
                    + sum.display() + "; lower the amount");
        }
        return Optional.empty();
    }

    private static Document withoutTarget(Document credit) {
        return new Document(
                credit.identity(),
                credit.fields().deepCopy().without(Link.TARGET),
                credit.lines(),
                credit.receivedOn());
    }

    /** The invoice's total, less the credit notes that the provider has, or may have. */
    public Money creditable(Entry invoice, long except) {
        Money total = requireNonNull(invoice.total());
        List<Entry> credits = db.identities.rowsNaming(invoice).stream()
                .filter(row -> row.effect() == Effect.CREDIT
                        && row.id() != except
                        && row.holder()
                        && (row.state() != State.WAITING || row.mayHaveActed()))
                .filter(row -> !row.receipt().isVoid() && !row.receipt().isMissing())
                .toList();
        BigDecimal ours = sum(credits.stream());
        BigDecimal shown =
                Optional.ofNullable(invoice.balance()).map(Balance::credited).orElse(BigDecimal.ZERO);
        BigDecimal underWay = sum(credits.stream().filter(row -> !row.isAtProvider()));
        return new Money(total.amount().subtract(ours.max(shown.add(underWay))), total.currency());
    }

    private static BigDecimal sum(Stream<Entry> credits) {
        return credits.map(Entry::total)
                .filter(Objects::nonNull)
                .map(Money::amount)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
