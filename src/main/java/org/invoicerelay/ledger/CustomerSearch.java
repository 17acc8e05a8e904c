package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.ledger.internal.customers.QuotedNames;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Finds every document of one customer, by going through the whole ledger. */
public final class CustomerSearch {
    /** Shorter than this, a cell of an invalid row may as well be a quantity. */
    private static final int TELLING_LENGTH = 5;

    private static final List<String> NAMING = List.of(
            "customer_name", "customer_id", "customer_code", "customer_tax_id", "customer_phone", "customer_email");

    private final String text;
    private final List<Customers.Customer> kept;
    private final SortedMap<Long, Entry> documents = new TreeMap<>();
    private final List<Entry> mentions = new ArrayList<>();
    private final Set<String> ownNames = new HashSet<>();
    private final Optional<QuotedNames> names;
    private final Set<Long> quoting = new TreeSet<>();

    /**
     * @param customer a name, id, code, tax id, phone or e-mail address, whole and in any case
     * @param account empty for all
     * @param withMentions whether to take the documents that only have that text somewhere, as in a title
     */
    CustomerSearch(Store store, String customer, String account, boolean withMentions) {
        this.text = Words.fold(customer);
        if (text.isEmpty() || text.equals(Entry.ERASED)) {
            throw new Refusal("name the customer");
        }
        Predicate<String> isWanted =
                name -> account.isEmpty() || name.replaceFirst("~.*", "").equals(account);
        List<Customers.Customer> all = store.read(db -> db.customers.all());
        Set<List<String>> found = all.stream()
                .filter(one -> isWanted.test(one.account())
                        && (one.key().equals(text)
                                || one.mainKey().equals(text)
                                || NAMING.stream()
                                        .anyMatch(
                                                column -> Words.fold(one.cells().getOrDefault(column, ""))
                                                        .equals(text))))
                .map(one -> List.of(one.account(), one.mainKey()))
                .collect(Collectors.toSet());
        this.kept = all.stream()
                .filter(one -> found.contains(List.of(one.account(), one.mainKey())))
                .toList();
        store.scan(db -> {
            db.reports.forEachTexts(one -> {
                if (isWanted.test(one.entry().identity().account())) {
                    consider(one.entry(), one.content(), one.rows(), withMentions);
                }
            });
            // A receipt names no customer, but the provider's reply to it does.
            List.copyOf(documents.values()).stream()
                    .filter(Entry::isAtProvider)
                    .flatMap(entry -> db.identities.rowsNaming(entry).stream())
                    .forEach(entry -> documents.put(entry.id(), entry));
        });
        mentions.removeIf(entry -> documents.containsKey(entry.id()));

        this.names = QuotedNames.of(
                Stream.of(Stream.of(customer.strip()), kept.stream().map(Customers.Customer::name), ownNames.stream())
                        .flatMap(some -> some));
        names.ifPresent(quoted -> store.scan(db -> quoting.addAll(quoted.documentsIn(db, isWanted))));
        quoting.removeAll(documents.keySet());
    }

    private void consider(Entry entry, @Nullable String content, List<SourceRow> rows, boolean withMentions) {
        JsonNode fields = content == null ? Json.object() : Json.read(content);
        List<String> cells = rows.stream()
                .flatMap(row -> row.cells().stream())
                .map(Words::fold)
                .toList();
        boolean named = Words.fold(requireNonNullElse(entry.customer(), "")).equals(text)
                || NAMING.stream()
                        .map(fields::path)
                        .flatMap(cell -> cell.isArray() ? cell.valueStream() : Stream.of(cell))
                        .anyMatch(cell -> Words.fold(cell.asText()).equals(text))
                || (content == null && text.length() >= TELLING_LENGTH && cells.contains(text))
                || kept.stream()
                        .anyMatch(one -> one.account().equals(entry.identity().account()) && isOf(one, fields));
        boolean mentioned =
                !named && text.length() >= TELLING_LENGTH && cells.stream().anyMatch(cell -> cell.contains(text));
        if (named && entry.customer() != null) {
            ownNames.add(entry.customer());
        }
        if (named || (mentioned && withMentions)) {
            documents.put(entry.id(), entry);
        } else if (mentioned) {
            mentions.add(entry);
        }
    }

    private static boolean isOf(Customers.Customer customer, JsonNode fields) {
        return (fields.has("customer_id")
                        && fields.path("customer_id")
                                .asText()
                                .equals(customer.cells().get("customer_id")))
                || KeptDetails.in(fields)
                        .filter(used -> Customers.Customer.keyOf(used.name()).equals(customer.key()))
                        .isPresent();
    }

    public List<Entry> documents() {
        return List.copyOf(documents.values());
    }

    /** Other documents that have the text somewhere. */
    public List<Entry> mentions() {
        return mentions;
    }

    /** How many other documents have its name in a message or a reply. */
    public int quotations() {
        return quoting.size();
    }

    public boolean isEmpty() {
        return documents.isEmpty() && kept.isEmpty() && quoting.isEmpty();
    }

    /** Takes its names out of the messages and replies of other customers' documents. */
    void eraseQuotes(Transaction tx) {
        names.ifPresent(quoted ->
                quoting.forEach(id -> tx.documents.byId(id).ifPresent(entry -> quoted.eraseFrom(tx, entry))));
    }

    /** Details that people have given for it. */
    public List<Customers.Customer> kept() {
        return kept;
    }
}
