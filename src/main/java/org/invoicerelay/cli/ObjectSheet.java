package org.invoicerelay.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.Json;

/** Streams objects as CSV. The first one gives the columns; a field that only later ones have goes under {@code other}. */
final class ObjectSheet {
    private final SheetWriter sheet;
    private final List<String> columns = new ArrayList<>();

    ObjectSheet(Writer out) {
        this.sheet = new SheetWriter(out, false);
    }

    void add(JsonNode object) {
        if (columns.isEmpty()) {
            object.fieldNames().forEachRemaining(columns::add);
            sheet.write(Stream.concat(columns.stream(), Stream.of("other")).toList());
        }
        List<String> cells = SheetWriter.cells(object, columns);
        JsonNode rest = object instanceof ObjectNode fields ? fields.deepCopy().remove(columns) : object;
        cells.add(rest.isObject() && rest.isEmpty() ? "" : Json.write(rest));
        sheet.write(cells);
    }
}
