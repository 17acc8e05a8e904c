package org.invoicerelay.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Documents;

/** A lot's deliveries with the providers' replies, which Jackson writes as one line each. */
record Receipts(ResultSteps.Lot lot) implements JsonSerializable {
    @Override
    public void serialize(JsonGenerator lines, SerializerProvider serializers) throws IOException {
        lines.setRootValueSeparator(null);
        for (int i = 0; i < lot.results().size(); i++) {
            Documents.Result result = lot.results().get(i);
            State state = result.entry().state();
            if (state == State.DELIVERED || state == State.DUPLICATE) {
                String reply = result.reply();
                // A delivery's reply is JSON or blank, and in JSON a line break is only ever white space.
                lot.fields()
                        .get(i)
                        .putRawValue(
                                "reply",
                                new RawValue(
                                        reply == null || reply.isBlank()
                                                ? "null"
                                                : reply.replace('\n', ' ').replace('\r', ' ')))
                        .serialize(lines, serializers);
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
