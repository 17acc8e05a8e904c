package org.invoicerelay.ledger.internal.transaction;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Field;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** A change to one document. Every change of state is made through this, and so obeys {@link State#canBecome}. */
public final class Change {
    private final Entry before;
    private final State state;
    private final Map<String, Field.Value> values = new LinkedHashMap<>();
    private Entry.Receipt receipt;
    private boolean visible = true;
    private boolean callsForPerson;
    private @Nullable Event cause;
    private @Nullable Remote reply;
    private @Nullable String effectiveOn;
    private @Nullable Money totalBefore;

    private Change(Entry before, State state) {
        this.before = before;
        this.state = state;
        this.receipt = before.receipt();
        this.totalBefore = before.total();
    }

    public static Change to(Entry entry, State next) {
        if (!entry.state().canBecome(next)) {
            throw new IllegalStateException(
                    "a document that is " + entry.state().code() + " cannot become " + next.code());
        }
        Change change = new Change(entry, next).set(DocumentTable.STATE, next);
        return next.isUnsent() ? change.holder(false) : change;
    }

    /** The same with another total. */
    public static Change to(Entry entry, State next, Money total) {
        Change change = to(entry.withTotal(total), next).set(DocumentTable.TOTAL, total.minorUnits());
        change.totalBefore = entry.total();
        return change;
    }

    /** A change that leaves the state as it is. */
    public static Change of(Entry entry) {
        return new Change(entry, entry.state());
    }

    /** Has the sequencer decide anew whether it may be sent. */
    public static Change lineUp(Entry entry) {
        return to(entry, State.WAITING).clear(DocumentTable.WAITS_FOR);
    }

    /** Ends a document that the provider did not take, unless an earlier attempt may have reached it. */
    public static Change giveUp(Entry entry, State deadLetter, UserMessage message) {
        if (!entry.mayHaveActed()) {
            return to(entry, deadLetter).message(message);
        }
        String made = entry.calls().made();
        UserMessage doubt = made == null
                ? UserMessage.of("an earlier attempt may have taken effect; then: ", message)
                : UserMessage.of(
                        "the provider has it as " + made + ", unfinished before the step "
                                + entry.calls().next() + ": ",
                        message,
                        "; ",
                        deadLetter == State.WITHDRAWN ? Phrase.FINISH_OR_DROP.with(made) : Phrase.RESEND_OR_DROP);
        return (entry.state() == State.IN_DOUBT ? of(entry) : to(entry, State.IN_DOUBT))
                .clear(DocumentTable.DUE_AT)
                .needsPerson(true)
                .message(doubt);
    }

    public static Change withdraw(Entry entry, String reason, @Nullable String actor, Instant now) {
        return giveUp(entry, State.WITHDRAWN, UserMessage.of(reason))
                .because(Event.act(Event.Kind.WITHDRAWN, now, actor, reason));
    }

    /** Ends a document as this object at the provider. If the provider has added its own tax, its total replaces ours. */
    public static Change foundAtProvider(Entry entry, State state, Remote object) {
        Change change =
                entry.taxedTotal(object).map(total -> to(entry, state, total)).orElseGet(() -> to(entry, state));
        return change.receipt(change.before.receiptFrom(object));
    }

    public static Change delivered(Entry entry, Remote remote, UserMessage message) {
        String notes = Stream.concat(
                        Stream.concat(
                                        entry.calls().replies().findValuesAsText(CallState.NOTE).stream(),
                                        Stream.ofNullable(remote.text(CallState.NOTE)))
                                .distinct(),
                        entry
                                .taxedTotal(remote)
                                .map(total ->
                                        "with the tax that the provider worked out, its total is " + total.display())
                                .stream())
                .collect(joining("; "));
        Change change = foundAtProvider(entry, State.DELIVERED, remote)
                .message(notes.isEmpty() ? message : UserMessage.of(message, message.isEmpty() ? "" : "; ", notes))
                .calls(CallState.START);
        change.reply = remote;
        String mismatch = entry.hasOwnAmount() ? entry.totalWarning(remote) : "";
        if (!mismatch.isEmpty()) {
            change.set(DocumentTable.MISMATCH, mismatch);
        }
        return change.set(DocumentTable.RECEIPT_VERSION, entry.version() + 1).followUp(remote);
    }

    /** One of an operation's calls has taken effect, and the next gets attempts of its own. */
    public static Change goOn(Entry entry, CallState calls) {
        return to(entry, State.QUEUED)
                .calls(calls)
                .set(DocumentTable.DUE_AT, Instant.EPOCH)
                .set(DocumentTable.TRIES, 0)
                .set(DocumentTable.UNSURE, false)
                .clear(DocumentTable.SIGHTED_IDS, DocumentTable.NAMED_ID)
                .needsPerson(false)
                .message("");
    }

    public <T> Change set(Field<T> field, @Nullable T value) {
        return put(field.is(value));
    }

    public boolean sets(Field<?> field) {
        return values.containsKey(field.is(null).column());
    }

    public Change clear(Field<?>... fields) {
        Stream.of(fields).forEach(field -> put(field.is(null)));
        return this;
    }

    private Change put(Field.Value value) {
        values.put(value.column(), value);
        return this;
    }

    public Change holder(boolean holds) {
        return set(DocumentTable.HOLDER, holds ? 1 : null);
    }

    public Change calls(CallState calls) {
        return calls.equals(before.calls()) ? this : set(DocumentTable.STEP_REPLIES, calls.stored());
    }

    public Change waitFor(Entry ahead) {
        return set(DocumentTable.WAITS_FOR, ahead.id()).set(DocumentTable.WAITS_VERSION, ahead.version());
    }

    public Change needsPerson(boolean needed) {
        callsForPerson = needed && !before.progress().needsPerson();
        return set(DocumentTable.NEEDS_PERSON, needed);
    }

    /**
     * Another message also ends the reason that went with the old one.
     *
     * @param parts as {@link UserMessage#of} takes them
     */
    public Change message(Object... parts) {
        UserMessage next = UserMessage.of(parts);
        if (before.reason() != null
                && !sets(DocumentTable.REASON)
                && !next.text().equals(before.message().text())) {
            clear(DocumentTable.REASON);
        }
        return putChanged(DocumentTable.MESSAGE.is(before.message()), DocumentTable.MESSAGE.is(next));
    }

    public Change reason(@Nullable Reason reason) {
        return set(DocumentTable.REASON, reason);
    }

    /** Most of these columns stay empty, and each one that is named costs a call into the driver. */
    private Change putChanged(List<Field.Value> old, List<Field.Value> next) {
        for (int i = 0; i < next.size(); i++) {
            if (next.get(i).equals(old.get(i))) {
                values.remove(next.get(i).column());
            } else {
                put(next.get(i));
            }
        }
        return this;
    }

    public Change receipt(Entry.Receipt next) {
        receipt = next;
        return putChanged(DocumentTable.valuesOf(before.receipt()), DocumentTable.valuesOf(next));
    }

    public Entry.Receipt receipt() {
        return receipt;
    }

    /** If this change makes it paid, keeps what the provider then showed, for whatever is issued on payment. */
    public Change followUp(Remote seen) {
        return receipt.isPaid() && !before.receipt().isPaid() ? set(DocumentTable.NEWLY_PAID, seen.fields()) : this;
    }

    public Change because(Event event) {
        cause = event;
        return this;
    }

    /** The day, as yyyy-MM-dd, from which a changed amount due counts; null for today. */
    public Change effectiveOn(@Nullable String day) {
        effectiveOn = day;
        return this;
    }

    public @Nullable String effectiveOn() {
        return effectiveOn;
    }

    /** Marks a change that results do not show, so that they are not written again for it. */
    public Change unseen() {
        visible = false;
        return this;
    }

    /** False if the document has changed since it was read, in which case nothing is done. */
    public boolean applyIn(Transaction tx) {
        tx.listeners().forEach(listener -> listener.prepare(this));
        if (!tx.documents.update(before, values.values())) {
            return false;
        }
        if (cause != null) {
            tx.history.insert(before.id(), before.version() + 1, cause);
        }
        tx.listeners().forEach(listener -> listener.applied(this));
        if (visible) {
            tx.touch(before.batchId());
        }
        return true;
    }

    public Entry before() {
        return before;
    }

    /** The total that is stored so far. That of {@link #before} is already the new one. */
    public @Nullable Money totalBefore() {
        return totalBefore;
    }

    public State state() {
        return state;
    }

    /** Whether it needs a person now, and did not before. */
    public boolean callsForPerson() {
        return callsForPerson;
    }

    public @Nullable Event cause() {
        return cause;
    }

    /** Null unless this change delivers it. */
    public @Nullable Remote reply() {
        return reply;
    }
}
