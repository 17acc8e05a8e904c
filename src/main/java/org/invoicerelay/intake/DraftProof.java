package org.invoicerelay.intake;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/**
 * What a draft makes of the whole file, read as {@code check} reads it.
 *
 * @param proved the valid invoices whose lines come to their own stated total in a way that makes sense
 * @param refusal why the file cannot be read with the draft as it stands; empty if it can
 * @param objection why the first invoice whose lines come to its total is not valid; empty if there is none
 */
public record DraftProof(long invoices, long proved, boolean hasTotal, UserMessage refusal, UserMessage objection) {
    public DraftProof(long invoices, long proved, boolean hasTotal, UserMessage refusal) {
        this(invoices, proved, hasTotal, refusal, UserMessage.EMPTY);
    }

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
        Optional<String> open = layout.roles().watches().stream()
                .filter(Roles.Watch::undecided)
                .map(Roles.Watch::heading)
                .findFirst();
        Layout.Place total = layout.places().get("total");
        boolean isBalance = total != null
                && layout.roles()
                                .vocabulary()
                                .heading(layout.header().get(total.indexes().get(0)))
                                .term()
                        == Term.DUE;
        return new DraftProof(
                invoices,
                isBalance ? 0 : batch.proved(),
                total != null && !isBalance && (layout.has("unit_price") || layout.has("line_amount")),
                open.map(heading -> UserMessage.of("every invoice is held until the question about "
                                + Words.quote(heading) + " is answered."))
                        .orElse(UserMessage.EMPTY),
                batch.firstObjection());
    }

    public UserMessage describe() {
        if (!refusal.isEmpty()) {
            return UserMessage.of("Not ready: ", refusal);
        } else if (!hasTotal) {
            return UserMessage.of(
                    "The amounts could not be checked, because the file gives either lines or invoice totals, but not both. Compare ",
                    Phrase.CHECKED_SUM,
                    " with your own records.");
        } else if (proved == 0) {
            return objection.isEmpty()
                    ? UserMessage.of(
                            "Not proved: no invoice's lines come to the file's own total in a way that makes sense.")
                    : UserMessage.of(
                            "Not proved yet: there are invoices whose lines come to their total, but none is valid. ",
                            objection);
        }
        return UserMessage.of(
                "Proved: " + Words.amount(BigDecimal.valueOf(proved)) + " of " + Words.count(invoices, "invoice")
                        + (proved == 1 ? " is valid and comes" : " are valid and come") + " to the file's own total."
                        + (proved < invoices ? " The others are held back, or could not be checked in this way." : ""));
    }
}
