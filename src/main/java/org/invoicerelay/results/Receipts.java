package org.invoicerelay.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import java.io.IOException;
import java.util.List;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Documents;

/** A lot's deliveries with the providers' replies, which Jackson writes as one line each. */
record Receipts(List<Documents.Result> results) implements JsonSerializable {
    private static final List<SerializedString> NAMES =
            ResultRow.COLUMNS.stream().map(SerializedString::new).toList();

    @Override
    public void serialize(JsonGenerator lines, SerializerProvider serializers) throws IOException {
        lines.setRootValueSeparator(null);
        for (Documents.Result result : results) {
            State state = result.entry().state();
            if (state == State.DELIVERED || state == State.DUPLICATE) {
                JsonNode[] values = ResultRow.values(result.entry(), result.rows());
                lines.writeStartObject();
                for (int i = 0; i < values.length; i++) {
                    lines.writeFieldName(NAMES.get(i));
                    values[i].serialize(lines, serializers);
                }
                String reply = result.reply();
                lines.writeFieldName("reply");
                // A delivery's reply is JSON or blank, and in JSON a line break is only ever white space.
                lines.writeRawValue(
                        reply == null || reply.isBlank()
                                ? "null"
                                : reply.replace('\n', ' ').replace('\r', ' '));
                lines.writeEndObject();
                lines.writeRaw('\n');
            }
        }
    }

    @Override
    public void serializeWithType(JsonGenerator lines, SerializerProvider serializers, TypeSerializer types)
            throws IOException {
        serialize(lines, serializers);
    }
}
