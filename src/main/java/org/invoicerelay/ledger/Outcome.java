package org.invoicerelay.ledger;

import java.time.Instant;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.provider.internal.ShownInvoice;
import org.jspecify.annotations.Nullable;

/** What is to be recorded for a claimed document. */
public sealed interface Outcome {

    record Delivered(Event attempt, Remote remote) implements Outcome {}

    /**
     * A call took effect, and its operation has more.
     *
     * @param target null unless the next call would create a credit note for an invoice that has just been read
     */
    record Advanced(
            Event attempt,
            CallState calls,
            boolean onlyRead,
            @Nullable ShownInvoice target) implements Outcome {}

    /**
     * The steps that documents share are answered, for one that was not claimed.
     *
     * @param creation what made its customer; null if that was there
     */
    record Prepared(CallState calls, @Nullable Event creation) implements Outcome {}

    /**
     * @param counted whether the attempt counts towards max-attempts
     * @param unsure whether it was a harmless request that may have taken effect
     */
    record Retry(Event attempt, Instant dueAt, boolean counted, boolean unsure) implements Outcome {}

    /** @param state rejected, failed or invalid */
    record DeadLetter(Event attempt, State state, String message) implements Outcome {}

    /** @param canBeLookedUp false if only a person can settle it */
    record InDoubt(
            Event attempt,
            boolean canBeLookedUp,
            boolean counted,
            @Nullable String namedId) implements Outcome {
        public InDoubt(Event attempt, boolean canBeLookedUp, boolean counted) {
            this(attempt, canBeLookedUp, counted, null);
        }
    }

    /** The request never left, so the claim is simply undone. */
    record Withdrawn() implements Outcome {}
}
