package org.invoicerelay.cell;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Month names, long and short, in the languages of the product's markets. */
final class MonthNames {
    private static final Map<String, Integer> NUMBERS = new HashMap<>();

    static {
        for (String language : List.of("en", "ru", "kk", "tr", "th", "de", "fr", "es")) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(
                        TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
                    // A word that means two months in two languages means none here.
                    NUMBERS.merge(
                            key(month.getDisplayName(style, Locale.forLanguageTag(language))),
                            month.getValue(),
                            (one, other) -> one.equals(other) ? one : 0);
                }
            }
        }
        NUMBERS.putAll(Map.of("фев", 2, "сен", 9, "ноя", 11));
    }

    private MonthNames() {}

    static @Nullable Integer number(String name) {
        Integer month = NUMBERS.get(key(name));
        return month == null || month == 0 ? null : month;
    }

    private static String key(String name) {
        return name.replace('İ', 'i').replace('ı', 'i').toLowerCase(Locale.ROOT).replace(".", "");
    }
}
