package org.invoicerelay.setup;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** The fields for one account, as its provider.yaml implies them. A stored key is never among their values. */
public final class AccountForm {
    public static final List<String> KEYS = List.of("api-key", "webhook-secret");
    static final String TAX_CODES = "tax-codes";

    static final String TIME_ZONE = "time-zone";
    private static final int EMPTY_TAX_ROWS = 2;

    private final Mapping mapping;
    private final Map<String, String> values;
    private final Map<String, List<Remote>> choices;
    private final List<Map.Entry<String, String>> taxCodes;

    /**
     * @param value for a key, only whether one is stored
     * @param rare whether most people leave it alone
     * @param fromProvider whether its choices can be read once the account is saved
     */
    public record Input(
            String key,
            String value,
            String expects,
            Map<String, String> choices,
            boolean flag,
            boolean rare,
            boolean fromProvider) {
        public boolean isSecret() {
            return KEYS.contains(key);
        }
    }

    /** @param choices by setting, what the provider has */
    public AccountForm(Mapping mapping, Map<String, String> values, Map<String, List<Remote>> choices) {
        this(
                mapping,
                values,
                choices,
                new TreeMap<>(values)
                        .entrySet().stream()
                                .filter(setting -> setting.getKey().startsWith(TAX_CODES + "."))
                                .map(setting -> Map.entry(
                                        setting.getKey().substring(TAX_CODES.length() + 1), setting.getValue()))
                                .toList());
    }

    private AccountForm(
            Mapping mapping,
            Map<String, String> values,
            Map<String, List<Remote>> choices,
            List<Map.Entry<String, String>> taxCodes) {
        this.mapping = mapping;
        this.values = values;
        this.choices = choices;
        this.taxCodes = taxCodes;
    }

    /** This form as it was posted and refused, so that nothing but a key must be typed again. */
    public AccountForm asTyped(Map<String, List<String>> posted) {
        Map<String, String> typed = new HashMap<>(values);
        fields().stream()
                .filter(field -> !field.isSecret())
                .forEach(field -> typed.put(
                        field.key, posted.getOrDefault(field.key, List.of("")).get(0)));
        return new AccountForm(mapping, typed, choices, taxCodesIn(posted));
    }

    /** Rates with their codes, without the empty rows. */
    private static List<Map.Entry<String, String>> taxCodesIn(Map<String, List<String>> posted) {
        List<String> rates = posted.getOrDefault("tax-rate", List.of());
        List<String> codes = posted.getOrDefault("tax-code", List.of());
        return IntStream.range(0, Math.min(rates.size(), codes.size()))
                .mapToObj(i -> Map.entry(rates.get(i).strip(), codes.get(i).strip()))
                .filter(row -> !(row.getKey() + row.getValue()).isEmpty())
                .toList();
    }

    public static String titleOf(Mapping mapping) {
        return mapping.file()
                .title()
                .orElse(mapping.type().substring(0, 1).toUpperCase(Locale.ROOT)
                        + mapping.type().substring(1));
    }

    public String type() {
        return mapping.type();
    }

    public String title() {
        return titleOf(mapping);
    }

    public boolean needsConsent() {
        return mapping.auth().needsConsent();
    }

    public List<Input> fields() {
        List<Input> fields = new ArrayList<>();
        ProviderFile file = mapping.file();
        fields.add(text("base-url", file.example().baseUrl(), false));
        Stream.of(
                        mapping.auth().settings(),
                        List.of("api-key"),
                        file.currency().isPresent() ? List.<String>of() : List.of("currency"))
                .flatMap(List::stream)
                .forEach(key -> fields.add(text(key, "", false)));
        file.settings().forEach((key, setting) -> fields.add(declared(key, setting)));
        if (file.canCreateCustomers()) {
            fields.add(flag("create-customers", "false", false));
        }
        if (file.customers().isPresent()) {
            fields.add(flag(CustomerIndex.MATCH_BY_EMAIL, "false", true));
        }
        if (file.hasLookUp()) {
            fields.add(flag("look-first", Boolean.toString(file.defaults().lookFirst()), true));
        }
        Stream.of(
                        mapping.auth().addresses(),
                        file.webhook().isPresent() ? List.of("webhook-secret") : List.<String>of())
                .flatMap(List::stream)
                .forEach(key -> fields.add(text(key, "", true)));
        String quota = file.example().flattened().getOrDefault("requests-per-day", "");
        fields.add(text("requests-per-day", values.isEmpty() ? quota : "", quota.isEmpty()));
        fields.add(text(TIME_ZONE, "", false));
        return fields;
    }

    private Input text(String key, String usual, boolean rare) {
        String value = values.getOrDefault(key, usual);
        return new Input(
                key, KEYS.contains(key) && !value.isEmpty() ? "stored" : value, "", Map.of(), false, rare, false);
    }

    private Input flag(String key, String usual, boolean rare) {
        return new Input(key, values.getOrDefault(key, usual), "", Map.of(), true, rare, false);
    }

    private Input declared(String key, ProviderFile.Setting setting) {
        String pattern = setting.pattern().orElse("");
        if (pattern.equals("true|false")) {
            return flag(key, setting.defaultValue(), false);
        }
        String value = values.getOrDefault(key, setting.defaultValue());
        Map<String, String> options = optionsOf(key, value);
        if (pattern.matches("[\\w-]+(\\|[\\w-]+)+")) {
            Stream.of(pattern.split("\\|")).forEach(word -> options.put(word, word));
        }
        return new Input(
                key,
                value,
                setting.expects().orElse(""),
                options,
                false,
                mapping.file().codes().values().stream()
                        .anyMatch(codes -> List.of(codes.shipping(), codes.discount(), codes.adjustment())
                                .contains(key)),
                setting.listedBy().isPresent() || key.equals(mapping.auth().companySetting()));
    }

    /** Empty if the provider has listed none. The present value stays among them, so that saving never changes it unseen. */
    private Map<String, String> optionsOf(String key, String value) {
        Map<String, String> options = new LinkedHashMap<>();
        List<Remote> listed = choices.getOrDefault(key, List.of());
        if (!listed.isEmpty()) {
            options.put("", "");
            listed.forEach(one -> options.put(
                    one.id(), one.text("name") == null ? one.id() : one.text("name") + " (" + one.id() + ")"));
            options.putIfAbsent(value, value);
        }
        return options;
    }

    public boolean hasTaxCodes() {
        return !taxCodes.isEmpty();
    }

    /** By rate, its code; then some empty rows. None for a provider without tax codes. */
    public List<Input> taxRows() {
        if (mapping.file().taxCodes().isEmpty()) {
            return List.of();
        }
        return Stream.concat(
                        taxCodes.isEmpty() ? proposedTaxCodes() : taxCodes.stream(),
                        Collections.nCopies(EMPTY_TAX_ROWS, Map.entry("", "")).stream())
                .map(row -> new Input(
                        row.getKey(), row.getValue(), "", optionsOf(TAX_CODES, row.getValue()), false, false, true))
                .toList();
    }

    /** Only for a rate that one code alone has. To choose among several is the accountant's job. */
    private Stream<Map.Entry<String, String>> proposedTaxCodes() {
        Map<BigDecimal, List<String>> byRate = new TreeMap<>();
        for (Remote code : choices.getOrDefault(TAX_CODES, List.of())) {
            Optional.ofNullable(Json.decimal(code.fields().path("rate")))
                    .ifPresent(rate -> byRate.computeIfAbsent(rate, any -> new ArrayList<>())
                            .add(code.id()));
        }
        return byRate.entrySet().stream()
                .filter(rate -> rate.getValue().size() == 1)
                .map(rate -> Map.entry(
                        Money.plain(rate.getKey()).toPlainString(),
                        rate.getValue().get(0)));
    }

    /** The settings that a filled-in form gives. It can set nothing but its own fields, and holds a key only if one was typed. */
    public Map<String, String> read(Map<String, List<String>> posted) {
        Map<String, String> settings = new TreeMap<>(Map.of("type", mapping.type()));
        for (Input field : fields()) {
            String value = posted.getOrDefault(field.key, List.of("")).get(0).strip();
            // An unticked look-first stays unsaid where that is the default, so that a recovery can turn it on.
            if (!value.isEmpty() || (field.flag && new AccountForm(mapping, Map.of(), Map.of()).isTicked(field.key))) {
                settings.put(field.key, value.isEmpty() ? "false" : value);
            }
        }
        for (Map.Entry<String, String> row : taxCodesIn(posted)) {
            String rate = row.getKey().replace("%", "").replace(',', '.').strip();
            if (rate.isEmpty() || row.getValue().isEmpty()) {
                throw new Refusal("Each tax rate needs a code, and each code a rate.");
            } else if (settings.put(TAX_CODES + "." + rate, row.getValue()) != null) {
                throw new Refusal("The rate " + rate + "% has two lines. Empty one of them.");
            }
        }
        return settings;
    }

    private boolean isTicked(String key) {
        return fields().stream().anyMatch(field -> field.key.equals(key) && field.value.equals("true"));
    }
}
