package org.invoicerelay.cell;

import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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

    private CurrencySigns() {}

    /** The ISO 4217 codes that a sign, word or code may mean; empty if it is none of these. */
    public static List<String> meanings(String sign) {
        String upper = sign.toUpperCase(Locale.ROOT);
        if (CODES.contains(upper)) {
            return List.of(upper);
        }
        String word = sign.endsWith(".") ? sign.substring(0, sign.length() - 1) : sign;
        String codes = SIGNS.get(word.toLowerCase(Locale.ROOT));
        return codes == null ? List.of() : List.of(codes.split(" "));
    }
}
