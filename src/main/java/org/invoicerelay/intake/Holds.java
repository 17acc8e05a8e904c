package org.invoicerelay.intake;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Predicate;
import org.invoicerelay.cell.BadCell;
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

/** Holds a document back for what its export says beside the columns that are read. */
record Holds(Reading reading, List<SourceRow> rows, FaultList faults) {
    private static final String NOT_TO_BILL = "marks it as not to be billed";

    void checkRefusals() {
        Layout.Place total = reading.layout().places().get("total");
        if (total != null
                && total.indexes().size() > 1
                && !total.source().summed()
                && reading.layout().roles().strict()) {
            // Of an export's several totals, only one may carry the sign.
            total.indexes().forEach(index -> hold(index, cell -> cell.startsWith("-"), "marks it as a credit note"));
        }
        reading.layout()
                .refusals()
                .forEach((index, words) ->
                        hold(index, cell -> words.stream().anyMatch(cell::equalsIgnoreCase), NOT_TO_BILL));
    }

    /**
     * @param totals null if they could not be worked out
     * @param proved whether a control total agrees with them
     */
    void checkWatched(@Nullable Totals totals, boolean proved) {
        Roles roles = reading.layout().roles();
        for (Roles.Watch watch : roles.watches()) {
            Meaning meaning = watch.meaning();
            if (watch.undecided()) {
                faults.addToRow(
                        rows.get(0).number(),
                        "is held, as the profile lists " + watch.heading()
                                + " under undecided; map that column, or list it under ignore");
            } else if (roles.strict() && meaning == Meaning.DUE) {
                hold(
                        watch.index(),
                        cell -> totals != null && meaning.touches(cell) && !isWhole(cell, totals),
                        "is not its total, so some of it may be settled");
            } else if (roles.strict()) {
                hold(
                        watch.index(),
                        meaning::forbids,
                        meaning == Meaning.SETTLED ? "means that it may not be owed in full" : NOT_TO_BILL);
                boolean accountedFor = proved
                        || watch.refusing()
                        || (meaning == Meaning.TAXED
                                && totals != null
                                && totals.tax().signum() != 0);
                hold(
                        watch.index(),
                        cell -> !accountedFor && meaning.touches(cell),
                        UserMessage.of(
                                "has no role and may change what is owed; ", Phrase.MAP_OR_IGNORE.with("that column")));
            }
        }
    }

    private boolean isWhole(String due, Totals totals) {
        try {
            BigDecimal amount = reading.cells()
                    .read(reading.column("total"), due, sign -> {})
                    .decimalValue()
                    .setScale(totals.total().scale(), RoundingMode.HALF_UP);
            return amount.compareTo(totals.total()) == 0 || amount.compareTo(totals.payable()) == 0;
        } catch (BadCell e) {
            return false;
        }
    }

    private void hold(int index, Predicate<String> holds, Object reason) {
        for (SourceRow row : rows) {
            String cell = index < row.cells().size() ? Row.trim(row.cells().get(index)) : "";
            if (holds.test(cell)) {
                faults.addUnder(
                        row,
                        index,
                        UserMessage.of(
                                "has " + Words.quote(cell) + " under "
                                        + reading.layout().header().get(index) + ", which ",
                                reason));
                return;
            }
        }
    }
}
