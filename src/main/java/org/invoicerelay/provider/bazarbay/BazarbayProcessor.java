package org.invoicerelay.provider.bazarbay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.ListingLookUp.Likeness;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Phones;
import org.invoicerelay.provider.Rules;
import org.jspecify.annotations.Nullable;

/** Bazarbay keeps no reference of ours, so a lost plan is recognised by everything else that was sent. */
public final class BazarbayProcessor extends DeclaredProcessor {

    public BazarbayProcessor() {
        super("bazarbay");
    }

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Phones.requireKazakh(document, faults);
        Rules.totalBetween(document, "0.01", "99999999.99", faults);
        Rules.summaryFits(document, 500, faults);
        Rules.oneOf(document, "interval", List.of("daily", "weekly", "monthly", "yearly"), faults);
        boolean changesNothing = document.total() == null && document.summary() == null && !document.has("interval");
        if (document.identity().operation().equals("recurring.update") && changesNothing) {
            faults.addGeneral("operation", "recurring.update needs a price, a title or an interval");
        }
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        Money total = document.total();
        model.put("amount", total == null ? null : total.amount())
                .put("phone", Phones.kazakh(document.text("customer_phone")));
    }

    @Override
    public boolean isForCustomerOf(Document document, Remote remote) {
        return Phones.agree(document, remote);
    }

    @Override
    public Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return Optional.empty();
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return Optional.of(new ListingLookUp(
                "recurring.list",
                doubts -> Map.of(),
                doubt -> "",
                plan -> Phones.kazakh(plan.text("customer")) == null ? null : "",
                (doubt, plan) -> compare(account, doubt, plan)));
    }

    /** A plan can be edited in the dashboard, so one for the same phone, or the same in all else, may be ours. */
    private static Likeness compare(Account account, Doubt doubt, Remote plan) {
        Document document = doubt.document();
        BigDecimal amount = plan.total();
        boolean sameTerms = amount != null
                && amount.compareTo(document.totals().total()) == 0
                && Rules.sameText(document.text("interval"), plan.text("interval"))
                && Rules.sameText(document.summary(), plan.text("description"));
        if (!Phones.agree(document, plan)) {
            return sameTerms ? Likeness.SIMILAR : Likeness.OTHER;
        }
        boolean sameDates = day(document.text("end_date")).equals(day(plan.text("end_date")))
                && startsAlike(account, doubt, day(plan.text("start_date")));
        return sameTerms && sameDates ? Likeness.SAME : Likeness.SIMILAR;
    }

    private static boolean startsAlike(Account account, Doubt doubt, String start) {
        if (doubt.document().has("start_date")) {
            return start.equals(doubt.document().text("start_date"));
        }
        LocalDate sentOn = LocalDate.ofInstant(doubt.sentAt(), account.zone());
        return start.isEmpty()
                || Stream.of(-1, 0, 1)
                        .anyMatch(days -> sentOn.plusDays(days).toString().equals(start));
    }

    private static String day(@Nullable String date) {
        return date == null ? "" : date.substring(0, Math.min(10, date.length()));
    }
}
