package org.invoicerelay.document.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;

/**
 * The tax that a credit note's lines take from their invoice, in place of what their rates would give. It is stored as a note,
 * so that a copy of the same rows is no other document.
 */
public final class RemainingTax {
    public static final String FIELD = "remaining_tax";

    private RemainingTax() {}

    /** @param taxes one for each line */
    public static Document with(Document credit, List<BigDecimal> taxes) {
        ObjectNode fields = credit.fields().deepCopy();
        ArrayNode note = fields.putArray(FIELD);
        for (int i = 0; i < taxes.size(); i++) {
            note.add(credit.lines().get(i).taxAmount() == null ? taxes.get(i) : null);
        }
        return new Document(credit.identity(), fields, applied(fields, credit.lines()), credit.receivedOn());
    }

    /** As its rows have it. */
    public static Document without(Document credit) {
        return new Document(
                credit.identity(),
                credit.fields().deepCopy().without(FIELD),
                asWritten(credit.fields(), credit.lines()),
                credit.receivedOn());
    }

    public static List<Line> applied(JsonNode fields, List<Line> lines) {
        return changed(fields, lines, (line, tax) -> line.withTax(line.taxRate(), tax));
    }

    public static List<Line> asWritten(JsonNode fields, List<Line> lines) {
        return changed(fields, lines, (line, tax) -> line.withoutStatedTax());
    }

    private static List<Line> changed(JsonNode fields, List<Line> lines, BiFunction<Line, BigDecimal, Line> change) {
        JsonNode taxes = fields.path(FIELD);
        return taxes.isEmpty()
                ? lines
                : IntStream.range(0, lines.size())
                        .mapToObj(i -> taxes.path(i).isNumber()
                                ? change.apply(lines.get(i), taxes.path(i).decimalValue())
                                : lines.get(i))
                        .toList();
    }
}
