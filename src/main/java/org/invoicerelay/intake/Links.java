package org.invoicerelay.intake;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Link;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Steps;
import org.jspecify.annotations.Nullable;

/**
 * The other objects that a document names.
 *
 * @param subject see {@link Submission#subject}
 */
record Links(List<Link> all, @Nullable String subject) {
    static final Links NONE = new Links(List.of(), null);

    static Links of(Account account, Operation operation, Document document, Faults faults) {
        List<Link> links = new ArrayList<>();
        String subject = null;
        // An operation on an object needs a target; without the cell, its own reference names the object.
        boolean readsItsTarget =
                !operation.creates() && Steps.of(account, operation.name()).areSeveral();
        String target = operation.needsId() || readsItsTarget
                ? requireNonNullElse(document.text(Link.TARGET), document.reference())
                : document.text(Link.TARGET);
        if (target != null && !operation.targets().isEmpty()) {
            List<String> kinds = account.processor().targetKinds(operation, document);
            links.add(new Link(Link.TARGET, kinds, target, false));
            subject = Link.subject(kinds.get(0), target);
        }
        operation.columns().links().forEach((column, resource) -> {
            String value = document.text(column);
            if (value != null) {
                // The provider's own id for the customer makes the code no more than a label.
                boolean optional =
                        resource.endsWith("?") || (column.equals("customer_code") && document.has("customer_id"));
                links.add(new Link(column, List.of(resource.replace("?", "")), value, optional));
            }
        });
        for (Link link : links) {
            if (link.givenId().filter(id -> !id.matches("[\\w-]{1,100}")).isPresent()) {
                faults.add(link.column(), "is not id: followed by an id of letters, digits and hyphens");
            }
        }
        String alias = operation.columns().alias();
        String secondName = alias == null ? null : document.text(alias);
        return new Links(links, secondName == null ? subject : Link.subject(operation.resource(), secondName));
    }
}
