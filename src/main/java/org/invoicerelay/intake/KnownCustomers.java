package org.invoicerelay.intake;

import java.util.Map;

/** What has been said of customers before. */
@FunctionalInterface
public interface KnownCustomers {
    KnownCustomers NONE = (account, name) -> Map.of();

    Map<String, String> cellsOf(String account, String name);
}
