package org.invoicerelay.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** A setting that never prints itself. */
public final class Secret {
    public static final Secret NONE = new Secret(null, false, "this account has no such setting");

    private static final String MASK = "[secret]";

    private final @Nullable String value;
    private final boolean given;
    private final String whyAbsent;
    private final List<String> spellings;

    Secret(@Nullable String value, boolean given, String whyAbsent) {
        this.value = value;
        this.given = given;
        this.whyAbsent = whyAbsent;
        this.spellings = value == null ? List.of() : spellings(value);
    }

    /** One that is made from settings or given by a server, such as a token. */
    public static Secret of(String value) {
        return new Secret(value, true, "");
    }

    /** A server may echo a key escaped for JSON (PHP also escapes the slash) or for a URL. */
    private static List<String> spellings(String value) {
        String quoted = Json.write(value);
        String json = quoted.substring(1, quoted.length() - 1);
        return Stream.of(value, json, json.replace("/", "\\/"), URLEncoder.encode(value, UTF_8))
                .distinct()
                .toList();
    }

    public boolean isGiven() {
        return given;
    }

    public String reveal() {
        if (value == null) {
            throw new Refusal(whyAbsent);
        }
        return value;
    }

    /** The text with this secret masked wherever it stands as a word, so that a short key damages no other word. */
    public String scrub(String text) {
        String clean = text;
        for (String spelling : spellings) {
            if (clean.contains(spelling)) {
                clean = spelling.length() >= 8
                        ? clean.replace(spelling, MASK)
                        : clean.replaceAll("(?<![\\w-])" + Pattern.quote(spelling) + "(?![\\w-])", MASK);
            }
        }
        return clean;
    }

    @Override
    public String toString() {
        return MASK;
    }
}
