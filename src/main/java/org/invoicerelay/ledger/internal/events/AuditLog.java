package org.invoicerelay.ledger.internal.events;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Words;

/** Writes into the audit log what people's decisions, and the documents that they submitted, have done. */
public final class AuditLog implements ChangeListener {
    private final Transaction tx;
    private final Map<Command, List<Entry>> commands = new LinkedHashMap<>();

    /** What one person did to any number of one batch's documents. */
    private record Command(String actor, String act, long batch) {}

    public AuditLog(Transaction tx) {
        this.tx = tx;
    }

    @Override
    public void applied(Change change) {
        Entry entry = change.before();
        Event cause = change.cause();
        if (cause != null && cause.actor() != null) {
            logDecision(change, cause, cause.actor());
        }
        if (change.reply() != null && (cause == null || cause.type() != Event.Kind.RECOVERED)) {
            logDelivery(entry);
        }
    }

    private void logDecision(Change change, Event cause, String actor) {
        Entry entry = change.before();
        String ofMany = switch (cause.type()) {
            case RESOLVED, CONTINUED, RESENT, DROPPED, UNDONE, CORRECTED, DISMISSED -> {
                tx.act(actor, cause.kind(), nameOf(entry) + ": " + cause.message(), entry.id(), entry.total());
                yield null;
            }
            // One that may have reached the provider is in doubt instead.
            case WITHDRAWN -> change.state() == State.WITHDRAWN ? AuditTrail.CANCELLED : null;
            case REPLAYED -> "replayed";
            // A recovery is logged as a whole, and the others are logged with the delivery that causes them.
            case RECOVERED, VOIDED, CREDITED, PAID, DETAILS_CHANGED -> null;
            case ACCEPTED, NOT_TAKEN, REJECTED, ACCOUNT_REFUSED, UNKNOWN, FOUND, ABSENT, UNPROVEN -> null;
        };
        if (ofMany != null) {
            commands.computeIfAbsent(new Command(actor, ofMany, entry.batchId()), any -> new ArrayList<>())
                    .add(entry);
        }
    }

    /** A new invoice or plan is in its batch's line. Whatever changes what a customer owes afterwards gets its own. */
    private void logDelivery(Entry entry) {
        String act = switch (entry.effect()) {
            case BILL -> entry.identity().creates() ? null : "billed a plan";
            case CREDIT -> "credited";
            case REPRICE -> "repriced";
            case VOID -> "voided";
            case PAYMENT -> "confirmed a payment";
            case SCHEDULE, NONE -> null;
        };
        if (act != null) {
            Optional<Entry> target = tx.identities.targetOf(entry);
            Entry about = entry.effect() == Effect.CREDIT ? entry : target.orElse(entry);
            Money amount = entry.total() != null
                    ? entry.total()
                    : target.flatMap(tx.identities::pricedBy).map(Entry::total).orElse(null);
            String against = entry.effect() == Effect.CREDIT
                    ? target.map(invoice -> " against " + invoice.identity().reference())
                            .orElse("")
                    : "";
            tx.act(
                    tx.batches.submitterOf(entry.batchId()),
                    act,
                    nameOf(about) + against + " in " + tx.batches.nameOf(entry.batchId()),
                    about.id(),
                    amount);
        }
    }

    private static String nameOf(Entry entry) {
        return entry.identity().account() + " " + entry.identity().reference();
    }

    @Override
    public boolean flush() {
        commands.forEach((command, entries) -> {
            String batch = tx.batches.nameOf(command.batch);
            Entry first = entries.get(0);
            if (entries.size() == 1) {
                tx.act(command.actor, command.act, nameOf(first) + " in " + batch, first.id(), first.total());
            } else {
                List<Money> sums = Money.sums(
                        entries.stream().filter(entry -> entry.effect().bills()).map(Entry::total));
                tx.act(
                        command.actor,
                        command.act,
                        batch + ": " + Words.count(entries.size(), "document")
                                + sums.stream().map(sum -> ", " + sum.display()).collect(joining()));
            }
        });
        return !commands.isEmpty();
    }
}
