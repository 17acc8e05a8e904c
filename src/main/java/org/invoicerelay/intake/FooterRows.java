package org.invoicerelay.intake;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/** Knows the rows that stand under a table without being part of it. */
record FooterRows(Layout layout) {
    private static final Pattern TOTAL_LABEL = Pattern.compile(
            "(?iu)(((grand|sub|invoice)[ -]?)?totals?|sum|итого|всего|барлығы|жиыны|нийт( дүн)?|((genel|ara) )?toplam|(ยอด)?รวม(ทั้งสิ้น|ทั้งหมด)?) ?:?");

    static boolean isTotalLabel(String cell) {
        return cell.length() <= 20 && TOTAL_LABEL.matcher(cell).matches();
    }

    /** A label such as "Total" followed by numbers alone, in a row that has no reference of its own. */
    boolean isTotal(Row row, String reference) {
        String label = "";
        for (int i = 0; i < row.cells().size(); i++) {
            String cell = row.cell(i);
            if (label.isEmpty() && !cell.isEmpty()) {
                label = cell;
                if (!(reference.isEmpty() || reference.equals(label))
                        || !(isTotalLabel(label)
                                || (layout.roles().strict()
                                        && layout.roles().vocabulary().namesATotal(label)))) {
                    return false;
                }
            } else if (!cell.isEmpty()
                    && Numeral.of(cell) == null
                    && CurrencySigns.meanings(cell).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /**
     * Words alone: under headings that nothing reads, or as a sentence in the first cell.
     *
     * @param setOff whether a blank row or a total stands above it
     */
    boolean isText(Row row, boolean setOff) {
        if (!setOff
                && (row.unfinished() || !layout.cell(row.cells(), "reference").isEmpty())) {
            return false;
        }
        List<Integer> filled = IntStream.range(0, row.cells().size())
                .filter(i -> !row.cell(i).isEmpty())
                .boxed()
                .toList();
        boolean unread = filled.stream()
                .allMatch(i -> i < layout.header().size()
                        && Numeral.of(row.cell(i)) == null
                        && layout.places().values().stream()
                                .noneMatch(place -> place.indexes().contains(i)));
        boolean bills = Stream.of("unit_price", "line_amount", "total").anyMatch(layout::has);
        return unread
                || (setOff && bills && filled.equals(List.of(0)) && row.cell(0).split(" ", 3).length == 3);
    }

    /** Nothing ties the invoices under a title such as "Paid" to it, so they would be billed. */
    void refuseSectionTitle(Row row) {
        List<String> filled = layout.roles().strict()
                ? row.cells().stream()
                        .map(Row::trim)
                        .filter(cell -> !cell.isEmpty())
                        .limit(2)
                        .toList()
                : List.of();
        if (filled.size() == 1
                && layout.roles().vocabulary().wholeWord(filled.get(0)).isPlainlyNotOwed()) {
            throw new Refusal(
                    "row " + row.number() + " holds only " + Words.quote(filled.get(0))
                            + ", so the invoices under it may not be owed; delete that section, or export the status as a column");
        }
    }
}
