package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;

/** Says what has reversed a delivered document, so that a copy of it is not called a duplicate of something that is gone. */
public record Reversals(Tables db) {
    private static final String SINCE = ", and since ";

    /**
     * Why a copy of a delivered document is no duplicate; empty if it is one.
     *
     * @param followsCopy whether a document comes after the copy in its batch. A batch that holds both an operation and
     *     its reversal may be sent again.
     */
    public Optional<Conflict> conflictWith(Entry first, List<String> differences, Predicate<Identity> followsCopy) {
        String advice = "error".equals(first.receipt().providerStatus())
                ? first.message().text()
                : first.effect().bills() && first.identity().creates()
                        ? "if it is still to be billed, give it a new reference, and otherwise dismiss this conflict"
                        : "to send it anew, give it a new reference";
        Optional<String> reversal = of(first, followsCopy);
        if (differences.isEmpty() && (reversal.isEmpty() || wasDismissed(first))) {
            return Optional.empty();
        }
        String delivered = "delivered in " + db.batches.nameOf(first.batchId());
        if (reversal.isPresent()) {
            return Optional.of(
                    new Conflict(Reason.REVERSED, UserMessage.of(delivered, SINCE, reversal.get(), "; ", advice)));
        }
        return Optional.of(new Conflict(
                Reason.OTHER_CONTENT,
                UserMessage.of(delivered, " with other content; these differ: ", inWords(differences))));
    }

    private static UserMessage inWords(List<String> columns) {
        return UserMessage.join(", ", columns.stream().map(Phrase::inWords).toList());
    }

    /** What the duplicate of a voided invoice says of that; empty for any other. */
    public String noteOnDuplicate(Entry first, long copy) {
        return first.receipt().isOpen()
                ? ""
                : of(first, following(copy))
                        .filter(any -> wasDismissed(first))
                        .map(undone -> SINCE + undone + "; a person has dismissed an earlier copy")
                        .orElse("");
    }

    /** Only a person knows whether a copy is meant to bill again, or merely stands in a cumulative export. */
    private boolean wasDismissed(Entry voided) {
        return voided.identity().creates()
                && voided.effect().bills()
                && db.identities.submissions(voided.identity()).stream()
                        .anyMatch(copy -> copy.reason() == Reason.REVERSED
                                && db.history.endsWith(copy.id(), Event.Kind.DISMISSED));
    }

    private Optional<String> of(Entry delivered, Predicate<Identity> followsCopy) {
        Identity identity = delivered.identity();
        boolean changes = identity.changes(identity.resource());
        Optional<Entry> last = db.identities.rowsNaming(delivered).stream()
                .filter(row -> row.state() == State.DELIVERED && row.identity().changes(identity.resource()))
                .filter(row -> changes
                        ? row.id() > delivered.id() && setsAnew(row.identity(), identity)
                        : row.identity().ends() || row.effect() == Effect.VOID)
                .findFirst()
                .filter(row -> !row.identity().verb().equals(identity.verb())
                        || identity.verb().equals("update"));
        if (last.isPresent() && (changes || !isLiveAllTheSame(delivered, last.get()))) {
            return last.filter(row -> !followsCopy.test(row.identity())).map(row -> "undone by " + describe(db, row));
        }
        Entry.Receipt receipt = delivered.receipt();
        if (receipt.isMissing()) {
            return Optional.of("gone from the provider");
        }
        // One that was created as cancelled has not been undone.
        return receipt.isVoid() && lastChangeSeen(delivered).isAfter(Instant.EPOCH)
                ? Optional.of(requireNonNullElse(receipt.providerStatus(), "cancelled") + " at the provider")
                : Optional.empty();
    }

    static String describe(Tables db, Entry row) {
        return row.identity().operation() + " " + row.identity().reference() + " in "
                + db.batches.nameOf(row.batchId());
    }

    private static boolean setsAnew(Identity later, Identity earlier) {
        return Stream.of(List.of("update"), List.of("pause", "resume"))
                .anyMatch(verbs -> verbs.contains(earlier.verb()) && (verbs.contains(later.verb()) || later.ends()));
    }

    /** A provider may accept a cancellation and then not carry it out. */
    private boolean isLiveAllTheSame(Entry created, Entry ending) {
        return !created.receipt().isVoid()
                && lastChangeSeen(created)
                        .isAfter(requireNonNullElse(ending.progress().sentAt(), Instant.EPOCH));
    }

    private Instant lastChangeSeen(Entry entry) {
        return db.documents.get(entry.id(), DocumentTable.PAYMENT_SEEN_AT).orElse(Instant.EPOCH);
    }

    /** The documents that come after a stored copy in its batch. */
    public Predicate<Identity> following(long copy) {
        return row -> db.identities.submissions(row).stream()
                .anyMatch(one -> one.id() >= copy && one.batchId() == Entry.batchOf(copy));
    }
}
