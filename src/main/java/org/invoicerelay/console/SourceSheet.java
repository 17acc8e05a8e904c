package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.results.DeadLetterSheet;

/** A document's source rows as a page shows them: only the columns that matter, each cell with a field name. */
public final class SourceSheet {
    private static final int MOST_CELLS = 5000;

    private final List<String> header;
    private final List<SourceRow> rows;
    private final List<Integer> shown;
    private final Map<String, String> edits;

    public record Cell(String field, String heading, String value) {
        /** A one-line field would drop the line breaks. */
        public boolean isMultiline() {
            return value.contains("\n") || value.contains("\r");
        }
    }

    /** @param surplus what stands beyond the last heading */
    public record ShownRow(long number, List<Cell> cells, String surplus) {}

    /** @param edits what a person typed, by field name */
    SourceSheet(Layout layout, List<SourceRow> rows, boolean emptyColumnsToo, Map<String, String> edits) {
        this.header = layout.header();
        this.rows = rows;
        this.edits = edits;
        this.shown = DeadLetterSheet.ownColumns(header).stream()
                .filter(i -> rows.stream().anyMatch(row -> !original(row, i).isBlank())
                        || (emptyColumnsToo
                                && !header.get(i).isEmpty()
                                && !layout.ignored().contains(header.get(i))))
                .toList();
    }

    public List<String> headings() {
        return shown.stream().map(header::get).toList();
    }

    public boolean isWhole() {
        return (long) rows.size() * shown.size() <= MOST_CELLS;
    }

    public List<ShownRow> rows() {
        return rows.stream()
                .limit(MOST_CELLS / Math.max(1, shown.size()))
                .map(row -> new ShownRow(
                        row.number(),
                        shown.stream()
                                .map(i -> new Cell(field(row, i), header.get(i), value(row, i)))
                                .toList(),
                        row.cells().stream().skip(header.size()).collect(joining(", "))))
                .toList();
    }

    /** The rows with the edits, and without surplus cells. */
    List<List<String>> corrected() {
        return rows.stream()
                .map(row -> IntStream.range(0, header.size())
                        .mapToObj(i -> value(row, i))
                        .toList())
                .toList();
    }

    private String value(SourceRow row, int column) {
        return edits.getOrDefault(field(row, column), original(row, column)).replace("\0", "");
    }

    private static String original(SourceRow row, int column) {
        return column < row.cells().size() ? row.cells().get(column) : "";
    }

    private static String field(SourceRow row, int column) {
        return "r" + row.number() + "c" + column;
    }
}
