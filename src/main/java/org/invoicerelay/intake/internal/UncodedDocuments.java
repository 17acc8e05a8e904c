package org.invoicerelay.intake.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.SourceRow;
import org.jspecify.annotations.Nullable;

/** The documents that were delivered before coding was supported. */
public interface UncodedDocuments {

    /**
     * @param document null if it has been erased
     * @param hasCopy whether a document would be its duplicate
     */
    record Delivered(@Nullable Document document, Supplier<List<SourceRow>> rows, Predicate<Document> hasCopy) {}

    /** Empty unless such a document stands at the provider under that identity. */
    Optional<Delivered> find(Identity identity);
}
