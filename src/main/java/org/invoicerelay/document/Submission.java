package org.invoicerelay.document;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One document as a batch brings it: parsed and fit to send, or with the faults that make it invalid.
 *
 * @param document null when invalid
 * @param total null when there are no lines, or they cannot be added up
 * @param subject the object that it acts on, or a second name of the object that it creates
 */
public record Submission(
        Identity identity,
        List<SourceRow> rows,
        @Nullable Document document,
        @Nullable Money total,
        @Nullable String customer,
        List<Link> links,
        @Nullable String subject,
        String faults) {}
