package org.invoicerelay.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.ledger.Documents;
import org.jspecify.annotations.Nullable;

/** Makes a result's fields only when an overridden route reads them, and keeps them, since that route may change them. */
final class LazyFields extends AbstractList<ObjectNode> {
    private final List<Documents.Result> results;
    private final Map<Integer, ObjectNode> made = new HashMap<>();

    LazyFields(List<Documents.Result> results) {
        this.results = results;
    }

    /** Null if no route has touched this result's fields, so that it can be written without them. */
    static @Nullable ObjectNode ifTouched(List<ObjectNode> fields, int index) {
        return fields instanceof LazyFields lazy ? lazy.made.get(index) : fields.get(index);
    }

    @Override
    public ObjectNode get(int index) {
        Documents.Result result = results.get(index);
        return made.computeIfAbsent(index, any -> ResultRow.of(result.entry(), result.rows()));
    }

    @Override
    public int size() {
        return results.size();
    }
}
