package org.invoicerelay.document.internal;

import java.util.Optional;
import org.invoicerelay.document.Document;

/**
 * A credit note with the tax that it would be sent with.
 *
 * @param objection why it would be invalid for the delivered invoice that it names; empty if it would not
 */
public record CheckedCredit(Document credit, Optional<String> objection) {}
