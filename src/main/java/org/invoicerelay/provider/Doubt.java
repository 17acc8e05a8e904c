package org.invoicerelay.provider;

import java.time.Instant;
import java.util.Map;
import org.invoicerelay.document.Document;

/**
 * A document whose last request may or may not have taken effect.
 *
 * @param ids the provider's ids of the objects it links to
 */
public record Doubt(long id, Document document, Map<String, String> ids, Instant sentAt) {}
