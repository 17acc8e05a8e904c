package org.invoicerelay.intake;

import java.math.RoundingMode;
import java.util.List;
import java.util.function.Predicate;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Totals;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;

/** Holds a document back for what its export says beside the columns that are read.
 *
 * @param asCredit whether it is to go as a credit note, so that being one does not hold it back
 */
record Holds(Reading reading, List<SourceRow> rows, FaultList faults, boolean asCredit) {
    private static final String NOT_TO_BILL = "marks it as not to be billed";

    void checkRefusals() {
        Layout.Place total = reading.layout().places().get("total");
        if (total != null
                && !asCredit
                && total.indexes().size() > 1
                && !total.source().summed()
                && reading.layout().roles().strict()) {
            // Of an export's several totals, only one may carry the sign.
            total.indexes()
                    .forEach(index -> hold(
                            index,
                            cell -> cell.startsWith("-"),
                            UserMessage.of("marks it as a credit note; ", Phrase.AS_CREDIT_NOTE)));
        }
        reading.layout()
                .refusals()
                .forEach((index, words) ->
                        hold(index, cell -> words.stream().anyMatch(cell::equalsIgnoreCase), NOT_TO_BILL));
    }

    /**
     * @param totals null if they could not be worked out
     * @param proved whether a control total agrees with them
     * @param partPaid whether what was paid of it is to be taken off
     */
    void checkWatched(@Nullable Totals totals, boolean proved, boolean partPaid) {
        Roles roles = reading.layout().roles();
        for (Roles.Watch watch : roles.watches()) {
            Meaning meaning = watch.meaning();
            Predicate<String> unexplained = cell -> !partPaid || !PartPayment.explains(watch, cell);
            if (watch.undecided()) {
                faults.addToRow(
                        rows.get(0).number(),
                        "is held, as the profile lists " + watch.heading()
                                + " under undecided; map that column, or list it under ignore");
            } else if ((roles.strict() || reading.billsBalances()) && meaning == Meaning.DUE) {
                hold(
                        watch.index(),
                        unexplained.and(cell -> totals != null && meaning.touches(cell) && !isWhole(cell, totals)),
                        "is not its total, so some of it may be settled");
            } else if (roles.strict() || (reading.billsBalances() && watch.isAboutPayment())) {
                hold(
                        watch.index(),
                        unexplained.and(meaning::forbids),
                        meaning == Meaning.SETTLED ? "means that it may not be owed in full" : NOT_TO_BILL);
                boolean accountedFor = proved
                        || watch.refusing()
                        || (meaning == Meaning.TAXED
                                && totals != null
                                && totals.tax().signum() != 0);
                hold(
                        watch.index(),
                        unexplained.and(cell -> !accountedFor && meaning.touches(cell)),
                        UserMessage.of(
                                "has no role and may change what is owed; ", Phrase.MAP_OR_IGNORE.with("that column")));
            }
        }
    }

    private boolean isWhole(String due, Totals totals) {
        return reading.amountIn(due)
                .map(amount -> (asCredit ? amount.abs() : amount)
                        .setScale(totals.total().scale(), RoundingMode.HALF_UP))
                .filter(amount -> amount.compareTo(totals.total()) == 0 || amount.compareTo(totals.payable()) == 0)
                .isPresent();
    }

    private void hold(int index, Predicate<String> holds, Object reason) {
        for (SourceRow row : rows) {
            String cell = index < row.cells().size() ? Row.trim(row.cells().get(index)) : "";
            boolean marksCredit = holds.test(cell)
                    && CreditMarks.isMark(reading.layout().header().get(index), cell);
            if (holds.test(cell) && !(marksCredit && asCredit)) {
                faults.addUnder(
                        row,
                        index,
                        UserMessage.of(
                                "has " + Words.quote(cell) + " under "
                                        + reading.layout().header().get(index) + ", which ",
                                reason,
                                marksCredit ? UserMessage.of("; ", Phrase.AS_CREDIT_NOTE) : ""));
                return;
            }
        }
    }
}
