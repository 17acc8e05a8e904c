package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import org.invoicerelay.ledger.Acts;
import org.jspecify.annotations.Nullable;

/** The parameters that choose lines of the audit log, on the page, in its download and in the API. */
public record ActsQuery(
        @Nullable String person,
        @Nullable String kind,
        @Nullable String day,
        @Nullable String reference,
        @Nullable String customer) {
    Acts.Filter filter() {
        return new Acts.Filter(
                requireNonNullElse(person, "").strip(),
                requireNonNullElse(kind, "").strip(),
                Pages.day(day),
                requireNonNullElse(reference, "").strip(),
                requireNonNullElse(customer, "").strip());
    }
}
