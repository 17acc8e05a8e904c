package org.invoicerelay.cell;

import java.util.Currency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The signs and names that the JDK's locale data gives to currencies. Reading that data is slow, so it is done at first use. */
final class LocalSigns {
    private static final Map<String, Set<String>> CODES = new HashMap<>();

    static {
        Set<String> countries = Set.of(Locale.getISOCountries());
        Set<Locale> seen = new HashSet<>();
        for (Locale locale : Locale.getAvailableLocales()) {
            Currency currency = countries.contains(locale.getCountry())
                            && seen.add(new Locale(locale.getLanguage(), locale.getCountry()))
                    ? Currency.getInstance(locale)
                    : null;
            if (currency != null) {
                Stream.of(
                                currency.getSymbol(locale),
                                currency.getDisplayName(locale),
                                currency.getSymbol(Locale.ENGLISH),
                                currency.getDisplayName(Locale.ENGLISH))
                        .forEach(sign -> CODES.computeIfAbsent(CurrencySigns.key(sign), none -> new TreeSet<>())
                                .add(currency.getCurrencyCode()));
            }
        }
    }

    private LocalSigns() {}

    static List<String> meanings(String sign) {
        return List.copyOf(CODES.getOrDefault(CurrencySigns.key(sign), Set.of()));
    }
}
