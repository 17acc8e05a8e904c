package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** A message in two columns: its text, and the codes of those parts that a page words otherwise. */
public record MessageField(Field<String> text, Field<String> codes) {
    static MessageField named(String column) {
        return new MessageField(Field.text(column), Field.text(column + "_codes"));
    }

    public List<Field.Value> is(@Nullable UserMessage message) {
        return List.of(
                text.is(message == null ? null : message.text()), codes.is(message == null ? null : message.codes()));
    }

    UserMessage get(Row row) {
        return UserMessage.stored(row.get(text), row.find(codes));
    }

    @Nullable
    UserMessage find(Row row) {
        return row.find(text) == null ? null : get(row);
    }
}
