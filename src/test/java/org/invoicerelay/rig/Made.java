package org.invoicerelay.rig;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.stream.Stream;

/** Reads an object in a stand-in's records, whichever provider's shape it has. */
public final class Made {
    private Made() {}

    public static String idOf(JsonNode object) {
        return object.path(fieldOf(object, "id", "order_id", "InvoiceID", "CreditNoteID", "Id"))
                .asText();
    }

    public static String numberOf(JsonNode invoice) {
        return invoice.path(fieldOf(invoice, "number", "InvoiceNumber", "DocNumber"))
                .asText();
    }

    public static String customerIdOf(JsonNode invoice) {
        return Stream.of("/customer", "/Contact/ContactID", "/CustomerRef/value")
                .map(invoice::at)
                .filter(JsonNode::isTextual)
                .findFirst()
                .orElseThrow()
                .asText();
    }

    public static BigDecimal amountOf(JsonNode object) {
        return new BigDecimal(object.path(amountField(object)).asText()).movePointLeft(decimalsOf(object));
    }

    public static void setAmount(ObjectNode object, long amount) {
        object.put(amountField(object), BigDecimal.valueOf(amount).movePointRight(decimalsOf(object)));
    }

    public static boolean isVoid(JsonNode object) {
        return Stream.of("status", "Status", "PrivateNote")
                .anyMatch(field -> object.path(field).asText().matches("(?i)void(ed)?|cancel+ed"));
    }

    /** Has Xero or QuickBooks show it as last changed long ago. */
    public static void backdate(ObjectNode object) {
        if (object.has("MetaData")) {
            object.withObjectProperty("MetaData").put("LastUpdatedTime", "2020-01-01T00:00:00Z");
        } else {
            object.put("UpdatedDateUTC", "/Date(1577836800000+0000)/");
        }
    }

    /** A Stripe invoice that no customer has seen. */
    public static boolean isDraft(JsonNode object) {
        return object.has("object") && object.path("status").asText().equals("draft");
    }

    private static int decimalsOf(JsonNode object) {
        return object.has("object") ? 2 : 0;
    }

    private static String amountField(JsonNode object) {
        return fieldOf(object, "amount", "total", "sum", "Total", "TotalAmt");
    }

    private static String fieldOf(JsonNode object, String... names) {
        return Stream.of(names).filter(object::has).findFirst().orElseThrow();
    }
}
