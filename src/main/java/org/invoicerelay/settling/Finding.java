package org.invoicerelay.settling;

import java.time.Duration;
import java.time.Instant;
import org.invoicerelay.delivery.Round;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * What settling concludes about one doubt.
 *
 * @param kind found, absent or unproven
 * @param found the object, when the kind is found
 * @param isFinal whether asking again soon could add nothing
 * @param untilRipe from {@code askedAt} until absence counts
 */
public record Finding(
        Round round,
        Entry doubt,
        String kind,
        @Nullable Remote found,
        UserMessage evidence,
        Instant askedAt,
        boolean isFinal,
        Doubts.Memory memory,
        Duration untilRipe) {}
