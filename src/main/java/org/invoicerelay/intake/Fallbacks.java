package org.invoicerelay.intake;

import java.util.List;
import java.util.Map;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.profile.CustomerTable;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.jspecify.annotations.Nullable;

/** What stands in for an empty cell: first the customer table, then the profile's defaults. */
record Fallbacks(
        Map<String, String> defaults,
        Map<String, String> accountByCurrency,
        @Nullable CustomerTable customers) {

    Fallbacks(Profile profile, @Nullable CustomerTable customers) {
        this(filled(profile.defaults()), profile.accounts(), customers);
    }

    private static Map<String, String> filled(Map<String, String> defaults) {
        defaults.replaceAll((column, value) -> value.strip());
        defaults.values().removeIf(String::isEmpty);
        return defaults;
    }

    /** The account of a row that names none; empty if nothing chooses one. */
    String account(Layout layout, List<String> cells) {
        Map<String, String> customer =
                customers == null ? Map.of() : customers.find(layout.cell(cells, customers.keyColumn()));
        String account = customer.get("provider");
        if (account == null && !accountByCurrency.isEmpty()) {
            String cell = layout.cell(cells, "currency");
            String currency =
                    cell.isEmpty() ? customer.getOrDefault("currency", defaults.getOrDefault("currency", "")) : cell;
            List<String> codes = CurrencySigns.meanings(currency);
            account = codes.size() == 1 ? accountByCurrency.get(codes.get(0)) : null;
        }
        return account == null ? defaults.getOrDefault("provider", "") : account;
    }
}
