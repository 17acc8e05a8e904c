package org.invoicerelay.intake;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What terms such as "Net 30" say about the due date. */
final class PaymentTerms {
    /** A discount for early payment, as in "2/10 Net 30", does not move the due date. */
    private static final Pattern DAYS = Pattern.compile(
            "(?i)(?:[\\d.]+ ?[%/] ?\\d+,? ?(?=n))?(?:net[ -]?|n/?|due in |within )?(\\d{1,4})(?: ?days?(?: net)?)?");

    private static final Pattern AT_ONCE =
            Pattern.compile("(?i)(due |payable )?((up)?on receipt|immediate(ly)?)( payment)?");

    private PaymentTerms() {}

    /** Null if they give no number of days. */
    static @Nullable BigDecimal days(String terms) {
        Matcher days = DAYS.matcher(terms);
        return days.matches()
                ? new BigDecimal(days.group(1))
                : AT_ONCE.matcher(terms).matches() ? BigDecimal.ZERO : null;
    }
}
