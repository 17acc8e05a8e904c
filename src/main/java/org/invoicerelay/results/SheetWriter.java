package org.invoicerelay.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.invoicerelay.support.FormulaGuard;

/** Writes CSV for people to open in a spreadsheet: marked as UTF-8, and with no cell that would run as a formula. */
public final class SheetWriter {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

    private final Writer out;
    private final StringBuilder line = new StringBuilder();

    public SheetWriter(Writer out, boolean byteOrderMark) {
        this.out = out;
        line.append(byteOrderMark ? "\ufeff" : "");
    }

    public void write(List<String> cells) {
        try {
            FORMAT.printRecord(line, guarded(cells).toArray());
            out.append(line);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        line.setLength(0);
    }

    /** A row for a printer whose quote mode is NON_NUMERIC. */
    static List<Object> guarded(List<String> cells) {
        List<Object> row = new ArrayList<>(cells.size());
        for (String cell : cells) {
            String safe = FormulaGuard.guard(cell);
            row.add(needsQuotes(safe) ? safe : new Unquoted(safe));
        }
        return row;
    }

    /** Semicolons and tabs too: a spreadsheet that splits on those would find a new cell, perhaps a formula, after one. */
    private static boolean needsQuotes(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == ',' || c == '"' || c == ';' || c < ' ') {
                return true;
            }
        }
        return cell.startsWith(" ") || cell.endsWith(" ");
    }

    /** An object's values as cells, in the order of the given names. */
    public static List<String> cells(JsonNode object, List<String> names) {
        List<String> cells = new ArrayList<>(names.size());
        for (String name : names) {
            JsonNode value = object.path(name);
            cells.add(value.isContainerNode() ? value.toString() : value.asText(""));
        }
        return cells;
    }

    /** Commons CSV lets its caller choose which cells to quote in one way only: it leaves a Number as it prints. */
    private static final class Unquoted extends AtomicInteger {
        private static final long serialVersionUID = 1L;

        private final String text;

        Unquoted(String text) {
            this.text = text;
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
