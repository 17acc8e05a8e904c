package org.invoicerelay.cell;

import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The signs and words that stand for currencies. */
public final class CurrencySigns {
    private static final String DOLLARS = "USD AUD CAD NZD SGD HKD TWD MXN ARS CLP COP";
    private static final Map<String, String> SIGNS = Map.ofEntries(
            Map.entry("₸", "KZT"),
            Map.entry("тг", "KZT"),
            Map.entry("тенге", "KZT"),
            Map.entry("теңге", "KZT"),
            Map.entry("₮", "MNT"),
            Map.entry("төг", "MNT"),
            Map.entry("төгрөг", "MNT"),
            Map.entry("฿", "THB"),
            Map.entry("บาท", "THB"),
            Map.entry("baht", "THB"),
            Map.entry("₺", "TRY"),
            Map.entry("tl", "TRY"),
            Map.entry("€", "EUR"),
            Map.entry("£", "GBP"),
            Map.entry("₽", "RUB"),
            Map.entry("руб", "RUB"),
            Map.entry("₹", "INR"),
            Map.entry("₩", "KRW"),
            Map.entry("¥", "JPY CNY"),
            Map.entry("us$", "USD"),
            Map.entry("$", DOLLARS));
    private static final Set<String> CODES = Currency.getAvailableCurrencies().stream()
            .filter(currency -> currency.getDefaultFractionDigits() >= 0)
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    /** Those of today's countries, without funds and old currencies whose codes also stand for other things. */
    private static final Set<String> CODES_IN_USE = Stream.of(Locale.getISOCountries())
            .map(country -> Currency.getInstance(new Locale("", country)))
            .filter(Objects::nonNull)
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    private static final Set<String> ALSO_WORDS = Set.of(
            "all", "bam", "bob", "cop", "cup", "gel", "kgs", "mad", "mop", "pen", "php", "ron", "sos", "top", "try");

    private static final Pattern IN_TITLE =
            Pattern.compile("(?:(?<!\\p{L})(?iu:in|en|em|в) |\\(|: ?)([A-Z]{3})(?=[).,;]|\\s*$)");
    private static final Pattern AFTER_NAME = Pattern.compile("[\\p{L} .]+(?: - | \\()([A-Z]{3})\\)?");

    private CurrencySigns() {}

    /** The ISO 4217 codes that a sign, word or code may mean; empty if it is none of these. */
    public static List<String> meanings(String sign) {
        List<String> common = commonMeanings(sign);
        if (!common.isEmpty() || sign.isEmpty()) {
            return common;
        }
        Matcher named = AFTER_NAME.matcher(sign);
        return named.matches() ? commonMeanings(named.group(1)) : LocalSigns.meanings(sign);
    }

    /** Whether some country writes this currency so, as Egypt writes its pound £. */
    public static boolean mayMean(String sign, String code) {
        return commonMeanings(sign).contains(code) || LocalSigns.meanings(sign).contains(code);
    }

    /** Whether a cell in any column is surely a currency's code. */
    public static boolean isCode(String cell) {
        String upper = cell.length() == 3 ? cell.toUpperCase(Locale.ROOT) : "";
        return CODES_IN_USE.contains(upper)
                && (upper.equals(cell) || (key(cell).equals(cell) && !ALSO_WORDS.contains(cell)));
    }

    /** As a unit may be KGS, and an item a PEN. */
    public static boolean isAlsoAWord(String code) {
        return ALSO_WORDS.contains(key(code));
    }

    /** The currencies that a title states, as "Amounts in USD" does and "CAD Services Ltd" does not. */
    public static Stream<String> codesIn(String title) {
        return IN_TITLE.matcher(title)
                .results()
                .map(found -> found.group(1))
                .filter(code -> CODES_IN_USE.contains(code) && !code.equals("ALL"));
    }

    /** Whether it means a currency even where no amount is expected, which "R" and "kr" do not. */
    public static boolean standsAlone(String sign) {
        return isCode(sign)
                || SIGNS.containsKey(key(sign))
                || (sign.length() <= 4
                        && sign.chars().anyMatch(c -> Character.getType(c) == Character.CURRENCY_SYMBOL)
                        && !meanings(sign).isEmpty());
    }

    static String key(String sign) {
        return (sign.endsWith(".") ? sign.substring(0, sign.length() - 1) : sign).toLowerCase(Locale.ROOT);
    }

    static List<String> commonMeanings(String sign) {
        String upper = sign.toUpperCase(Locale.ROOT);
        if (CODES.contains(upper)) {
            return List.of(upper);
        }
        String codes = SIGNS.get(key(sign));
        return codes == null ? List.of() : List.of(codes.split(" "));
    }
}
