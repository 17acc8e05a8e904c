package org.invoicerelay.provider;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.ProviderTax;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Checks that several providers share. */
public final class Rules {
    private Rules() {}

    public static void totalBetween(Document document, String least, String most, Faults faults) {
        Money total = document.total();
        if (total != null
                && (total.amount().compareTo(new BigDecimal(least)) < 0
                        || total.amount().compareTo(new BigDecimal(most)) > 0)) {
            faults.addGeneral("total", total.amount() + " is outside the provider's range of " + least + " to " + most);
        }
    }

    public static void totalAboveZero(Document document, Faults faults) {
        Money total = document.total();
        if (total != null && total.amount().signum() == 0) {
            faults.addGeneral("total", "is zero, so there is nothing to pay");
        }
    }

    /** For a provider that takes one description for the whole document. */
    public static void summaryFits(Document document, int length, Faults faults) {
        String summary = requireNonNullElse(document.summary(), "");
        if (summary.codePointCount(0, summary.length()) > length) {
            faults.addGeneral(
                    document.has("title") ? "title" : "description",
                    Words.quote(summary) + " is longer than the provider's " + length
                            + " characters; give a shorter title");
        }
    }

    public static void oneOf(Document document, String column, List<String> allowed, Faults faults) {
        if (document.has(column) && !allowed.contains(document.text(column))) {
            faults.add(column, "is not offered by this provider, which takes " + String.join(", ", allowed));
        }
    }

    public static void matches(Document document, String column, String pattern, String problem, Faults faults) {
        String value = document.text(column);
        if (value != null && !value.matches(pattern)) {
            faults.add(column, problem);
        }
    }

    public static void between(Document document, String column, long least, long most, Faults faults) {
        long value = document.fields().path(column).asLong(least);
        if (value < least || value > most) {
            faults.add(column, "must be between " + least + " and " + most);
        }
    }

    public static void requireDueDate(Document document, Faults faults) {
        if (document.dueDate() == null) {
            faults.addGeneral("due_date", "is required, or else due_days");
        }
    }

    public static void requireDescriptions(Document document, Faults faults) {
        for (int i = 0; i < document.lines().size(); i++) {
            if (document.lines().get(i).description() == null) {
                faults.addToLine(i, "description", Phrase.REQUIRED.with());
            }
        }
    }

    /** Whether an object at the provider has the document's currency and total; true for a document without one. */
    public static boolean sameTotal(Document document, Remote remote) {
        return document.total() == null
                || (remote.total() != null
                        && ProviderTax.totalWarning(remote, document).isEmpty());
    }

    /** Whether two texts agree, as far as a server that trims them and turns empty into null lets one see. */
    public static boolean sameText(@Nullable String ours, @Nullable String theirs) {
        return squeeze(ours).equals(squeeze(theirs));
    }

    private static String squeeze(@Nullable String text) {
        return text == null ? "" : text.strip().replaceAll("\\s+", " ");
    }

    /** When an object was made, if the provider says so with an offset. */
    public static Optional<Instant> createdAt(Remote remote) {
        try {
            return Optional.ofNullable(remote.text("created"))
                    .map(text -> OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
