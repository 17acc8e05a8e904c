package org.invoicerelay.delivery.internal.customers;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.provider.internal.Questions;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;

/** Asks a provider for the customers of some documents, and keeps no others. A short list is read, and a long one is searched. */
final class CustomerFinder {
    /** A customer is taken to be missing only by an answer that is younger than this. */
    private static final Duration FRESH = Duration.ofMinutes(1);

    /** In place of the time of an answer that does not show a customer to be missing. */
    private static final Instant UNPROVEN = Instant.EPOCH;

    private static final List<CustomerKey> STRONGEST_FIRST =
            List.of(CustomerKey.CODE, CustomerKey.NAME, CustomerKey.EMAIL);

    private final Account account;
    private final ProviderFile.Customers declared;
    private final Inquiry inquiry;
    private final Conditions conditions;
    private final Clock clock;
    private final CustomerIndex known;
    private final Set<String> knownIds = new HashSet<>();

    /** By what a document says of its customer, when that was asked for. */
    private final Map<List<String>, Instant> askedAt = new HashMap<>();

    /** As far as the list has been read. */
    private int pagesOfList;

    CustomerFinder(
            Account account, ProviderFile.Customers declared, Inquiry inquiry, Conditions conditions, Clock clock) {
        this.conditions = conditions;
        this.account = account;
        this.declared = declared;
        this.inquiry = inquiry;
        this.clock = clock;
        this.known = new CustomerIndex(account);
    }

    /** Empty if the provider surely has none. Refuses the document if the customer would be a guess. */
    Optional<Remote> find(Document document) {
        prove(List.of(document));
        return known.find(document);
    }

    /** The same, but a list may have passed over a customer who is not found. */
    Optional<Remote> findRoughly(Document document) {
        lookUp(List.of(document));
        return known.find(document);
    }

    void add(Remote customer) {
        knownIds.add(customer.id());
        known.add(new Remote(customer.fields(), MissingNode.getInstance()));
    }

    /** For a customer who may have been created since the last answer. */
    void doubtAbsence(Document document) {
        askedAt.put(keysOf(document), UNPROVEN);
    }

    boolean isUnasked(Document document) {
        return !document.has("customer_id") && !askedAt.containsKey(keysOf(document));
    }

    /** Asks for those that have not been asked for. */
    void lookUp(List<Document> documents) {
        List<Document> open = oneForEachCustomer(documents, this::isUnasked);
        if (!open.isEmpty()) {
            answer(open, true);
        }
    }

    /** Also makes sure of those that are missing. */
    void prove(List<Document> documents) {
        lookUp(documents);
        List<Document> open = oneForEachCustomer(
                documents,
                document -> !document.has("customer_id")
                        && Moments.hasPassed(FRESH, askedAt.getOrDefault(keysOf(document), UNPROVEN), clock.instant())
                        && isMissing(document));
        if (!open.isEmpty()) {
            answer(open, listProvesAbsence());
        }
    }

    private void answer(List<Document> open, boolean mayRead) {
        int affordable = pagesWorthReading(open);
        boolean listed =
                mayRead && affordable > 0 && (isStable() || pagesOfList <= affordable) && read(open, affordable);
        if (!listed) {
            List<Document> unsure = ask(open);
            if (!unsure.isEmpty() && !read(unsure, Integer.MAX_VALUE)) {
                throw new Inquiry.Unanswered("its list of customers changed while it was read, or cannot be read");
            }
        }
        Instant when = listed && !listProvesAbsence() ? UNPROVEN : clock.instant();
        open.forEach(document -> askedAt.put(keysOf(document), when));
    }

    /** About half as many as the questions would take. */
    private int pagesWorthReading(List<Document> open) {
        long values = open.stream()
                .flatMap(document -> CustomerKey.of(document).stream())
                .filter(key -> isSearchable(key) || declared.filters().containsKey(key.column))
                .count();
        return Math.toIntExact(declared.search()
                .map(search -> 1 + values / search.most().orElse(Questions.USUAL_MOST) / 2)
                .orElse(values / 4));
    }

    /** Pages shift while people work. */
    private boolean listProvesAbsence() {
        return pagesOfList <= 1 || isStable();
    }

    private boolean isStable() {
        return requireNonNull(account.mapping().operation(declared.list()).pages())
                .declared()
                .stable();
    }

    private boolean isSearchable(CustomerKey key) {
        return declared.search()
                .filter(search -> search.by().contains(key.column))
                .isPresent();
    }

    /** Whether the list was read to its end. */
    private boolean read(List<Document> open, int mostPages) {
        Set<String> wanted =
                open.stream().flatMap(document -> keysOf(document).stream()).collect(toSet());
        Inquiry.Listing listing = list(
                declared.list(),
                Map.of(Inquiry.MOST_PAGES, Integer.toString(mostPages)),
                customer -> keysOf(customer).anyMatch(wanted::contains));
        pagesOfList = listing.steady() ? listing.pages() : Math.max(pagesOfList, listing.pages() + 1);
        return listing.steady();
    }

    /** Asks directly, and gives the documents that only the whole list can answer. */
    private List<Document> ask(List<Document> open) {
        Set<Document> asked = new HashSet<>();
        Set<Document> unaskable = new HashSet<>();
        // A code that cannot be searched for was stored from here, so the ledger's copy of the list would have it.
        boolean codesAreKept = declared.search().isPresent()
                && !isSearchable(CustomerKey.CODE)
                && conditions.listReadAt(account.name(), Coding.CUSTOMERS).isPresent();
        for (CustomerKey key : STRONGEST_FIRST) {
            // One question is always put, since a customer who fits may have a twin.
            List<Document> due = open.stream()
                    .filter(document -> document.has(key.column) && !(asked.contains(document) && fits(document)))
                    .toList();
            Set<String> searched = isSearchable(key) ? search(key, due) : Set.of();
            String filter = declared.filters().get(key.column);
            for (Document document : due) {
                boolean answered = searched.contains(textOf(key, document));
                if (filter != null && !(answered && fits(document))) {
                    list(declared.list(), Map.of(filter, key.textIn(document)), any -> true);
                }
                // A filter may mind the case, so it only finds.
                if (answered || (filter != null && fits(document))) {
                    asked.add(document);
                } else if (key != CustomerKey.CODE || !codesAreKept) {
                    unaskable.add(document);
                }
            }
        }
        List<Document> unsure =
                open.stream().filter(document -> !fits(document)).toList();
        Set<String> overlooked = overlooked(unsure);
        return unsure.stream()
                .filter(document -> unaskable.contains(document)
                        || !asked.contains(document)
                        || keysOf(document).stream().anyMatch(overlooked::contains))
                .toList();
    }

    /** A search is more exact than matching is. These are the keys by which the ledger's copy of the list has customers that it has not shown. */
    private Set<String> overlooked(List<Document> documents) {
        Set<String> wanted = documents.stream()
                .flatMap(document -> keysOf(document).stream())
                .collect(toSet());
        Set<String> keys = new HashSet<>();
        if (!wanted.isEmpty()) {
            conditions.forEachInList(account.name(), Coding.CUSTOMERS, fields -> {
                Remote kept = new Remote(fields, MissingNode.getInstance());
                keysOf(kept)
                        .filter(key -> wanted.contains(key) && !knownIds.contains(kept.id()))
                        .forEach(keys::add);
            });
        }
        return keys;
    }

    /** Gives the values that could be searched for. */
    private Set<String> search(CustomerKey key, List<Document> documents) {
        ProviderFile.Search search = declared.search().orElseThrow();
        Questions<String> questions = new Questions<>(
                account,
                search.list(),
                search.most().orElse(Questions.USUAL_MOST),
                some -> Map.of(key.column, String.join("\n", some)));
        List<String> values = documents.stream()
                .flatMap(document ->
                        Stream.of(textOf(key, document), key.textIn(document).replace('\n', ' ')))
                .distinct()
                .filter(questions::canAskAbout)
                .toList();
        try {
            questions
                    .about(values)
                    .forEach(some -> list(search.list(), questions.parameters().apply(some), any -> true));
            return Set.copyOf(values);
        } catch (Inquiry.Unanswered e) {
            if (e.isUnsupported()) {
                return Set.of();
            }
            throw e;
        }
    }

    private Inquiry.Listing list(String list, Map<String, String> parameters, Predicate<Remote> wanted) {
        return inquiry.list(list, parameters, customer -> {
            if (customer.id().isEmpty()) {
                throw new Inquiry.Unanswered("its list of customers cannot be read");
            } else if (wanted.test(customer)) {
                add(customer);
            }
        });
    }

    private boolean isMissing(Document document) {
        try {
            return known.find(document).isEmpty();
        } catch (Refusal guess) {
            return false;
        }
    }

    /** Whether the customer who was found has the document's code, or else its address, and also its name. Another customer may have one of them. */
    private boolean fits(Document document) {
        try {
            return known.find(document)
                    .filter(found -> CustomerKey.of(document).stream()
                            .limit(1)
                            .allMatch(key -> key.valuesIn(found).contains(key.valueIn(document))))
                    .filter(found ->
                            !document.has(CustomerKey.NAME.column) || !CustomerKey.NAME.tellsApart(document, found))
                    .isPresent();
        } catch (Refusal guess) {
            return false;
        }
    }

    private static String textOf(CustomerKey key, Document document) {
        return key.textIn(document).strip().replaceAll("\\s+", " ");
    }

    private static List<String> keysOf(Document document) {
        return CustomerKey.of(document).stream()
                .map(key -> key + key.valueIn(document))
                .toList();
    }

    private static Stream<String> keysOf(Remote customer) {
        return Stream.of(CustomerKey.values())
                .flatMap(key -> key.valuesIn(customer).stream().map(value -> key + value));
    }

    private static List<Document> oneForEachCustomer(List<Document> documents, Predicate<Document> wanted) {
        Set<List<String>> seen = new HashSet<>();
        return documents.stream()
                .filter(wanted)
                .filter(document -> seen.add(keysOf(document)))
                .toList();
    }
}
