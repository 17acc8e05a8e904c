package org.invoicerelay.provider;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.provider.internal.CodeListReader;
import org.invoicerelay.provider.internal.TaxCodes;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** Checks the settings that name something at the provider, such as an account code, against what it lists. */
public record SettingChoices(Account account, Inquiry inquiry) {
    private static final int SHOWN = 40;

    /** One sentence for each wrong setting, with the values that would do. */
    public List<String> faults() {
        return faultsAgainst(all());
    }

    /** @param listed as {@link #all} gives them */
    public List<String> faultsAgainst(Map<String, List<Remote>> listed) {
        List<String> faults = new ArrayList<>();
        account.mapping().file().settings().forEach((key, setting) -> {
            String value = account.options().get(key);
            List<Remote> valid = listed.getOrDefault(key, List.of());
            if (value != null
                    && setting.listedBy().isPresent()
                    && valid.stream().noneMatch(one -> one.id().equals(value))) {
                faults.add(key + " " + Words.quote(value) + " is not at the provider; it has " + describe(valid));
            }
        });
        if (listOfTaxCodes().isPresent()) {
            List<Remote> valid = listed.getOrDefault(TaxCodes.KEY, List.of());
            List<String> wrong = new ArrayList<>();
            new TaxCodes(account)
                    .byRate()
                    .forEach((rate, code) -> faultOf(rate, code, valid)
                            .filter(any -> !code.equals(TaxCodes.NO_CODE))
                            .ifPresent(wrong::add));
            if (!wrong.isEmpty()) {
                faults.add("tax-codes: " + String.join(", and ", wrong) + "; it has " + describe(valid));
            }
        }
        return faults;
    }

    /** By setting, what the provider has, each with an id and perhaps a name and a rate. */
    public Map<String, List<Remote>> all() {
        Map<String, List<Remote>> all = new HashMap<>(
                Map.of(TaxCodes.KEY, listOfTaxCodes().map(this::taxChoices).orElse(List.of())));
        account.mapping()
                .file()
                .settings()
                .forEach((key, setting) ->
                        all.put(key, setting.listedBy().map(this::choices).orElse(List.of())));
        return all;
    }

    /** The tax codes that the provider has, for a person who is about to choose. Empty if it has none to list. */
    public Optional<String> taxCodes() {
        return listOfTaxCodes().map(list -> describe(taxChoices(list)));
    }

    private Optional<String> listOfTaxCodes() {
        return account.mapping().file().taxCodes().flatMap(ProviderFile.TaxCodes::listedBy);
    }

    private static Optional<String> faultOf(BigDecimal rate, String code, List<Remote> valid) {
        Remote found =
                valid.stream().filter(one -> one.id().equals(code)).findFirst().orElse(null);
        if (found == null) {
            return Optional.of(Words.quote(code) + " is not at the provider");
        }
        return Optional.ofNullable(Json.decimal(found.fields().path("rate")))
                .filter(theirs -> theirs.compareTo(rate) != 0)
                .map(theirs -> Words.quote(code) + " is for " + Money.plain(theirs) + "%, not " + rate + "%");
    }

    /** The list for the column {@code tax_code} may know rates that the operation alone does not give. */
    private List<Remote> taxChoices(String list) {
        return account.mapping().file().codes().containsKey(Coding.TAX)
                ? new CodeListReader(account, inquiry)
                        .entriesOf(Coding.TAX).stream()
                                .filter(CodeList::isActive)
                                .map(entry -> new Remote(entry, entry))
                                .toList()
                : choices(list);
    }

    private List<Remote> choices(String list) {
        List<Remote> choices = new ArrayList<>();
        inquiry.list(list, Map.of(), choices::add);
        choices.removeIf(one -> one.id().isEmpty() || !CodeList.isActive(one.fields()));
        return choices;
    }

    private static String describe(List<Remote> valid) {
        return valid.isEmpty()
                ? "none"
                : valid.stream()
                                .limit(SHOWN)
                                .map(one -> one.id() + " (" + requireNonNullElse(one.text("name"), "no name") + ")")
                                .collect(joining(", "))
                        + (valid.size() > SHOWN ? " and " + (valid.size() - SHOWN) + " more" : "");
    }
}
