package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.CheckedCredit;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.document.internal.RemainingTax;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.provider.internal.ShownInvoice;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What a credit note must have in common with the invoice that it names, by the ledger first and then as the provider shows it. */
public record CreditRules(Tables db) {
    /**
     * What either knows of an invoice.
     *
     * @param total null if it is not shown
     * @param credited what credit notes have taken of it, or may have
     */
    private record Invoice(
            String reference, @Nullable Money total, BigDecimal credited, boolean isForSameCustomer, boolean isGone) {
        String name() {
            return "the invoice " + Words.quote(reference);
        }
    }

    /**
     * The credit note as it would be sent, and why it cannot be.
     *
     * @param own its id in the ledger, or 0
     * @param unstored credit notes that come before it, and are not in the ledger
     */
    public CheckedCredit check(Document credit, long own, Entry invoice, List<Document> unstored) {
        Document asWritten = RemainingTax.without(credit);
        Document toSend = linesLeft(asWritten, own, invoice, unstored)
                .map(left -> left.withRemainingTax(asWritten))
                .orElse(asWritten);
        return new CheckedCredit(toSend, objection(toSend, own, invoice, unstored));
    }

    private Optional<String> objection(Document credit, long own, Entry invoice, List<Document> unstored) {
        Money amount = credit.total();
        if (amount == null || invoice.total() == null) {
            return Optional.empty();
        }
        Stored stored = db.documents.stored(invoice.id()).orElseThrow();
        Invoice known = new Invoice(
                invoice.identity().reference(),
                invoice.total(),
                credited(invoice, own).add(sum(unstored.stream().map(Document::total))),
                mayBeOneCustomer(stored.document(), credit),
                invoice.receipt().isVoid() || invoice.receipt().isMissing());
        if (stored.isErased()) {
            return Optional.of(
                    "target: the customer of " + known.name()
                            + " was erased, so it cannot be compared with this one; check the customer, and leave the target empty");
        } else if (Coding.isTaxedByProvider(credit) && invoice.taxedByProvider()) {
            BigDecimal credited =
                    sum(earlierCredits(invoice, own, unstored).stream().map(Document::total));
            return objection(amount, known, "it")
                    .or(() -> objection(
                            amount,
                            new Invoice(known.reference, stored.document().total(), credited, true, false),
                            "before tax it"));
        }
        return objection(amount, known, "it")
                .or(() -> objectionAfterRecovery(amount, invoice, known))
                .or(() -> linesLeft(credit, own, invoice, unstored)
                        .flatMap(left -> left.objection(credit, known.name())));
    }

    /** The same by what the provider has just shown, which others may have changed since the last sync. */
    Optional<String> objection(Entry credit, ShownInvoice shown) {
        Money amount = credit.total();
        if (amount == null) {
            return Optional.empty();
        }
        Remote remote = shown.invoice();
        String account = credit.identity().account();
        String id = credit.target().orElseThrow().getValue();
        List<Entry> credits = standing(
                db.identities.rowsNaming(
                        account, "invoice", id, db.identities.ownerOf(account, Columns.DEFAULT_OPERATION, id)),
                credit.id());
        String currency = Optional.ofNullable(remote.text("currency"))
                .filter(code -> code.matches("[A-Z]{3}"))
                .orElse(amount.currency());
        BigDecimal total = remote.total();
        Invoice now = new Invoice(
                requireNonNullElse(remote.text("reference"), id),
                total == null ? null : new Money(Money.round(total, currency), currency),
                credited(credits, shown.credited(), shown.countsUnusedCredit()),
                shown.isForSameCustomer(),
                remote.is(PaymentStatus.CANCELLED));
        return objection(amount, now, "it")
                .or(() -> Optional.of(
                                "target: " + now.name() + " is still a draft at the provider; change or issue it there")
                        .filter(any -> shown.isUnfinished()));
    }

    private static Optional<String> objection(Money amount, Invoice invoice, String subject) {
        Money total = invoice.total;
        if (total != null && !amount.currency().equals(total.currency())) {
            return Optional.of("currency: it is in " + amount.currency() + ", but " + invoice.name() + " is in "
                    + total.currency());
        } else if (!invoice.isForSameCustomer) {
            return Optional.of(
                    "target: " + invoice.name() + " is for another customer; check the target and the customer");
        } else if (invoice.isGone) {
            return Optional.of("target: " + invoice.name()
                    + " is void, or no longer at the provider, so nothing is left to credit");
        } else if (total == null || amount.amount().add(invoice.credited).compareTo(total.amount()) <= 0) {
            return Optional.empty();
        }
        Money left = new Money(
                Money.round(total.amount().subtract(invoice.credited).max(BigDecimal.ZERO), total.currency()),
                total.currency());
        return Optional.of("total: " + subject + " credits " + amount.display() + ", but " + invoice.name() + " is for "
                + total.display()
                + (invoice.credited.signum() == 0 ? "" : ", of which " + left.display() + " is not yet credited")
                + "; lower the amount");
    }

    /** Empty if the invoice's lines or their tax are not known. */
    private Optional<Uncredited> linesLeft(Document credit, long own, Entry invoice, List<Document> unstored) {
        return db.documents
                .stored(invoice.id())
                .filter(stored -> !stored.isOutline() && !invoice.taxedByProvider())
                .map(Stored::document)
                .filter(document ->
                        !document.lines().isEmpty() && document.currency().equals(credit.currency()))
                .map(document -> new Uncredited(document, earlierCredits(invoice, own, unstored)));
    }

    private List<Document> earlierCredits(Entry invoice, long own, List<Document> unstored) {
        return Stream.concat(
                        standing(db.identities.rowsNaming(invoice), own).stream()
                                .flatMap(credit -> db.documents.stored(credit.id()).stream())
                                .map(Stored::document),
                        unstored.stream())
                .toList();
    }

    /** A row may spell the legal form otherwise than the provider, which has the last word. */
    private static boolean mayBeOneCustomer(Document invoice, Document credit) {
        ObjectNode fields = credit.fields().deepCopy().without(Link.TARGET);
        String name = invoice.text("customer_name");
        if (name != null
                && CustomerKey.firmOf(name)
                        .equals(CustomerKey.firmOf(fields.path("customer_name").asText()))) {
            fields.put("customer_name", name);
        }
        return invoice.isForSameCustomer(new Document(credit.identity(), fields, credit.lines(), credit.receivedOn()));
    }

    /** A provider does not show which invoice unused credit was meant for, so a recovery cannot tell. */
    private Optional<String> objectionAfterRecovery(Money amount, Entry invoice, Invoice known) {
        List<Entry> unplaced = db.receivables.unusedCreditsNear(invoice).stream()
                .filter(credit -> credit.target().isEmpty()
                        && credit.customer() != null
                        && requireNonNull(credit.total()).currency().equals(amount.currency()))
                .filter(credit -> db.documents.stored(credit.id()).orElseThrow().isOutline())
                .toList();
        BigDecimal all =
                amount.amount().add(known.credited).add(sum(unplaced.stream().map(Entry::amountDue)));
        return unplaced.stream()
                .findFirst()
                .filter(any -> all.compareTo(requireNonNull(known.total).amount()) > 0)
                .map(credit -> "target: the recovered credit note "
                        + Words.quote(credit.identity().reference()) + " may be for " + known.name()
                        + " too, and together they come to more than it; if it is not, leave the target empty");
    }

    /** Empty if it is not known which lines have been credited, as when somebody has done that at the provider. */
    public Optional<List<BigDecimal>> leftOfEachLine(Entry invoice, Document content) {
        BigDecimal ours =
                sum(standing(db.identities.rowsNaming(invoice), 0).stream().map(Entry::total));
        return credited(invoice, 0).compareTo(ours) > 0
                ? Optional.empty()
                : new Uncredited(content, earlierCredits(invoice, 0, List.of())).leftOfEachLine();
    }

    /** The invoice's total, less the credit notes that the provider has, or may have. */
    public Money creditable(Entry invoice, long except) {
        Money total = requireNonNull(invoice.total());
        return new Money(total.amount().subtract(credited(invoice, except)), total.currency());
    }

    private BigDecimal credited(Entry invoice, long except) {
        return credited(
                standing(db.identities.rowsNaming(invoice), except),
                Optional.ofNullable(invoice.balance()).map(Balance::credited).orElse(BigDecimal.ZERO),
                false);
    }

    /** The provider's figure has others' credit notes too, but lacks ours that are under way, and usually the unused part of the rest. */
    private static BigDecimal credited(List<Entry> ours, BigDecimal shown, boolean countsUnused) {
        BigDecimal notShown = sum(ours.stream()
                .filter(credit -> !countsUnused || !credit.isAtProvider())
                .map(Entry::amountDue));
        return sum(ours.stream().map(Entry::total)).max(shown.add(notShown));
    }

    private static List<Entry> standing(List<Entry> rows, long except) {
        return rows.stream()
                .filter(row -> row.effect() == Effect.CREDIT
                        && row.id() != except
                        && row.holder()
                        && (row.state() != State.WAITING || row.mayHaveActed()))
                .filter(row -> !row.receipt().isVoid() && !row.receipt().isMissing())
                .toList();
    }

    private static BigDecimal sum(Stream<@Nullable Money> amounts) {
        return amounts.filter(Objects::nonNull).map(Money::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
