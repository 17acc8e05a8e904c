package org.invoicerelay.setup;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.Setup;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.StoredSetup;
import org.invoicerelay.support.Refusal;

/** One currency's line in the form for approval limits. An empty amount is no limit. */
public record ApprovalLimit(String currency, String batch, String document) {
    /** With an empty line for one more currency. */
    public static List<ApprovalLimit> of(ApprovalRules rules) {
        BiFunction<Map<String, BigDecimal>, String, String> amount = (limits, currency) ->
                limits.containsKey(currency) ? limits.get(currency).toPlainString() : "";
        return Stream.concat(
                        Stream.of(rules.batchAbove(), rules.documentAbove())
                                .flatMap(limits -> limits.keySet().stream())
                                .distinct()
                                .sorted(),
                        Stream.of(""))
                .map(currency -> new ApprovalLimit(
                        currency,
                        amount.apply(rules.batchAbove(), currency),
                        amount.apply(rules.documentAbove(), currency)))
                .toList();
    }

    /** The lines of a filled-in form, as they were typed. */
    public static List<ApprovalLimit> typedIn(Map<String, List<String>> posted) {
        BiFunction<String, Integer, String> field = (name, line) -> posted.getOrDefault(name, List.of()).stream()
                .skip(line)
                .findFirst()
                .orElse("")
                .strip();
        return IntStream.range(0, posted.getOrDefault("currency", List.of()).size())
                .mapToObj(line -> new ApprovalLimit(
                        field.apply("currency", line).toUpperCase(Locale.ROOT),
                        field.apply("batch-above", line),
                        field.apply("document-above", line)))
                .toList();
    }

    /** Stores the limits of a filled-in form. */
    public static void save(Relay relay, Map<String, List<String>> posted, String actor) {
        if (relay.setup().isApprovalOfFile()) {
            throw new Refusal("The approval limits are set in relay.yaml, so they cannot be changed here.");
        }
        Map<String, String> settings =
                new TreeMap<>(Map.of("by-another-person", Boolean.toString(posted.containsKey("by-another-person"))));
        for (ApprovalLimit line : typedIn(posted)) {
            line.put("batch-above", line.batch, settings);
            line.put("document-above", line.document, settings);
        }
        AccountEditing.withPlainErrors("", () -> Setup.approvalOf(settings));
        Map<String, String> old = relay.ledger().setup().all().stream()
                .filter(item -> item.name().equals(Setup.APPROVAL))
                .map(StoredSetup.Item::settings)
                .findFirst()
                .orElse(Map.of());
        relay.ledger()
                .setup()
                .put(
                        Setup.APPROVAL,
                        settings,
                        Map.of(),
                        actor,
                        AccountEditing.describe("approval limits", old, settings));
    }

    private void put(String kind, String amount, Map<String, String> settings) {
        if (amount.isEmpty()) {
            return;
        } else if (!currency.matches("[A-Z]{3}") || !amount.matches("\\d{1,15}(\\.\\d{1,2})?")) {
            throw new Refusal(
                    "Each limit needs a currency such as EUR, and an amount without separators such as 10000.");
        } else if (!ApprovalRules.isCurrency(currency)) {
            throw new Refusal(currency + " is not a currency code. Check its spelling.");
        } else if (settings.put(kind + "." + currency, amount) != null) {
            throw new Refusal(currency + " has two lines. Empty one of them.");
        }
    }
}
