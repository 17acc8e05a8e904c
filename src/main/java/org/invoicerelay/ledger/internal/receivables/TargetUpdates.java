package org.invoicerelay.ledger.internal.receivables;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.ReceivableTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;

/** Shows a delivered void, credit note or payment on its target at once, and takes that back if it no longer stands. */
public record TargetUpdates(Transaction tx) implements ChangeListener {
    /** In the reply about an invoice that has taken some of its customer's balance, the credit that remains there. */
    private static final String CREDIT_LEFT = "customer_credit_left";

    @Override
    public void prepare(Change change) {
        Entry entry = change.before();
        Remote reply = change.reply();
        if (reply == null || entry.target().isEmpty()) {
            return;
        }
        Optional<Balance> target = tx.identities.targetOf(entry).map(Entry::balance);
        Balance own = entry.balanceWith(change.receipt());
        if (entry.effect() == Effect.CREDIT && own != null && reply.text("amount_due") == null) {
            // The provider does not say how much of it was set against the invoice, so it is taken to be all that fits.
            BigDecimal applied = target.map(Balance::due).orElse(own.due()).min(own.due());
            change.receipt(entry.withBalance(
                    change.receipt(),
                    new Balance(own.paid(), own.credited(), own.due().subtract(applied))));
        } else if (entry.effect() == Effect.VOID) {
            tx.identities
                    .targetOf(entry)
                    .flatMap(invoice -> paymentOf(invoice, reply))
                    .ifPresent(paid -> change.set(DocumentTable.ATTENTION, Attention.Status.OPEN)
                            .message("it was voided though " + paid.display()
                                    + " had been paid; see that the customer gets this back"));
        }
    }

    private static Optional<Money> paymentOf(Entry invoice, Remote reply) {
        Balance balance = invoice.balance();
        Money total = invoice.total();
        if (balance == null || total == null || invoice.effect() != Effect.BILL) {
            return Optional.empty();
        }
        BigDecimal paid = balance.paid().max(requireNonNullElse(reply.amountIn("amount_paid", total), BigDecimal.ZERO));
        return paid.signum() > 0 ? Optional.of(new Money(paid, total.currency())) : Optional.empty();
    }

    @Override
    public void applied(Change change) {
        Entry entry = change.before();
        if (entry.effect() == Effect.BILL && isGone(change.receipt()) && !isGone(entry.receipt())) {
            checkCreditsAgain(entry);
        }
        Remote reply = change.reply();
        if (reply != null && entry.effect() == Effect.BILL && reply.fields().has(CREDIT_LEFT)) {
            useCredit(entry, reply);
        }
        boolean stood = stands(entry, entry.state(), entry.receipt());
        boolean stands = stands(entry, change.state(), change.receipt());
        if (stood == stands || entry.target().isEmpty()) {
            return;
        }
        tx.identities
                .targetOf(entry)
                .flatMap(target -> changeOf(target, change, stands))
                .ifPresent(update -> new ReceiptUpdates(tx).apply(update, tx.now()));
    }

    /** What an invoice has taken from its customer's balance is no longer unused credit. The oldest credit goes first. */
    private void useCredit(Entry invoice, Remote reply) {
        Money total = requireNonNull(invoice.total());
        BigDecimal left = requireNonNullElse(reply.amountIn(CREDIT_LEFT, total), BigDecimal.ZERO);
        for (Entry credit : tx.receivables.unusedCreditsNear(invoice)) {
            Entry owner =
                    credit.customer() == null ? tx.identities.targetOf(credit).orElse(credit) : credit;
            Balance own = requireNonNull(credit.balance());
            if (ReceivableTable.keyOf(owner.customer()).equals(ReceivableTable.keyOf(invoice.customer()))
                    && requireNonNull(credit.total()).currency().equals(total.currency())) {
                BigDecimal unused = own.due().min(left);
                left = left.subtract(unused);
                new ReceiptUpdates(tx)
                        .apply(
                                Change.of(credit)
                                        .receipt(credit.withBalance(
                                                credit.receipt(), new Balance(own.paid(), own.credited(), unused))),
                                tx.now());
            }
        }
    }

    /** A credit note was judged as it was queued, and may have waited for approval since. */
    private void checkCreditsAgain(Entry invoice) {
        tx.identities.rowsNaming(invoice).stream()
                .filter(row -> row.effect() == Effect.CREDIT && row.state() == State.QUEUED && !row.mayHaveActed())
                .forEach(credit -> Change.lineUp(credit).applyIn(tx));
    }

    private static boolean isGone(Entry.Receipt receipt) {
        return receipt.isVoid() || receipt.isMissing();
    }

    private static boolean stands(Entry entry, State state, Entry.Receipt receipt) {
        return state == State.DELIVERED && (entry.effect() != Effect.CREDIT || !isGone(receipt));
    }

    private Optional<Change> changeOf(Entry target, Change change, boolean stands) {
        return switch (change.before().effect()) {
            case VOID -> Optional.of(ended(target, change, stands));
            case CREDIT -> credited(target, change, stands);
            case PAYMENT -> paid(target, change.before(), stands);
            case BILL, SCHEDULE, REPRICE -> Optional.empty();
            case NONE ->
                change.before().identity().ends() ? Optional.of(ended(target, change, stands)) : Optional.empty();
        };
    }

    private Change ended(Entry target, Change change, boolean stands) {
        String usual = switch (change.before().identity().verb()) {
            case "delete" -> "deleted";
            case "cancel" -> "cancelled";
            default -> "void";
        };
        Remote reply = change.reply();
        String word = reply == null ? "open" : requireNonNullElse(reply.text("status"), usual);
        PaymentStatus status = stands ? PaymentStatus.CANCELLED : PaymentStatus.OPEN;
        Balance balance = target.balance();
        ObjectNode shown = Json.object()
                .put("payment_status", status.code())
                .put("status", word)
                .put("amount_paid", balance == null ? null : balance.paid());
        Change update = Change.of(target).receipt(target.receiptAfter(new Remote(shown, shown)));
        return stands ? update.because(event(Event.Kind.VOIDED, change.before(), "")) : update;
    }

    private Optional<Change> credited(Entry target, Change change, boolean stands) {
        Entry credit = change.before();
        Balance own = stands ? credit.balanceWith(change.receipt()) : credit.balance();
        Balance balance = target.balance();
        if (own == null || balance == null) {
            return Optional.empty();
        }
        Money total = requireNonNull(credit.total());
        BigDecimal applied = total.amount().subtract(own.due());
        Change update = Change.of(target).effectiveOn(stands ? credit.dates().issued() : null);
        BigDecimal shown = balance.credited().subtract(othersLike(credit, target));
        if (!stands) {
            // A sync may have taken it out of the invoice's figures already.
            BigDecimal counted = shown.min(applied);
            return counted.signum() > 0
                    ? Optional.of(
                            update.receipt(target.withBalance(target.receipt(), balance.crediting(counted.negate()))))
                    : Optional.empty();
        }
        if (!isShownAlready(target, credit, shown, applied)) {
            update.receipt(target.withBalance(target.receipt(), balance.crediting(applied)));
        }
        return Optional.of(update.because(event(Event.Kind.CREDITED, credit, total.display() + " ")));
    }

    /** What our other credit notes, or our other payments, have taken off the target. */
    private BigDecimal othersLike(Entry own, Entry target) {
        return tx.identities.rowsNaming(target).stream()
                .filter(row -> row.id() != own.id() && row.effect() == own.effect() && row.total() != null)
                .filter(row -> stands(row, row.state(), row.receipt()))
                .map(row -> row.effect() == Effect.CREDIT
                        ? appliedPart(row)
                        : requireNonNull(row.total()).amount())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static BigDecimal appliedPart(Entry credit) {
        return requireNonNull(credit.total())
                .amount()
                .subtract(requireNonNull(credit.balance()).due());
    }

    private Optional<Change> paid(Entry target, Entry payment, boolean stands) {
        Balance balance = target.balance();
        if (balance == null || !target.receipt().isOpen()) {
            return Optional.empty();
        }
        BigDecimal amount = payment.total() == null
                ? balance.due().max(balance.paid())
                : payment.total().amount();
        Change update = Change.of(target);
        if (!stands || !isShownAlready(target, payment, balance.paid().subtract(othersLike(payment, target)), amount)) {
            update.receipt(target.withBalance(target.receipt(), balance.paying(stands ? amount : amount.negate())));
        }
        return Optional.of(stands ? update.because(event(Event.Kind.PAID, payment, "")) : update);
    }

    /** A sync or a webhook may come between a request and its record, as after a lost reply. */
    private boolean isShownAlready(Entry target, Entry sent, BigDecimal shown, BigDecimal amount) {
        Instant sentAt = requireNonNullElse(sent.progress().sentAt(), Instant.EPOCH);
        return shown.compareTo(amount) >= 0
                && tx.documents
                        .get(target.id(), DocumentTable.PAYMENT_SEEN_AT)
                        .filter(sentAt::isBefore)
                        .isPresent();
    }

    private Event event(Event.Kind kind, Entry by, String amount) {
        Identity identity = by.identity();
        return Event.act(
                kind,
                tx.now(),
                tx.batches.submitterOf(by.batchId()),
                amount,
                "by ",
                identity.operation(),
                " ",
                identity.reference(),
                " in ",
                tx.batches.nameOf(by.batchId()));
    }
}
