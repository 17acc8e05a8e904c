package org.invoicerelay.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.invoicerelay.support.Json;

/**
 * A row as its file had it, kept for dead letters and for the console.
 *
 * @param number the row number that a spreadsheet shows
 */
public record SourceRow(long number, List<String> cells) {

    public static String toJson(List<SourceRow> rows) {
        ArrayNode json = Json.array();
        for (SourceRow row : rows) {
            ArrayNode cells = json.addArray().add(row.number);
            row.cells.forEach(cells::add);
        }
        return Json.write(json);
    }

    public static List<SourceRow> fromJson(String json) {
        List<SourceRow> rows = new ArrayList<>(1);
        for (JsonNode row : Json.read(json)) {
            List<String> cells = new ArrayList<>(row.size());
            for (int i = 1; i < row.size(); i++) {
                cells.add(row.get(i).asText());
            }
            rows.add(new SourceRow(row.path(0).asLong(), cells));
        }
        return rows;
    }

    /** Row numbers as results show them: {@code 2 3 7}. Spaces, since a spreadsheet takes {@code 2-3} for a date. */
    public static String numbers(List<SourceRow> rows) {
        StringJoiner numbers = new StringJoiner(" ");
        for (SourceRow row : rows) {
            numbers.add(Long.toString(row.number));
        }
        return numbers.toString();
    }
}
