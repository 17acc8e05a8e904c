package org.invoicerelay.cell;

import org.invoicerelay.document.Column;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Looks at every number and date in a file before any is read, so that their format is decided once. */
public final class FormatSurvey {
    private final Evidence point = new Evidence();
    private final Evidence comma = new Evidence();
    private final Evidence eitherSeparator = new Evidence();
    private final Evidence dayFirst = new Evidence();
    private final Evidence monthFirst = new Evidence();
    private final Evidence eitherOrder = new Evidence();

    private static final class Evidence {
        private long cells;
        private String example = "";

        void add(long row, Column column, String cell) {
            if (cells++ == 0) {
                example = "row " + row + ", " + column.name() + ": " + Words.quote(cell);
            }
        }
    }

    public void see(long row, Column column, String cell) {
        if (column.type() == Column.Type.MONEY_LIST) {
            CellReader.split(cell).forEach(part -> seeNumber(row, column, part));
        } else if (column.type().isNumeric()) {
            seeNumber(row, column, cell);
        } else if (column.type().isDate()) {
            TypedDate date = TypedDate.of(cell);
            if (date != null && date.provesDayFirst()) {
                dayFirst.add(row, column, cell);
            } else if (date != null && date.provesMonthFirst()) {
                monthFirst.add(row, column, cell);
            } else if (date != null && date.isAmbiguous()) {
                eitherOrder.add(row, column, cell);
            }
        }
    }

    private void seeNumber(long row, Column column, String cell) {
        Numeral numeral = column.type() == Column.Type.MONEY ? Numeral.ofAmount(cell) : Numeral.of(cell);
        if (numeral == null) {
            return;
        }
        if (numeral.isAmbiguous()) {
            eitherSeparator.add(row, column, cell);
        } else if (numeral.fits('.') != numeral.fits(',')) {
            (numeral.fits('.') ? point : comma).add(row, column, cell);
        }
    }

    /**
     * What a profile states wins. Otherwise most cells decide, and the others make their documents invalid.
     *
     * @throws Refusal if nothing settles a cell that can be read in two ways
     */
    public Formats decide(@Nullable Character statedSeparator, @Nullable String datePattern, boolean buddhist) {
        if (statedSeparator == null) {
            refuseIfUnsettled(
                    point,
                    comma,
                    eitherSeparator,
                    "may be a whole number or a fraction",
                    "decimal-separator (\".\" or \",\")");
        }
        if (datePattern == null) {
            refuseIfUnsettled(
                    dayFirst,
                    monthFirst,
                    eitherOrder,
                    "may have its day or its month first",
                    "date-format (such as dd/MM/yyyy)");
        }
        return new Formats(
                statedSeparator != null ? statedSeparator : comma.cells > point.cells ? ',' : '.',
                statedSeparator == null && point.cells > 0 && comma.cells > 0,
                datePattern == null
                        ? dayFirst.cells >= monthFirst.cells
                        : datePattern.indexOf('d') < datePattern.indexOf('M'),
                // A pattern that starts with the year says nothing about 09/01/2027.
                datePattern == null ? dayFirst.cells > 0 && monthFirst.cells > 0 : datePattern.matches("[yu].*"),
                datePattern,
                buddhist);
    }

    private static void refuseIfUnsettled(Evidence one, Evidence other, Evidence either, String doubt, String setting) {
        if (one.cells == other.cells && one.cells > 0) {
            throw new Refusal(UserMessage.of(
                    one.example + " and " + other.example + " are in different formats; write them alike, or ",
                    Phrase.SET_IN_PROFILE.with(setting)));
        }
        if (one.cells == other.cells && either.cells > 0) {
            throw new Refusal(UserMessage.of(
                    either.example + " " + doubt + ", and nothing in the file settles it; ",
                    Phrase.SET_IN_PROFILE.with(setting)));
        }
    }

    public boolean sawFractions() {
        return point.cells + comma.cells > 0;
    }

    public boolean sawOrderOfDates() {
        return dayFirst.cells + monthFirst.cells > 0;
    }

    public String describeDates(Formats formats) {
        if (formats.datePattern() != null) {
            return formats.datePattern();
        }
        return !sawOrderOfDates() ? "unambiguous" : formats.dayFirst() ? "day first" : "month first";
    }
}
