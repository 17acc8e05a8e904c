package org.invoicerelay.intake;

import java.util.Map;
import org.invoicerelay.document.Identity;

/** What has been said of customers before. */
@FunctionalInterface
public interface KnownCustomers {
    KnownCustomers NONE = (account, name) -> Map.of();

    Map<String, String> cellsOf(String account, String name);

    /** Whether this document is at its provider, and has been erased here. */
    default boolean wasErased(Identity document) {
        return false;
    }
}
