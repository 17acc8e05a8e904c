package org.invoicerelay.intake;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.provider.Operation;
import org.jspecify.annotations.Nullable;

/** Checks a document's dates against each other. */
final class Dates {
    private Dates() {}

    /** Turns due_days into a due_date where the issue date is known, so that both spellings are one bill. */
    static void settleDueDate(Map<String, JsonNode> fields, @Nullable Operation operation, Faults faults) {
        JsonNode days = fields.get("due_days");
        JsonNode issued = fields.get("issue_date");
        if (days == null) {
            return;
        }
        if (days.decimalValue().compareTo(BigDecimal.valueOf(3660)) > 0) {
            faults.add("due_days", "is more than ten years");
            fields.put("due_days", DecimalNode.valueOf(BigDecimal.ONE));
        } else if (issued != null
                && (operation == null || !operation.columns().required().contains("due_days"))) {
            JsonNode due = TextNode.valueOf(
                    LocalDate.parse(issued.asText()).plusDays(days.asLong()).toString());
            if (!due.equals(requireNonNullElse(fields.putIfAbsent("due_date", due), due))) {
                faults.add("due_date", "is not due_days after issue_date, which is " + due.asText());
            }
            fields.remove("due_days");
        } else if (fields.containsKey("due_date")) {
            faults.add("due_days", "is given together with due_date; keep one");
        }
    }

    static void check(Document document, Faults faults) {
        for (List<String> pair : List.of(List.of("issue_date", "due_date"), List.of("start_date", "end_date"))) {
            String first = document.text(pair.get(0));
            String last = document.text(pair.get(1));
            if (first != null && last != null && last.compareTo(first) < 0) {
                faults.add(pair.get(1), "is before " + pair.get(0) + ", " + first);
            }
        }
    }
}
