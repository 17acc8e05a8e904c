package org.invoicerelay.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.support.FormulaGuard;

/** Writes CSV for people to open in a spreadsheet: marked as UTF-8, and with no cell that would run as a formula. */
public final class SheetWriter {
    private final Writer out;
    private final StringBuilder line = new StringBuilder();

    public SheetWriter(Writer out, boolean byteOrderMark) {
        this.out = out;
        line.append(byteOrderMark ? "\ufeff" : "");
    }

    public void write(List<String> cells) {
        for (int i = 0; i < cells.size(); i++) {
            String cell = FormulaGuard.guard(cells.get(i));
            line.append(i == 0 ? "" : ",").append(needsQuotes(cell) ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
        }
        try {
            out.append(line.append("\r\n"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        line.setLength(0);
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
}
