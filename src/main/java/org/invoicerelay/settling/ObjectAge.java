package org.invoicerelay.settling;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Rules;
import org.jspecify.annotations.Nullable;

/** When an object was made, against an attempt. Both are taken by the provider's clock. */
enum ObjectAge {
    /** No earlier than the attempt, or the provider does not say. */
    FRESH,
    /** Earlier, unless a clock or a zone is wrong. */
    RECENT,
    OLD;

    /** Providers cut their times to whole seconds. */
    private static final Duration ROUNDING = Duration.ofSeconds(2);

    private static final Duration ANY_ZONE = Duration.ofHours(26);

    static ObjectAge of(Remote remote, Entry doubt, Account account, Inquiry inquiry) {
        Instant attempt = doubt.firstSentAt().plus(inquiry.clockAhead());
        Instant made = Rules.createdAt(remote)
                .or(() -> inZone(remote.text("created"), account.zone()))
                .orElse(attempt);
        if (made.isBefore(attempt.minus(ANY_ZONE))) {
            return OLD;
        }
        return made.isBefore(attempt.minus(ROUNDING)) ? RECENT : FRESH;
    }

    private static Optional<Instant> inZone(@Nullable String time, ZoneId zone) {
        try {
            return Optional.ofNullable(time)
                    .map(text -> LocalDateTime.parse(text.replace(' ', 'T'))
                            .atZone(zone)
                            .toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
