package org.invoicerelay.provider.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The part {@code tax-codes}: by tax rate, what an account's company calls it at the provider. */
public record TaxCodes(Account account) {
    public static final String KEY = "tax-codes";
    /** For a rate whose lines go without a code. */
    public static final String NO_CODE = "none";

    /** In a provider's default, for every other rate. An account cannot use it, since nothing could check that code's rate. */
    private static final String OTHER = "other";

    /** Adds an account's codes to its options. One without an address only stands in, and gets the example's. */
    public static void read(Mapping mapping, Section settings, Map<String, String> options) {
        ProviderFile file = mapping.file();
        if (file.taxCodes().isEmpty()) {
            return;
        }
        Map<String, String> codes = settings.texts(KEY);
        Map<String, String> usual = file.taxCodes().get().defaultValue();
        if (codes.isEmpty() && settings.text("base-url") == null) {
            codes = file.example().taxCodes();
        } else if (usual.entrySet().containsAll(codes.entrySet())) {
            codes = usual;
        }
        boolean areUsual = codes.equals(usual);
        codes.forEach((rate, code) -> {
            if (areUsual && rate.equals(OTHER)) {
                options.put(KEY + "." + OTHER, code);
                return;
            } else if (!rate.matches("\\d{1,3}(\\.\\d{1,6})?")) {
                throw settings.refuse(
                        KEY, "has " + Words.quote(rate) + " where a rate such as \"20\" or \"7.5\" belongs");
            }
            String other = options.put(optionOf(new BigDecimal(rate)), code);
            if (other != null && !other.equals(code)) {
                throw settings.refuse(KEY, "has two codes for the rate " + rate + "%; keep one");
            }
        });
    }

    private static String optionOf(BigDecimal rate) {
        return KEY + "." + Money.plain(rate).toPlainString();
    }

    public boolean areNeeded() {
        return account.mapping().file().taxCodes().isPresent();
    }

    public Map<BigDecimal, String> byRate() {
        Map<BigDecimal, String> codes = new TreeMap<>();
        account.options().forEach((key, code) -> {
            if (key.startsWith(KEY + ".") && !key.endsWith(OTHER)) {
                codes.put(new BigDecimal(key.substring(KEY.length() + 1)), code);
            }
        });
        return codes;
    }

    public void check(Document document, Faults faults) {
        String advice = account.mapping()
                .file()
                .taxCodes()
                .map(ProviderFile.TaxCodes::advice)
                .orElse("");
        document.lines().stream()
                .filter(line -> !line.extras().has(Coding.TAX) && !Coding.isText(line))
                .map(line -> Money.plain(line.taxRate()))
                .distinct()
                .filter(rate -> codeOf(rate) == null)
                .forEach(rate -> faults.addGeneral(
                        "tax_rate",
                        rate.toPlainString() + "% has no tax code; add it to the tax-codes of " + account.name()
                                + ", under Set-up in the console or in relay.yaml (doctor lists the valid ones)"
                                + (advice.isEmpty() ? "" : ". " + advice)));
    }

    private @Nullable String codeOf(BigDecimal rate) {
        return account.options().getOrDefault(optionOf(rate), account.options().get(KEY + "." + OTHER));
    }

    /** The code that a line with this rate gets if it names none. */
    public @Nullable String sentFor(BigDecimal rate) {
        String code = codeOf(rate);
        return NO_CODE.equals(code) ? null : code;
    }

    public @Nullable BigDecimal rateOf(String code) {
        return byRate().entrySet().stream()
                .filter(given -> given.getValue().equalsIgnoreCase(code))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    public void addTo(ObjectNode model) {
        for (JsonNode line : model.path("lines")) {
            if (!line.has(Coding.TAX)) {
                ((ObjectNode) line)
                        .put(Coding.TAX, sentFor(line.path("tax_rate").decimalValue()));
            }
        }
    }
}
