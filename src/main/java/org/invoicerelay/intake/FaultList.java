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
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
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
    private final List<UserMessage> messages = new ArrayList<>();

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
        add(column, UserMessage.of(problem));
    }

    @Override
    public void add(String column, UserMessage problem) {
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
    public void addToLine(int line, String column, UserMessage problem) {
        addToCell(rowOfLine.get(line), column, problem);
    }

    @Override
    public void addGeneral(String column, String problem) {
        addGeneral(column, UserMessage.of(problem));
    }

    void addGeneral(String column, UserMessage problem) {
        record(rows.get(0), column, problem);
    }

    /** @param problem text or a message */
    void addToCell(SourceRow row, String column, Object problem) {
        String cell = reading.layout().cell(row.cells(), column);
        String value = cell.isEmpty() ? fallbackValues.getOrDefault(column, "") : cell;
        record(row, column, UserMessage.of(value.isEmpty() ? "" : Words.quote(value) + " ", problem));
    }

    /** For a fault in a part of a cell, which the problem quotes itself. */
    void addAt(SourceRow row, String column, String problem) {
        record(row, column, UserMessage.of(problem));
    }

    void addToRow(long row, Object problem) {
        messages.add(UserMessage.of("row " + row + " ", problem));
    }

    /** For a cell that gives no column its value. The first fault under a heading is enough. */
    void addUnder(SourceRow row, int index, UserMessage problem) {
        if (faultyHeadings.add(index)) {
            addToRow(row.number(), problem);
        }
    }

    /** One fault a cell: a date that cannot be read is not also reported as missing. */
    private void record(SourceRow row, String column, UserMessage text) {
        if (columnsByRow
                .computeIfAbsent(row.number(), number -> new LinkedHashSet<>())
                .add(column)) {
            messages.add(UserMessage.of("row " + row.number() + ", ", nameOf(column, row), ": ", text));
        }
    }

    private UserMessage nameOf(String column, SourceRow row) {
        Layout layout = reading.layout();
        return layout.has(column)
                ? Phrase.COLUMN.with(layout.label(column, row.cells()), layout.headingOf(column, row.cells()))
                : Phrase.inWords(column);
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

    UserMessage message(String reference) {
        String more = messages.size() > MOST_SHOWN ? "; and " + (messages.size() - MOST_SHOWN) + " more" : "";
        String outcome = reference.isEmpty() ? "" : " (" + Words.shorten(reference, 60) + " was not sent)";
        UserMessage shown = UserMessage.join("; ", messages.subList(0, Math.min(MOST_SHOWN, messages.size())));
        return UserMessage.of(reading.fileName(), " ", shown, more, outcome).oneLine();
    }
}
