package org.invoicerelay.intake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.support.Words;

/** One document's faults, each worded with its file, row, column and value. */
final class FaultList implements Faults {
    private static final int MOST_SHOWN = 50;

    private final Reading reading;
    private final List<SourceRow> rows;
    private final List<SourceRow> rowOfLine = new ArrayList<>();
    private final Map<String, String> fallbackValues = new HashMap<>();
    private final Set<Integer> faultyHeadings = new HashSet<>();
    private final Map<Long, Set<String>> columnsByRow = new HashMap<>();
    private final List<String> messages = new ArrayList<>();

    FaultList(Reading reading, List<SourceRow> rows) {
        this.reading = reading;
        this.rows = rows;
    }

    /** Notes that the next line comes from this row. */
    void nextLineIs(SourceRow row) {
        rowOfLine.add(row);
    }

    /** Notes a value that stands in for an empty cell, so that a message can show it. */
    void fallbackIs(String column, String value) {
        fallbackValues.put(column, value);
    }

    @Override
    public void add(String column, String problem) {
        SourceRow row = rows.stream()
                .filter(candidate ->
                        !reading.layout().cell(candidate.cells(), column).isEmpty())
                .findFirst()
                .orElse(rows.get(0));
        addToCell(row, column, problem);
    }

    @Override
    public void addToLine(int line, String column, String problem) {
        addToCell(rowOfLine.get(line), column, problem);
    }

    @Override
    public void addGeneral(String column, String problem) {
        record(rows.get(0), column, problem);
    }

    void addToCell(SourceRow row, String column, String problem) {
        String cell = reading.layout().cell(row.cells(), column);
        String value = cell.isEmpty() ? fallbackValues.getOrDefault(column, "") : cell;
        record(row, column, value.isEmpty() ? problem : Words.quote(value) + " " + problem);
    }

    void addToRow(long row, String problem) {
        messages.add("row " + row + " " + problem);
    }

    /** For a cell that gives no column its value. The first fault under a heading is enough. */
    void addUnder(SourceRow row, int index, String problem) {
        if (faultyHeadings.add(index)) {
            addToRow(row.number(), problem);
        }
    }

    /** One fault a cell: a date that cannot be read is not also reported as missing. */
    private void record(SourceRow row, String column, String text) {
        if (columnsByRow
                .computeIfAbsent(row.number(), number -> new LinkedHashSet<>())
                .add(column)) {
            messages.add("row " + row.number() + ", " + reading.layout().label(column) + ": " + text);
        }
    }

    Map<Long, Set<String>> columnsByRow() {
        return columnsByRow;
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    int size() {
        return messages.size();
    }

    String message(String reference) {
        String more = messages.size() > MOST_SHOWN ? "; and " + (messages.size() - MOST_SHOWN) + " more" : "";
        String outcome = reference.isEmpty() ? "" : " (" + Words.shorten(reference, 60) + " was not sent)";
        return Words.oneLine(reading.fileName() + " "
                + String.join("; ", messages.subList(0, Math.min(MOST_SHOWN, messages.size()))) + more + outcome);
    }
}
