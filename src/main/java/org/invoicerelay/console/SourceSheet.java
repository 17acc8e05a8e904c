package org.invoicerelay.console;

import java.util.List;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.results.DeadLetterSheet;

/** A document's source rows as a page shows them: the columns that hold something, and not too many cells. */
public record SourceSheet(List<String> headings, List<SourceRow> rows, boolean whole) {
    private static final int MOST_CELLS = 5000;

    static SourceSheet of(List<String> header, List<SourceRow> rows) {
        List<Integer> shown = DeadLetterSheet.ownColumns(header).stream()
                .filter(i -> rows.stream().anyMatch(row -> !cell(row, i).isBlank()))
                .toList();
        int most = MOST_CELLS / Math.max(1, shown.size());
        return new SourceSheet(
                shown.stream().map(header::get).toList(),
                rows.stream()
                        .limit(most)
                        .map(row -> new SourceRow(
                                row.number(),
                                shown.stream().map(i -> cell(row, i)).toList()))
                        .toList(),
                rows.size() <= most);
    }

    private static String cell(SourceRow row, int column) {
        return column < row.cells().size() ? row.cells().get(column) : "";
    }
}
