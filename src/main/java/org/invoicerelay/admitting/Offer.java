package org.invoicerelay.admitting;

import org.invoicerelay.intake.Input;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.jspecify.annotations.Nullable;

/**
 * What a source hands to the intake route.
 *
 * @param origin identifies this delivery of a file; if the ledger has it already, nothing is read
 */
public record Offer(String source, @Nullable String origin, Input input, Admission.Terms terms, Selection selection) {
    /** Which of a batch's documents are admitted. */
    public interface Selection {
        Selection ALL = (batch, sink) -> batch.forEach(submission -> sink.add(submission, null));

        void select(ReadBatch batch, Admission.Sink sink);
    }

    public static Offer of(String source, @Nullable String origin, Input input) {
        return new Offer(source, origin, input, Admission.Terms.NONE, Selection.ALL);
    }
}
