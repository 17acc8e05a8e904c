package org.invoicerelay.monthend;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Receivables;
import org.jspecify.annotations.Nullable;

/** Sums of invoices in one currency, by what has become of them and by how late they are. */
public final class Ageing {
    public static final List<String> AGES =
            List.of("Not yet due", "1–30 days", "31–60 days", "61–90 days", "Over 90 days");

    private final String customerKey;
    private final String customer;
    private final String currency;
    private final Map<String, BigDecimal> sums = new HashMap<>();
    private boolean hasInvoices;

    private Ageing(Receivables.Sum first) {
        this.customerKey = first.customerKey();
        this.customer = first.customer();
        this.currency = first.total().currency();
    }

    /** One for each customer and currency, with the customers in the order in which they come. */
    public static List<Ageing> of(List<Receivables.Sum> sums, LocalDate on) {
        Map<String, Map<String, Ageing>> all = new LinkedHashMap<>();
        sums.forEach(sum -> all.computeIfAbsent(sum.customerKey(), key -> new TreeMap<>())
                .computeIfAbsent(sum.total().currency(), currency -> new Ageing(sum))
                .add(sum, on));
        return all.values().stream()
                .flatMap(byCurrency -> byCurrency.values().stream())
                .toList();
    }

    /** 0 for an invoice that is not overdue, or has no due date. */
    public static long daysOverdue(@Nullable String due, LocalDate on) {
        return (due == null || due.isEmpty()) ? 0 : Math.max(0, ChronoUnit.DAYS.between(Document.day(due), on));
    }

    private void add(Receivables.Sum sum, LocalDate on) {
        add(
                sum.billing() == Receivables.Billing.OPEN || sum.billing() == Receivables.Billing.PAID
                        ? "invoiced"
                        : sum.billing().code(),
                sum.total());
        add("paid", sum.paid());
        add(
                "credited",
                List.of(Receivables.Billing.OPEN, Receivables.Billing.APPLIED).contains(sum.billing())
                        ? sum.credit()
                        : null);
        long days = daysOverdue(sum.due(), on);
        add(AGES.get((int) Math.min(AGES.size() - 1, (days + 29) / 30)), sum.owed());
        add("overdue", days > 0 ? sum.owed() : null);
        add("owed", sum.owed());
        add("unused", sum.unapplied());
        hasInvoices |= sum.billing() != Receivables.Billing.PLAN && sum.billing() != Receivables.Billing.PLAN_ENDED;
    }

    private void add(String what, @Nullable Money amount) {
        if (amount != null) {
            sums.merge(what, amount.amount(), BigDecimal::add);
        }
    }

    public String customerKey() {
        return customerKey;
    }

    public String customer() {
        return customer;
    }

    public String currency() {
        return currency;
    }

    /**
     * @param what an age, or overdue, paid, credited, void, draft, missing or plan. Also owed, which is the sum of the ages; unused,
     *     which is credit that is not yet set against an invoice; and open, which is owed less unused.
     */
    public Money sum(String what) {
        BigDecimal sum = what.equals("open")
                ? sum("owed").amount().subtract(sum("unused").amount())
                : sums.getOrDefault(what, BigDecimal.ZERO);
        return new Money(Money.round(sum, currency), currency);
    }

    /** What has been asked of customers and not taken back. */
    public Money billed() {
        return sum("invoiced").plus(sum("plan"));
    }

    public boolean hasInvoices() {
        return hasInvoices;
    }

    public boolean hasAmountsDue() {
        return sum("owed").amount().signum() != 0 || sum("unused").amount().signum() != 0;
    }

    /** An age's part of what is owed, from 0 to 100, for a chart. */
    public double share(String age) {
        BigDecimal owed = sum("owed").amount();
        return owed.signum() == 0 ? 0 : 100 * sum(age).amount().doubleValue() / owed.doubleValue();
    }
}
