package org.invoicerelay.intake;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/**
 * What a draft makes of the whole file, read as {@code check} reads it.
 *
 * @param proved the invoices whose lines come to their own stated total
 * @param refusal why the file cannot be read with the draft as it stands; empty if it can
 */
public record DraftProof(long invoices, long proved, boolean hasTotal, UserMessage refusal) {
    public static DraftProof of(BatchReader reader, Path file, String name, Profile draft) {
        try (ReadBatch batch = reader.read(file, name, draft)) {
            AtomicLong invoices = new AtomicLong();
            batch.forEach(submission -> invoices.incrementAndGet());
            return of(batch, invoices.get());
        } catch (Refusal e) {
            return new DraftProof(0, 0, false, e.message().oneLine());
        }
    }

    /** Of a batch whose documents have just been gone through. */
    public static DraftProof of(ReadBatch batch, long invoices) {
        Layout layout = batch.layout();
        return new DraftProof(
                invoices,
                batch.proved(),
                layout.has("total") && (layout.has("unit_price") || layout.has("line_amount")),
                UserMessage.EMPTY);
    }

    public UserMessage describe() {
        if (!refusal.isEmpty()) {
            return UserMessage.of("Not ready: ", refusal);
        } else if (!hasTotal) {
            return UserMessage.of(
                    "Nothing is proved: the file does not state both lines and totals. Compare ",
                    Phrase.CHECKED_SUM,
                    " with your books.");
        }
        return UserMessage.of(
                (proved == 0 ? "Not proved" : "Proved") + ": the lines come to the file's own total in " + proved
                        + " of " + Words.count(invoices, "invoice") + "."
                        + (proved < invoices ? " The others are held back if they state another total." : ""));
    }
}
