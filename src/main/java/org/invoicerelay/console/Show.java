package org.invoicerelay.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.invoicerelay.document.Money;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** How the templates word things. */
public final class Show {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    public String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public String count(long number, String noun) {
        return Words.count(number, noun);
    }

    public String amount(Money money) {
        return Words.amount(money.amount());
    }

    public String money(@Nullable Money money) {
        return money == null ? "" : money.display();
    }

    public String time(Instant time) {
        return TIME.format(time);
    }

    public String words(String code) {
        return code.replace('_', ' ');
    }

    public String shorten(String text) {
        return Words.shorten(text, 220);
    }

    /** A provider's link is shown as one only if it is a web address. */
    public boolean isLink(@Nullable String url) {
        return url != null && url.matches("(?i)https?://[^\\s\\p{Cc}]+");
    }

    public String json(String body) {
        JsonNode json = Json.readIfValid(body);
        return Words.shorten(json.isMissingNode() ? body : Json.pretty(json), 100_000);
    }
}
