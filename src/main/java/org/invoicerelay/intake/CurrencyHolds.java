package org.invoicerelay.intake;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Totals;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.table.Row;

/** Holds a document back where its export suggests that its amounts are in another currency than it would be billed in. */
record CurrencyHolds(Reading reading, List<SourceRow> rows, FaultList faults) {
    void check(Document document) {
        Roles roles = reading.layout().roles();
        String currency = document.currency();
        if (!roles.strict() || document.lines().isEmpty()) {
            return;
        }
        boolean stated = rows.stream()
                .anyMatch(row -> !reading.layout().cell(row.cells(), "currency").isEmpty());
        if (!stated
                && !reading.currenciesInTitle().isEmpty()
                && !reading.currenciesInTitle().contains(currency)) {
            faults.addGeneral(
                    "currency",
                    "would be " + currency + ", but a title above the header says "
                            + reading.currenciesInTitle().get(0) + "; state that currency, or delete the title");
        }
        for (SourceRow row : rows) {
            roles.ofAmounts().forEach((index, heading) -> {
                if (!heading.currency().isEmpty()
                        && !Row.isEmptyOrZero(Holds.cell(row, index))
                        && !CurrencySigns.mayMean(heading.currency(), currency)) {
                    hold(row, index, "is not in " + currency + ", the document's currency");
                } else if (heading.term() == Term.COMPANY_TOTAL && !stated) {
                    checkCompanyTotal(row, index, document);
                }
            });
            for (Roles.Watch watch : roles.unread()) {
                String cell = Holds.cell(row, watch.index());
                if (watch.term() == Term.COMPANY_TOTAL && !stated) {
                    checkCompanyTotal(row, watch.index(), document);
                } else if (watch.term() != Term.ASIDE
                        && watch.billable() == null
                        && CurrencySigns.isCode(cell)
                        && !(watch.term().isText() && CurrencySigns.isAlsoAWord(cell))
                        && !cell.equalsIgnoreCase(currency)) {
                    hold(
                            row,
                            watch.index(),
                            UserMessage.of(
                                    "is another currency than " + currency + "; ",
                                    Phrase.MAP_OR_IGNORE.with("that column")));
                }
            }
        }
    }

    /** Such a column may also be the total without tax or before discounts, and need not be rounded as the total is. */
    private void checkCompanyTotal(SourceRow row, int index, Document document) {
        BigDecimal own =
                reading.amountIn(Holds.cell(row, index)).orElse(BigDecimal.ZERO).abs();
        Totals totals = document.totals();
        BigDecimal total = totals.total().abs();
        BigDecimal beforeDiscounts =
                document.lines().stream().map(Line::gross).reduce(BigDecimal.ZERO, BigDecimal::add);
        boolean agrees = total.subtract(own).abs().compareTo(BigDecimal.ONE.min(total.movePointLeft(2))) <= 0
                || Stream.of(totals.net(), beforeDiscounts)
                        .anyMatch(figure ->
                                Money.round(figure.abs(), document.currency()).compareTo(own) == 0);
        if (own.signum() != 0 && !agrees) {
            hold(
                    row,
                    index,
                    "is in the company's currency and is not its total, " + totals.total()
                            + ", so it is in another currency; export each invoice's currency too");
        }
    }

    private void hold(SourceRow row, int index, Object reason) {
        faults.addUnder(row, index, Holds.describe(reading, row, index, reason));
    }
}
