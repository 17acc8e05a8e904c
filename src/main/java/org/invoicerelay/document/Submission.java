package org.invoicerelay.document;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * One document as a batch brings it: parsed and fit to send, or with the faults that make it invalid.
 *
 * @param document null when invalid
 * @param total null when there are no lines, or they cannot be added up
 * @param message its faults; empty if it is valid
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
        UserMessage message,
        Gaps gaps,
        Effect effect) {
    /**
     * Where an invalid document is at fault.
     *
     * @param cells by row number, the columns
     * @param customer the name under which details of its customer are kept; null if it names none
     * @param lacking the customer's columns that its provider requires, and that nothing gave
     * @param identifying the cells that tell it from another customer of its name
     */
    public record Gaps(
            Map<Long, Set<String>> cells,
            @Nullable String customer,
            List<String> lacking,
            Map<String, String> identifying) {
        public static final Gaps NONE = new Gaps(Map.of(), null, List.of());

        public Gaps(Map<Long, Set<String>> cells, @Nullable String customer, List<String> lacking) {
            this(cells, customer, lacking, Map.of());
        }
    }

    public Submission(
            Identity identity,
            List<SourceRow> rows,
            @Nullable Document document,
            @Nullable Money total,
            @Nullable String customer,
            List<Link> links,
            @Nullable String subject,
            String faults) {
        this(identity, rows, document, total, customer, links, subject, faults, Gaps.NONE);
    }

    public Submission(
            Identity identity,
            List<SourceRow> rows,
            @Nullable Document document,
            @Nullable Money total,
            @Nullable String customer,
            List<Link> links,
            @Nullable String subject,
            String faults,
            Gaps gaps) {
        this(
                identity,
                rows,
                document,
                total,
                customer,
                links,
                subject,
                UserMessage.of(faults),
                gaps,
                Effect.ofOperation(identity.operation()).forTotal(total));
    }

    public String faults() {
        return message.text();
    }

    public Submission invalid(UserMessage fault) {
        return new Submission(identity, rows, null, total, customer, links, subject, fault, gaps, effect);
    }

    public Submission withEffect(Effect other) {
        return new Submission(identity, rows, document, total, customer, links, subject, message, gaps, other);
    }
}
