package org.invoicerelay.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook, streamed. */
record XlsxTable(Path file, String sheet, ReadLimits limits) implements Table {

    static XlsxTable open(Path file, @Nullable String wanted, ToIntFunction<Row> headerScore, ReadLimits limits) {
        List<String> all;
        List<String> visible;
        try {
            XlsxGuard.check(file, limits);
            try (ReadableWorkbook workbook = workbook(file)) {
                all = workbook.getSheets().map(Sheet::getName).toList();
                visible = workbook.getSheets()
                        .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                        .map(Sheet::getName)
                        .toList();
            }
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
        if (wanted != null) {
            String name = all.stream()
                    .filter(wanted::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new Refusal(
                            "there is no sheet " + Words.quote(wanted) + ", only " + String.join(", ", all)));
            return new XlsxTable(file, name, limits);
        }
        if (visible.isEmpty()) {
            throw new Refusal("the workbook has no visible sheet; set sheet in a profile");
        }
        List<String> withHeader = visible.size() == 1
                ? visible
                : visible.stream()
                        .filter(name -> Tables.head(new XlsxTable(file, name, limits)).stream()
                                .anyMatch(row -> headerScore.applyAsInt(row) > 0))
                        .toList();
        if (withHeader.size() > 1) {
            throw new Refusal("the sheets " + String.join(", ", withHeader)
                    + " all look like batches; set sheet in a profile, or keep one");
        }
        return new XlsxTable(file, withHeader.isEmpty() ? visible.get(0) : withHeader.get(0), limits);
    }

    private static ReadableWorkbook workbook(Path file) throws IOException {
        return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    }

    @Override
    public void read(Predicate<Row> reader) {
        try (ReadableWorkbook workbook = workbook(file);
                Stream<org.dhatim.fastexcel.reader.Row> rows =
                        workbook.findSheet(sheet).orElseThrow().openStream()) {
            Iterator<org.dhatim.fastexcel.reader.Row> iterator = rows.iterator();
            for (Row row = next(iterator, workbook); row != null && reader.test(row); ) {
                row = next(iterator, workbook);
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private @Nullable Row next(Iterator<org.dhatim.fastexcel.reader.Row> rows, ReadableWorkbook workbook) {
        try {
            if (!rows.hasNext()) {
                return null;
            }
            org.dhatim.fastexcel.reader.Row row = rows.next();
            List<String> cells = new ArrayList<>();
            BitSet exact = new BitSet();
            for (Cell cell : row) {
                XlsxCell read = XlsxCell.of(cell, workbook.isDate1904());
                exact.set(cells.size(), read.exact());
                cells.add(read.text());
            }
            // Formatting alone can stretch a row to the sheet's last column.
            while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            return limits.check(new Row(row.getRowNum(), cells, exact, false));
        } catch (RuntimeException e) {
            throw unreadable(e);
        }
    }

    private static Refusal unreadable(Exception cause) {
        return cause instanceof Refusal refusal
                ? refusal
                : new Refusal("this is not a readable XLSX workbook: " + Words.oneLine(Words.cause(cause)), cause);
    }

    @Override
    public Map<String, String> decisions() {
        return Map.of("sheet", sheet);
    }
}
