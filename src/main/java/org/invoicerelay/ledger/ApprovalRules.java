package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The {@code relay.approval} settings: by currency, the sums above which a batch waits for a person. */
public record ApprovalRules(
        Map<String, BigDecimal> batchAbove, Map<String, BigDecimal> documentAbove, boolean byAnotherPerson) {
    public static final ApprovalRules NONE = new ApprovalRules(Map.of(), Map.of(), false);

    public static ApprovalRules read(Section approval) {
        return new ApprovalRules(
                limits(approval, "batch-above"),
                limits(approval, "document-above"),
                approval.flag("by-another-person", false));
    }

    private static Map<String, BigDecimal> limits(Section approval, String key) {
        if (approval.text(key) != null) {
            throw approval.refuse(key, "needs a currency, as in {EUR: 10000}");
        }
        Section section = approval.section(key);
        Map<String, BigDecimal> limits = new HashMap<>();
        for (String code : section.entries().keySet()) {
            String currency = code.toUpperCase(Locale.ROOT);
            if (Currency.getAvailableCurrencies().stream()
                    .noneMatch(known -> known.getCurrencyCode().equals(currency))) {
                throw section.refuse(code, "is not an ISO 4217 code");
            }
            limits.put(
                    currency, section.parsed(code, BigDecimal.ZERO, BigDecimal::new, "a plain number such as 10000"));
        }
        return limits;
    }

    /** What a batch's valid bills come to. */
    public static final class Weight {
        private final Map<String, Money> sums = new TreeMap<>();
        private final Map<String, Submission> largest = new TreeMap<>();

        public void add(Submission submission) {
            Money total = submission.total();
            if (total != null
                    && submission.document() != null
                    && submission.identity().bills()) {
                sums.merge(total.currency(), total, Money::plus);
                largest.merge(
                        total.currency(),
                        submission,
                        (old, next) -> total.amount()
                                                .compareTo(requireNonNull(old.total())
                                                        .amount())
                                        > 0
                                ? next
                                : old);
            }
        }

        /** Why it must be approved; null if it need not be. */
        public @Nullable String objection(ApprovalRules rules) {
            List<String> reasons = new ArrayList<>();
            sums.values()
                    .forEach(sum ->
                            excess(sum, rules.batchAbove).ifPresent(words -> reasons.add("it comes to " + words)));
            largest.values()
                    .forEach(one -> excess(requireNonNull(one.total()), rules.documentAbove)
                            .ifPresent(words ->
                                    reasons.add(Words.quote(one.identity().reference()) + " is for " + words)));
            return reasons.isEmpty() ? null : String.join("; ", reasons);
        }

        private static Optional<String> excess(Money amount, Map<String, BigDecimal> limits) {
            return Optional.ofNullable(limits.get(amount.currency()))
                    .filter(limit -> amount.amount().compareTo(limit) > 0)
                    .map(limit -> amount.display() + ", above " + Words.amount(limit));
        }

        String describe() {
            return sums.values().stream().map(sum -> ", " + sum.display()).collect(joining());
        }
    }
}
