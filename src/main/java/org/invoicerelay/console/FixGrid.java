package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.monthend.Correction;
import org.invoicerelay.results.DeadLetterSheet;

/** A correction as a grid: a field for each cell that matters, with the faulty ones marked. */
public final class FixGrid {
    private final Correction correction;
    private final List<String> header;
    private final Map<Integer, String> columnAt = new HashMap<>();
    private final List<Integer> shown;

    public record Cell(String field, String heading, String value, boolean faulty) {
        /** A one-line field would drop the line breaks. */
        public boolean isMultiline() {
            return value.contains("\n") || value.contains("\r");
        }
    }

    /** @param surplus what stands beyond the last heading */
    public record Line(long number, List<Cell> cells, String surplus) {}

    FixGrid(Correction correction) {
        this.correction = correction;
        this.header = correction.layout().header();
        correction
                .layout()
                .places()
                .forEach((column, place) -> place.indexes().forEach(index -> columnAt.putIfAbsent(index, column)));
        this.shown = DeadLetterSheet.ownColumns(header).stream()
                .filter(i -> columnAt.containsKey(i)
                        || correction.items().stream()
                                .flatMap(item -> item.original().stream())
                                .anyMatch(row -> i < row.cells().size()
                                        && !row.cells().get(i).isBlank()))
                .toList();
    }

    public List<String> headings() {
        return shown.stream().map(header::get).toList();
    }

    public List<Line> linesOf(Correction.Item item) {
        return IntStream.range(0, item.rows().size())
                .mapToObj(i -> {
                    SourceRow row = item.rows().get(i);
                    return new Line(
                            row.number(),
                            shown.stream()
                                    .map(column -> new Cell(
                                            Correction.field(row.number(), column),
                                            header.get(column),
                                            row.cells().get(column),
                                            item.isFaulty(row.number(), columnAt.getOrDefault(column, ""))))
                                    .toList(),
                            item.original().get(i).cells().stream()
                                    .skip(correction.batch().header().size())
                                    .collect(joining(", ")));
                })
                .toList();
    }
}
