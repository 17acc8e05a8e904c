package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/** Counts and sums of documents by status. */
public final class Tally {
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final Map<String, Map<String, BigDecimal>> sums = new TreeMap<>();
    private final Map<String, BigDecimal> billed = new TreeMap<>();
    private final Map<String, BigDecimal> paid = new TreeMap<>();

    private final Map<String, Map<String, BigDecimal>> credits = new TreeMap<>();
    private final List<Money> billsInDoubt = new ArrayList<>();
    private final List<Money> creditsInDoubt = new ArrayList<>();
    private long unpriced;

    public Tally() {
        State.STATUSES.forEach(status -> counts.put(status, 0L));
    }

    public void add(State state, long documents, @Nullable Money total) {
        counts.merge(state.status(), documents, Long::sum);
        unpriced += total == null && state == State.INVALID ? documents : 0;
        if (total != null) {
            sums.computeIfAbsent(total.currency(), currency -> new TreeMap<>())
                    .merge(state.status(), total.amount(), BigDecimal::add);
        }
    }

    /** Sets what the delivered documents in one currency ask of customers, and how much of that is paid. */
    public void setDelivered(Money asked, Money settled) {
        billed.put(asked.currency(), asked.amount());
        paid.put(settled.currency(), settled.amount());
    }

    public void addCredit(State state, Money total) {
        credits.computeIfAbsent(total.currency(), currency -> new TreeMap<>())
                .merge(state.status(), total.amount(), BigDecimal::add);
        if (state == State.IN_DOUBT) {
            creditsInDoubt.add(total);
        }
    }

    /** As {@link #billsInDoubt}, of credit notes. */
    public List<Money> creditsInDoubt() {
        return creditsInDoubt;
    }

    public void addInDoubt(Money bills) {
        if (bills.amount().signum() != 0) {
            billsInDoubt.add(bills);
        }
    }

    /** By currency, the invoices and plans that may or may not be at their providers. Later copies of them are left out. */
    public List<Money> billsInDoubt() {
        return billsInDoubt;
    }

    public Set<String> creditCurrencies() {
        return credits.keySet();
    }

    /** Credit notes are in this, and in no other sum. */
    public Money credit(String currency, String status) {
        return money(credits.getOrDefault(currency, Map.of()).getOrDefault(status, BigDecimal.ZERO), currency);
    }

    /** Every final status, and {@code pending} if any document is. */
    public Map<String, Long> counts() {
        return counts;
    }

    public long count(String status) {
        return counts.getOrDefault(status, 0L);
    }

    public long documents() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    public long pending() {
        return count(State.PENDING);
    }

    /** The invalid documents that are in no sum, since no amount could be read from them. */
    public long unpriced() {
        return unpriced;
    }

    public long deadLetters() {
        return count("invalid") + count("rejected") + count("failed");
    }

    public boolean isAllDelivered() {
        return count("delivered") + count("duplicate") == documents();
    }

    public Set<String> currencies() {
        return sums.keySet();
    }

    public Money sum(String currency, String status) {
        return money(sums.getOrDefault(currency, Map.of()).getOrDefault(status, BigDecimal.ZERO), currency);
    }

    public Money received(String currency) {
        return money(
                sums.getOrDefault(currency, Map.of()).values().stream().reduce(BigDecimal.ZERO, BigDecimal::add),
                currency);
    }

    /** The delivered invoices and recurring plans. */
    public Money billed(String currency) {
        return money(billed.getOrDefault(currency, BigDecimal.ZERO), currency);
    }

    public Money paid(String currency) {
        return money(paid.getOrDefault(currency, BigDecimal.ZERO), currency);
    }

    /** Such as "410 delivered, 2 invalid". */
    public String describe() {
        return counts.entrySet().stream()
                .filter(count -> count.getValue() > 0)
                .map(count -> String.format(Locale.ROOT, "%,d %s", count.getValue(), count.getKey()))
                .collect(joining(", "));
    }

    private static Money money(BigDecimal amount, String currency) {
        return new Money(Money.round(amount, currency), currency);
    }
}
