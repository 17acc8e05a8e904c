package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.Optional;
import org.invoicerelay.document.CallState;

/** What an account's provider asks of each claim. */
public interface ClaimRules {
    ClaimRules NONE = new ClaimRules() {};

    /** Whether a document waits while an earlier one is on its way, to be retried, or being looked up. */
    default boolean isInOrder() {
        return false;
    }

    /** The most documents that any call may have. */
    default int mostPerCall() {
        return 1;
    }

    /** The most documents that this one's next call may have. */
    default int mostWith(Entry due) {
        return 1;
    }

    /** Whether a document that is due must not be claimed yet. */
    default boolean holdsBack(Entry due) {
        return false;
    }

    /** The earlier step to go back to, if what was read there may have changed. */
    default Optional<CallState> readsToRepeat(Entry due, Instant now) {
        return Optional.empty();
    }

    /** For a document whose last request may have taken effect: the doubt that it becomes if a repeat is no longer harmless. */
    default Optional<Outcome.InDoubt> objectionToRepeat(Entry unsure, Instant now) {
        return Optional.empty();
    }

    /** What must be on disk with the intent. */
    default CallState prepare(Stored due, Instant now) {
        return due.entry().calls();
    }
}
