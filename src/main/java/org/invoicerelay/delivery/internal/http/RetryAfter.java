package org.invoicerelay.delivery.internal.http;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import org.apache.hc.client5.http.utils.DateUtils;
import org.jspecify.annotations.Nullable;

/** Reads the Retry-After header, in seconds or as a date. */
public final class RetryAfter {
    public static final String HEADER = "Retry-After";
    /** The reply's Date header, under a name that camel-http does not filter out. */
    public static final String SERVER_TIME = "Server-Time";

    private RetryAfter() {}

    /** A date is measured against the server's own clock where it gives one. Null if there is no readable value. */
    public static @Nullable Duration parse(@Nullable String value, @Nullable String serverTime, Instant now) {
        if (value == null) {
            return null;
        }
        if (value.strip().matches("\\d{1,15}(\\.\\d+)?")) {
            return Duration.ofSeconds(new BigDecimal(value.strip())
                    .setScale(0, RoundingMode.CEILING)
                    .longValue());
        }
        Instant until = date(value);
        if (until == null) {
            return null;
        }
        Duration wait = Duration.between(requireNonNullElse(date(serverTime), now), until);
        return wait.isNegative() ? Duration.ZERO : wait;
    }

    public static @Nullable Instant date(@Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        }
        return DateUtils.parseDate(
                text.strip(),
                DateTimeFormatter.RFC_1123_DATE_TIME,
                DateUtils.FORMATTER_RFC1036,
                DateUtils.FORMATTER_ASCTIME);
    }
}
