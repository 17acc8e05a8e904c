package org.invoicerelay.cell;

import org.jspecify.annotations.Nullable;

/**
 * How one file writes numbers and dates.
 *
 * @param numbersDisputed whether its cells use both separators, so that {@code 1.000} cannot be trusted
 * @param datesDisputed whether its cells use both orders of day and month
 * @param datePattern a profile's {@code date-format}
 */
public record Formats(
        char decimalSeparator,
        boolean numbersDisputed,
        boolean dayFirst,
        boolean datesDisputed,
        @Nullable String datePattern,
        boolean buddhist) {

    /** For values that do not come from the file: a profile's defaults and {@code --set}. */
    public static final Formats PLAIN = new Formats('.', false, true, true, null, false);
}
