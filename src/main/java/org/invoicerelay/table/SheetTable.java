package org.invoicerelay.table;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook. */
final class SheetTable implements Table {
    private static final int HIDDEN_ROWS_NAMED = 10;

    private final WorkbookFile workbook;
    private final String sheet;
    private final List<Long> firstHidden = new ArrayList<>();
    private long hidden;

    private SheetTable(WorkbookFile workbook, String sheet) {
        this.workbook = workbook;
        this.sheet = sheet;
    }

    /** By name, the sheet that is wanted, or else every visible one. */
    static Map<String, Table> all(WorkbookFile workbook, @Nullable String wanted) {
        List<WorkbookFile.Tab> tabs;
        try {
            tabs = workbook.tabs();
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw unreadable(workbook.format(), e);
        }
        Map<String, Table> sheets = new LinkedHashMap<>();
        tabs.stream()
                .filter(tab -> wanted == null ? tab.visible() : tab.name().equalsIgnoreCase(wanted))
                .forEach(tab -> sheets.put(tab.name(), new SheetTable(workbook, tab.name())));
        if (tabs.isEmpty()) {
            throw new Refusal("this is not a readable " + workbook.format() + " workbook: it has no sheet");
        } else if (sheets.isEmpty()) {
            throw new Refusal(
                    wanted == null
                            ? UserMessage.of("the workbook has no visible sheet; ", Phrase.SET_IN_PROFILE.with("sheet"))
                            : UserMessage.of("there is no sheet " + Words.quote(wanted) + ", only "
                                    + tabs.stream().map(WorkbookFile.Tab::name).collect(joining(", "))));
        }
        return sheets;
    }

    @Override
    public void read(Predicate<Row> reader) {
        hidden = 0;
        firstHidden.clear();
        try {
            workbook.read(sheet, (row, isHidden) -> {
                if (isHidden && !row.isBlank() && hidden++ < HIDDEN_ROWS_NAMED) {
                    firstHidden.add(row.number());
                }
                return reader.test(row);
            });
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw unreadable(workbook.format(), e);
        }
    }

    static Refusal unreadable(String format, Exception cause) {
        return cause instanceof Refusal refusal
                ? refusal
                : new Refusal(
                        "this is not a readable " + format + " workbook: " + Words.oneLine(Words.cause(cause)), cause);
    }

    @Override
    public Map<String, String> decisions() {
        return Map.of("sheet", sheet);
    }

    @Override
    public List<String> notes() {
        return hidden == 0
                ? List.of()
                : List.of(Words.count(hidden, "row") + " hidden or filtered out in the sheet, and read all the same: "
                        + firstHidden.stream().map(String::valueOf).collect(joining(", "))
                        + (hidden > HIDDEN_ROWS_NAMED ? " and more" : ""));
    }
}
