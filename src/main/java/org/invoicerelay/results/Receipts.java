package org.invoicerelay.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Documents;
import org.jspecify.annotations.Nullable;

/** A lot's deliveries with the providers' replies, which Jackson writes as one line each. */
record Receipts(ResultSteps.Lot lot) implements JsonSerializable {
    private static final List<SerializedString> NAMES =
            ResultRow.COLUMNS.stream().map(SerializedString::new).toList();

    @Override
    public void serialize(JsonGenerator lines, SerializerProvider serializers) throws IOException {
        lines.setRootValueSeparator(null);
        for (int i = 0; i < lot.results().size(); i++) {
            Documents.Result result = lot.results().get(i);
            State state = result.entry().state();
            if (state == State.DELIVERED || state == State.DUPLICATE) {
                lines.writeStartObject();
                writeFields(result, LazyFields.ifTouched(lot.fields(), i), lines, serializers);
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

    private static void writeFields(
            Documents.Result result, @Nullable ObjectNode touched, JsonGenerator lines, SerializerProvider serializers)
            throws IOException {
        if (touched == null) {
            JsonNode[] values = ResultRow.values(result.entry(), result.rows());
            for (int i = 0; i < values.length; i++) {
                lines.writeFieldName(NAMES.get(i));
                values[i].serialize(lines, serializers);
            }
        } else {
            for (Map.Entry<String, JsonNode> field : touched.properties()) {
                serializers.defaultSerializeField(field.getKey(), field.getValue(), lines);
            }
        }
    }

    @Override
    public void serializeWithType(JsonGenerator lines, SerializerProvider serializers, TypeSerializer types)
            throws IOException {
        serialize(lines, serializers);
    }
}
