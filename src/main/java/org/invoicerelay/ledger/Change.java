package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** A change to one entry. Every change of state is made through this, and so obeys {@link State#canBecome}. */
final class Change {
    private final Entry entry;
    private final State next;
    private final StringBuilder assignments = new StringBuilder("UPDATE document SET version = version + 1");
    private final List<@Nullable Object> values = new ArrayList<>();
    private @Nullable String payment;
    private @Nullable String newPayment;
    private boolean visible = true;
    private boolean callsForPerson;
    private @Nullable Event event;
    private @Nullable Remote delivered;

    private Change(Entry entry, State next) {
        this.entry = entry;
        this.next = next;
        this.payment = entry.receipt().paymentStatus();
    }

    static Change to(Entry entry, State next) {
        if (!entry.state().canBecome(next)) {
            throw new IllegalStateException(
                    "a document that is " + entry.state().code() + " cannot become " + next.code());
        }
        Change change = new Change(entry, next).set("state", next.code());
        return next.isUnsent() ? change.set("holder", null) : change;
    }

    /** A change that leaves the state as it is. */
    static Change of(Entry entry) {
        return new Change(entry, entry.state());
    }

    /** Has the sequencer decide anew whether it may be sent. */
    static Change lineUp(Entry entry) {
        return to(entry, State.WAITING).set("waits_for", null);
    }

    /** Ends a document that the provider did not take, unless an earlier attempt may have reached it. */
    static Change giveUp(Entry entry, State deadLetter, String message) {
        String made = entry.calls().made();
        return entry.mayHaveActed()
                ? to(entry, State.IN_DOUBT)
                        .set("due_at", null)
                        .needsPerson(true)
                        .message(
                                made == null
                                        ? "an earlier attempt may have taken effect; then: " + message
                                        : "the provider has it as " + made + ", unfinished before the step "
                                                + entry.calls().next() + ": " + message
                                                + "; resolve --resend goes on from there, or remove it at the provider and resolve --drop")
                : to(entry, deadLetter).message(message);
    }

    static Change delivered(Entry entry, Remote remote, String message) {
        Change change = to(entry, State.DELIVERED);
        change.delivered = remote;
        String mismatch = entry.identity().bills() ? remote.totalWarning(entry.total()) : "";
        if (!mismatch.isEmpty()) {
            change.set("mismatch", mismatch);
        }
        return change.message(message)
                .calls(CallState.START)
                .set("provider_id", remote.id().isEmpty() ? null : Words.shorten(remote.id(), 500))
                .set("provider_number", remote.text("number"))
                .set("url", remote.text("url"))
                .set("pdf_url", remote.text("pdf_url"))
                .set("receipt_version", entry.version() + 1)
                .payment(
                        entry.identity().operation().endsWith(".create") ? remote.text("payment_status") : null,
                        remote.text("status"),
                        remote.text("paid_at"))
                .followUp(remote);
    }

    /** One of an operation's calls has taken effect, and the next gets attempts of its own. */
    static Change goOn(Entry entry, CallState calls) {
        return to(entry, State.QUEUED)
                .calls(calls)
                .set("due_at", 0L)
                .set("tries", 0)
                .set("unsure", false)
                .set("sighted_ids", null)
                .set("named_id", null)
                .needsPerson(false)
                .message("");
    }

    Change calls(CallState calls) {
        return calls.equals(entry.calls()) ? this : set("step_replies", calls.stored());
    }

    Change set(String column, @Nullable Object value) {
        assignments.append(", ").append(column).append(" = ?");
        values.add(value);
        return this;
    }

    Change needsPerson(boolean needed) {
        callsForPerson = needed && !entry.progress().needsPerson();
        return set("needs_person", needed);
    }

    Change message(String message) {
        return set("message", message);
    }

    Change payment(@Nullable String status, @Nullable String providersWord, @Nullable String paidAt) {
        payment = status;
        // That a new invoice is open is no news.
        newPayment = requireNonNullElse(entry.receipt().paymentStatus(), "open").equals(status) ? null : status;

        return set("payment_status", status)
                .set("provider_status", providersWord)
                .set("paid_at", paidAt);
    }

    /** If this change makes it paid, keeps what the provider then showed, for whatever is issued on payment. */
    Change followUp(Remote seen) {
        return isPaid() && !entry.receipt().isPaid() ? set("newly_paid", Json.write(seen.fields())) : this;
    }

    Change because(Event cause) {
        this.event = cause;
        return this;
    }

    /** Marks a change that results do not show, so that they are not written again for it. */
    Change unseen() {
        this.visible = false;
        return this;
    }

    /** False if the entry has changed since it was read, in which case nothing is done. */
    boolean applyIn(Transaction transaction) {
        String billingBefore = billing(entry.state(), entry.receipt().paymentStatus());
        String billing = billing(next, payment);
        if (!Objects.equals(billingBefore, billing)) {
            set("billing", billing)
                    .set("customer_key", ReceivableSums.Bill.of(entry).customerKey());
        }
        if (next != entry.state() && (Attention.isFault(next) || entry.attention() != null)) {
            set("attention", Attention.isFault(next) ? Attention.ofNewFault(transaction.sql(), entry) : null);
        }
        values.add(entry.id());
        values.add(entry.version());
        if (transaction.sql().update(assignments + " WHERE id = ? AND version = ?", values.toArray()) == 0) {
            return false;
        }
        if (event != null) {
            transaction
                    .sql()
                    .update(
                            "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                            entry.id(),
                            entry.version() + 1,
                            event.kind(),
                            event.startedAt(),
                            event.endedAt(),
                            event.actor(),
                            event.request(),
                            event.httpStatus(),
                            event.reply(),
                            event.message());
            if (event.actor() != null && Acts.ON_ONE_DOCUMENT.contains(event.kind())) {
                transaction.act(
                        event.actor(),
                        event.kind(),
                        entry.identity().account() + " " + entry.identity().reference() + ": " + event.message());
            }
        }
        if (next != entry.state() || isPaid() != entry.receipt().isPaid()) {
            transaction.count(
                    entry.batchId(),
                    entry.identity(),
                    entry.state(),
                    entry.total(),
                    entry.receipt().isPaid(),
                    -1);
            transaction.count(entry.batchId(), entry.identity(), next, entry.total(), isPaid(), 1);
        }
        if (!Objects.equals(billingBefore, billing)) {
            transaction.receivables().add(ReceivableSums.Bill.of(entry), billingBefore, -1);
            transaction.receivables().add(ReceivableSums.Bill.of(entry), billing, 1);
        }
        // A doubt that settles by itself is no outcome.
        if (next == State.IN_DOUBT ? callsForPerson : next != entry.state()) {
            transaction.reached(entry.identity().account(), next);
        }
        if (!next.isPending() && !next.status().equals(entry.state().status())) {
            transaction.happenings().ofDocument(entry.id(), next.status());
        }
        // A duplicate shows its original's payment, which must not be told twice.
        if (newPayment != null && next == State.DELIVERED) {
            transaction.happenings().ofDocument(entry.id(), newPayment);
        }
        if (delivered != null && entry.identity().ends()) {
            Payments.showEnded(transaction, entry, delivered);
        }
        if (visible) {
            transaction.touch(entry.batchId());
        }
        return true;
    }

    private @Nullable String billing(State state, @Nullable String paymentStatus) {
        return entry.total() == null ? null : ReceivableSums.billingOf(entry.identity(), state, paymentStatus);
    }

    private boolean isPaid() {
        return "paid".equals(payment);
    }
}
