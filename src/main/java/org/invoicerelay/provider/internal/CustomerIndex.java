package org.invoicerelay.provider.internal;

import static java.util.stream.Collectors.joining;
import static org.invoicerelay.provider.internal.CustomerKey.CODE;
import static org.invoicerelay.provider.internal.CustomerKey.EMAIL;
import static org.invoicerelay.provider.internal.CustomerKey.NAME;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Some of a provider's customers, and the rule for which of them a document means. */
public final class CustomerIndex {
    /** The account setting that lets an e-mail address count before a name. */
    public static final String MATCH_BY_EMAIL = "match-by-email";

    private final boolean namesAreUnique;
    private final boolean emailComesFirst;
    private final Map<String, Map<String, Remote>> byKey = new HashMap<>();

    public CustomerIndex(Account account) {
        this.namesAreUnique = account.mapping()
                .file()
                .customers()
                .filter(ProviderFile.Customers::namesAreUnique)
                .isPresent();
        this.emailComesFirst = account.options().containsKey(MATCH_BY_EMAIL);
    }

    public void add(Remote customer) {
        for (CustomerKey key : CustomerKey.values()) {
            key.valuesIn(customer)
                    .forEach(value -> byKey.computeIfAbsent(key + value, any -> new TreeMap<>())
                            .put(customer.id(), customer));
        }
    }

    /** Empty if none is the document's. Refuses it if that would be a guess, or its customer is archived. */
    public Optional<Remote> find(Document document) {
        List<CustomerKey> keys = (emailComesFirst ? Stream.of(CODE, EMAIL, NAME) : Stream.of(CODE, NAME, EMAIL))
                .filter(key -> document.has(key.column))
                .toList();
        for (CustomerKey key : keys) {
            List<Remote> found = preferring(CustomerIndex::isActive, possible(key, document));
            if (found.size() > 1) {
                throw guess(
                        found.size() + " customers at the provider have " + Words.quote(key.textIn(document)), found);
            } else if (found.size() == 1) {
                if (emailComesFirst && key == EMAIL && keys.contains(NAME)) {
                    requireNoRival(found.get(0), document);
                }
                return Optional.of(requireActive(found.get(0)));
            }
        }
        List<Remote> namesakes = keys.contains(NAME) ? having(NAME, document) : List.of();
        if (namesAreUnique && !namesakes.isEmpty()) {
            throw guess(
                    "the provider has a customer named " + Words.quote(NAME.textIn(document))
                            + ", but with another code or e-mail address",
                    namesakes);
        }
        return Optional.empty();
    }

    private static boolean isActive(Remote customer) {
        return CodeList.isActive(customer.fields());
    }

    private static Remote requireActive(Remote customer) {
        if (!isActive(customer)) {
            throw new Refusal("its customer " + Words.quote(String.valueOf(customer.text("customer")))
                    + " is archived at the provider; restore it there, or name another customer");
        }
        return customer;
    }

    /** Two firms may share their bookkeeper's address. */
    private void requireNoRival(Remote byEmail, Document document) {
        List<Remote> rivals = having(NAME, document);
        if (!rivals.isEmpty() && NAME.tellsApart(document, byEmail)) {
            throw guess(
                    "one customer at the provider has this e-mail address, and another this name",
                    Stream.concat(Stream.of(byEmail), rivals.stream()).toList());
        } else if (document.has(CODE.column) && CustomerKey.namesAreUnrelated(document, byEmail)) {
            throw guess(
                    "no customer at the provider has this code, and the one with this e-mail address is named "
                            + Words.quote(String.valueOf(byEmail.text("customer"))),
                    List.of(byEmail));
        }
    }

    /** Those with this key's value, less those that another key shows to be someone else. */
    private List<Remote> possible(CustomerKey key, Document document) {
        List<Remote> found = having(key, document).stream()
                .filter(customer -> fits(CODE, document, customer))
                .toList();
        return switch (key) {
            case CODE -> found;
            case NAME -> amongNamesakes(found, document);
            case EMAIL ->
                found.stream()
                        .filter(customer -> emailComesFirst || CustomerKey.namesMayBeOneFirm(document, customer))
                        .toList();
        };
    }

    private List<Remote> amongNamesakes(List<Remote> namesakes, Document document) {
        List<Remote> named = preferring(
                customer -> CustomerKey.comparable(String.valueOf(customer.text("customer")))
                        .equals(NAME.valueIn(document)),
                namesakes);
        if (!document.has(EMAIL.column)) {
            return named;
        }
        List<Remote> owners = having(EMAIL, document);
        // Where two customers may have one name, an address that nobody has is a sign of a second person.
        boolean addressDecides = emailComesFirst || (!namesAreUnique && owners.isEmpty());
        return preferring(
                owners::contains,
                named.stream()
                        .filter(customer -> !addressDecides || fits(EMAIL, document, customer))
                        .toList());
    }

    private static boolean fits(CustomerKey key, Document document, Remote customer) {
        return !document.has(key.column) || !key.tellsApart(document, customer);
    }

    /** All of them if none is preferred. */
    private static List<Remote> preferring(Predicate<Remote> preferred, List<Remote> customers) {
        return customers.stream().anyMatch(preferred)
                ? customers.stream().filter(preferred).toList()
                : customers;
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
