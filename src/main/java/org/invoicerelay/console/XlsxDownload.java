package org.invoicerelay.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.invoicerelay.document.Document;

/** Rows as a workbook. Text goes inline and rows are flushed, so that a million fit in memory. A text cell is never a formula. */
final class XlsxDownload {
    private static final int ROWS_IN_A_SHEET = 1_000_000;

    private final Workbook book;
    private final String name;
    private final List<String> columns;
    private Worksheet sheet;
    private int sheets = 1;
    private int row;

    private XlsxDownload(Workbook book, String name, List<String> columns) {
        this.book = book;
        this.name = name;
        this.columns = columns;
        this.sheet = newSheet(name);
    }

    static void send(
            HttpServletResponse response,
            String name,
            LocalDate day,
            List<String> columns,
            Consumer<Consumer<ObjectNode>> rows)
            throws IOException {
        Pages.attach(
                response,
                name + "-" + day + ".xlsx",
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");
        try (Workbook book = new Workbook(response.getOutputStream(), "Invoice Relay", null)) {
            rows.accept(new XlsxDownload(book, name, columns)::add);
        }
    }

    private Worksheet newSheet(String title) {
        Worksheet next = book.newWorksheet(title);
        next.freezePane(0, 1);
        for (int i = 0; i < columns.size(); i++) {
            next.width(i, 18);
            next.value(0, i, columns.get(i));
        }
        return next;
    }

    private void add(ObjectNode cells) {
        try {
            if (row == ROWS_IN_A_SHEET) {
                sheet.finish();
                sheet = newSheet(name + " " + ++sheets);
                row = 0;
            }
            row++;
            IntStream.range(0, columns.size()).forEach(i -> write(i, cells.path(columns.get(i))));
            if (row % 1000 == 0) {
                sheet.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(int column, JsonNode value) {
        if (value.isNumber()) {
            sheet.value(row, column, value.decimalValue());
        } else if (value.isTextual() && columns.get(column).endsWith("_date")) {
            sheet.value(row, column, Document.day(value.asText()));
            sheet.style(row, column).format("yyyy-mm-dd").set();
        } else if (value.isTextual()) {
            sheet.inlineString(row, column, value.asText());
        }
    }
}
