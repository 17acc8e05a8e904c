package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Currency;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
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

    public static boolean isCurrency(String code) {
        return Currency.getAvailableCurrencies().stream()
                .anyMatch(known -> known.getCurrencyCode().equals(code));
    }

    private static Map<String, BigDecimal> limits(Section approval, String key) {
        if (approval.text(key) != null) {
            throw approval.refuse(key, "needs a currency, as in {EUR: 10000}");
        }
        Section section = approval.section(key);
        Map<String, BigDecimal> limits = new HashMap<>();
        for (String code : section.entries().keySet()) {
            String currency = code.toUpperCase(Locale.ROOT);
            if (!isCurrency(currency)) {
                throw section.refuse(code, "is not an ISO 4217 code");
            }
            limits.put(
                    currency, section.parsed(code, BigDecimal.ZERO, BigDecimal::new, "a plain number such as 10000"));
        }
        return limits;
    }

    public boolean hasLimits() {
        return !batchAbove.isEmpty() || !documentAbove.isEmpty();
    }

    /** What some valid documents do to money. */
    public static final class Weight {
        private final Map<Effect, Long> counts = new EnumMap<>(Effect.class);
        private final Map<Effect, Map<String, Money>> sums = new EnumMap<>(Effect.class);
        private final Map<String, Stake> largest = new TreeMap<>();
        /** By currency, the first reference whose amount is not known. */
        private final Map<String, String> unknown = new TreeMap<>();

        private long voidsOfPaid;

        private record Stake(String reference, Money amount) {}

        public void add(Submission submission) {
            add(submission, submission.total());
        }

        /** @param amount what is at stake; null if that is not known */
        public void add(Submission submission, @Nullable Money amount) {
            Document document = submission.document();
            if (document == null) {
                return;
            }
            Effect effect = submission.effect();
            counts.merge(effect, 1L, Long::sum);
            if (amount != null && effect != Effect.NONE) {
                sums.computeIfAbsent(effect, any -> new TreeMap<>()).merge(amount.currency(), amount, Money::plus);
            }
            if (effect.countsTowardsLimits() && amount == null) {
                unknown.putIfAbsent(document.currency(), document.reference());
            } else if (effect.countsTowardsLimits() && amount != null) {
                largest.merge(
                        amount.currency(),
                        new Stake(document.reference(), amount),
                        (old, next) -> next.amount.amount().compareTo(old.amount.amount()) > 0 ? next : old);
            }
        }

        /** Notes that one of its voids is of an invoice on which something has been paid. */
        public void addVoidOfPaid() {
            voidsOfPaid++;
        }

        /** Why a person with this role must have it approved; null if they need not. */
        public @Nullable String objection(ApprovalRules rules, Role role) {
            List<String> reasons = new ArrayList<>();
            for (Money sum : sumsOf(Effect::countsTowardsLimits)) {
                excess(sum, rules.batchAbove).ifPresent(words -> reasons.add("it comes to " + words));
            }
            for (Stake one : largest.values()) {
                excess(one.amount, rules.documentAbove)
                        .ifPresent(words -> reasons.add(Words.quote(one.reference) + " is for " + words));
            }
            unknown.forEach((currency, reference) -> {
                if (rules.batchAbove.containsKey(currency)
                        || rules.documentAbove.containsKey(currency)
                        || (currency.equals(Document.UNSTATED_CURRENCY) && rules.hasLimits())) {
                    reasons.add(Words.quote(reference) + " bills an amount that the ledger does not know");
                }
            });
            if (!role.includes(Role.APPROVER)) {
                counts.keySet().stream()
                        .filter(Effect::needsApprover)
                        .forEach(effect -> reasons.add(
                                (effect == Effect.VOID ? "a void" : "a credit note") + " needs an approver"));
            }
            return reasons.isEmpty() ? null : String.join("; ", reasons);
        }

        private static Optional<String> excess(Money amount, Map<String, BigDecimal> limits) {
            return Optional.ofNullable(limits.get(amount.currency()))
                    .filter(limit -> amount.amount().compareTo(limit) > 0)
                    .map(limit -> amount.display() + ", above the limit of " + Words.amount(limit));
        }

        private List<Money> sumsOf(Predicate<Effect> effects) {
            return Money.sums(sums.entrySet().stream()
                    .filter(sum -> effects.test(sum.getKey()))
                    .flatMap(sum -> sum.getValue().values().stream()));
        }

        /** Such as "bills 40 invoices for 12,300.00 EUR, voids 1 document". */
        public String describe() {
            return counts.isEmpty()
                    ? "sends nothing"
                    : counts.keySet().stream().map(this::describe).collect(joining(", "));
        }

        private String describe(Effect effect) {
            String amounts = Money.displayAll(sumsOf(effect::equals));
            return effect.describe(counts.getOrDefault(effect, 0L))
                    + (amounts.isEmpty() ? "" : " for " + amounts)
                    + (effect == Effect.VOID && voidsOfPaid > 0 ? " (" + voidsOfPaid + " with a payment)" : "");
        }

        /** For the audit log: the sums of the bills, and then whatever else changes money. */
        String summary() {
            return sumsOf(Effect::bills).stream()
                            .map(sum -> ", " + sum.display())
                            .collect(joining())
                    + counts.keySet().stream()
                            .filter(effect -> !effect.bills() && effect != Effect.NONE)
                            .map(effect -> "; " + describe(effect))
                            .collect(joining());
        }
    }
}
