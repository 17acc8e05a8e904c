package org.invoicerelay.document;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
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
        return Json.read(json)
                .valueStream()
                .map(row -> new SourceRow(
                        row.path(0).asLong(),
                        row.valueStream().skip(1).map(JsonNode::asText).toList()))
                .toList();
    }

    /** Row numbers as results show them: {@code 2 3 7}. Spaces, since a spreadsheet takes {@code 2-3} for a date. */
    public static String numbers(List<SourceRow> rows) {
        return rows.stream().map(row -> Long.toString(row.number)).collect(joining(" "));
    }
}
