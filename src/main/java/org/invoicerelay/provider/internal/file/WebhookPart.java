package org.invoicerelay.provider.internal.file;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The part {@code webhook}: how an event is signed, and where its invoices are. */
public record WebhookPart(
        String header,
        String prefix,
        String encoding,
        Optional<Timestamp> timestamp,
        String invoice,
        Optional<String> ids,
        String reply,
        Map<String, List<String>> when) {

    public record Timestamp(String prefix, Optional<String> tolerance) {}
}
