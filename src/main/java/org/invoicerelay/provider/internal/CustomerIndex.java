package org.invoicerelay.provider.internal;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Some of a provider's customers, and the rule for which of them a document means. */
public final class CustomerIndex {
    private final boolean namesAreUnique;
    private final Map<String, Map<String, Remote>> byKey = new HashMap<>();

    public CustomerIndex(boolean namesAreUnique) {
        this.namesAreUnique = namesAreUnique;
    }

    public void add(Remote customer) {

        for (CustomerKey key : CustomerKey.values()) {
            key.valuesIn(customer)
                    .forEach(value -> byKey.computeIfAbsent(key + value, any -> new TreeMap<>())
                            .put(customer.id(), customer));
        }
    }

    /** Empty if none is the document's. Refuses it if that would be a guess. */
    public Optional<Remote> find(Document document) {
        List<CustomerKey> keys = CustomerKey.of(document);
        for (CustomerKey key : keys) {
            List<Remote> found = possible(key, document);
            if (found.size() > 1) {
                throw guess(
                        found.size() + " customers at the provider have " + Words.quote(key.textIn(document)), found);
            } else if (found.size() == 1) {
                if (key == CustomerKey.EMAIL && keys.contains(CustomerKey.NAME)) {
                    requireNoRival(found.get(0), document);
                }
                return Optional.of(found.get(0));
            }
        }
        List<Remote> namesakes = keys.contains(CustomerKey.NAME) ? having(CustomerKey.NAME, document) : List.of();
        if (namesAreUnique && !namesakes.isEmpty()) {
            throw guess(
                    "the provider has a customer named " + Words.quote(CustomerKey.NAME.textIn(document))
                            + ", but with another code or e-mail address",
                    namesakes);
        }
        return Optional.empty();
    }

    /** Two firms may share their bookkeeper's address. */
    private void requireNoRival(Remote byEmail, Document document) {
        List<Remote> rivals = having(CustomerKey.NAME, document);
        if (!rivals.isEmpty() && CustomerKey.NAME.tellsApart(document, byEmail)) {
            throw guess(
                    "one customer at the provider has this e-mail address, and another this name",
                    Stream.concat(Stream.of(byEmail), rivals.stream()).toList());
        } else if (document.has(CustomerKey.CODE.column) && CustomerKey.namesAreUnrelated(document, byEmail)) {
            throw guess(
                    "no customer at the provider has this code, and the one with this e-mail address is named "
                            + Words.quote(String.valueOf(byEmail.text("customer"))),
                    List.of(byEmail));
        }
    }

    /** Those with this key's value, less those that a stronger key shows to be someone else. */
    private List<Remote> possible(CustomerKey key, Document document) {
        List<CustomerKey> stronger = CustomerKey.of(document).stream()
                .filter(other -> other.compareTo(key) < 0)
                .toList();
        return having(key, document).stream()
                .filter(customer -> stronger.stream().noneMatch(other -> other.tellsApart(document, customer)))
                .toList();
    }

    private List<Remote> having(CustomerKey key, Document document) {
        return List.copyOf(
                byKey.getOrDefault(key + key.valueIn(document), Map.of()).values());
    }

    private static Refusal guess(String problem, List<Remote> customers) {
        return new Refusal(
                problem + " (" + customers.stream().limit(3).map(Remote::id).collect(joining(", "))
                        + "); give the right one's id as customer_id, or if it is none of these, create the customer at the provider first");
    }
}
