package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;

/** Says what has undone a delivered document, so that a copy of it is not called a duplicate of something that is gone. */
final class Undoing {
    private Undoing() {}

    /** @param copy the id of the copy; a batch that holds both the deed and its undoing still tells the truth */
    static Optional<String> of(Sql sql, Entry delivered, long copy) {
        Identity identity = delivered.identity();
        boolean changes = identity.changes(identity.resource());
        Optional<Entry> last = ObjectHistory.of(sql, delivered).stream()
                .filter(row -> row.state() == State.DELIVERED && row.identity().changes(identity.resource()))
                .filter(row -> changes
                        ? row.id() > delivered.id() && setsAnew(row.identity(), identity)
                        : row.identity().ends())
                .findFirst()
                .filter(row -> !row.identity().verb().equals(identity.verb())
                        || identity.verb().equals("update"));
        if (last.isPresent() && (changes || !isLiveAllTheSame(sql, delivered, last.get()))) {
            return last.filter(row -> !followsInBatch(sql, row.identity(), copy))
                    .map(row -> "undone by " + ObjectHistory.describe(sql, row));
        }
        Entry.Receipt receipt = delivered.receipt();
        if (Payments.MISSING.equals(receipt.providerStatus())) {
            return Optional.of("gone from the provider");
        }
        // One that was created as cancelled has not been undone.
        return "cancelled".equals(receipt.paymentStatus()) && lastChangeSeen(sql, delivered) > 0
                ? Optional.of(requireNonNullElse(receipt.providerStatus(), "cancelled") + " at the provider")
                : Optional.empty();
    }

    private static boolean setsAnew(Identity later, Identity earlier) {
        return Stream.of(List.of("update"), List.of("pause", "resume"))
                .anyMatch(verbs -> verbs.contains(earlier.verb()) && (verbs.contains(later.verb()) || later.ends()));
    }

    /** A provider may accept a cancellation and then not carry it out. */
    private static boolean isLiveAllTheSame(Sql sql, Entry created, Entry ending) {
        return !"cancelled".equals(created.receipt().paymentStatus())
                && lastChangeSeen(sql, created)
                        > requireNonNullElse(ending.progress().sentAt(), Instant.EPOCH)
                                .toEpochMilli();
    }

    private static long lastChangeSeen(Sql sql, Entry entry) {
        return sql.number("SELECT payment_seen_at FROM document WHERE id = ?", entry.id());
    }

    private static boolean followsInBatch(Sql sql, Identity row, long copy) {
        return sql.number(
                        "SELECT count(*) FROM document WHERE reference = ? AND account = ? AND operation = ? AND id + 0 BETWEEN ? AND ?",
                        row.reference(),
                        row.account(),
                        row.operation(),
                        copy,
                        Batch.lastDocument(copy / Entry.PER_BATCH))
                > 0;
    }
}
