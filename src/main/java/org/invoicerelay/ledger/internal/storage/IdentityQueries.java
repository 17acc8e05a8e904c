package org.invoicerelay.ledger.internal.storage;

import static org.invoicerelay.ledger.internal.storage.DocumentTable.ENTRIES;
import static org.invoicerelay.ledger.internal.storage.DocumentTable.STORED;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Stored;
import org.jspecify.annotations.Nullable;

/**
 * Finds documents by what they stand for: an identity, or an object at the provider. Scalar subqueries are used because,
 * unlike joins, they are always answered from an index. Adding zero to a column keeps the planner off its index.
 */
public record IdentityQueries(Sql sql) {
    private static final String OF_IDENTITY = "d.reference = ? AND d.account = ? AND d.operation = ? ";

    /** @param content null if it was invalid */
    public record Copy(Entry entry, @Nullable String content) {}

    public Optional<Stored> holderOf(Identity identity) {
        return sql.first(STORED + OF_IDENTITY + "AND d.holder = 1", DocumentTable::stored, argumentsOf(identity));
    }

    /** Every submission of an identity, in no order. */
    public List<Entry> submissions(Identity identity) {
        return entries(OF_IDENTITY, argumentsOf(identity));
    }

    public List<Copy> copies(Identity identity) {
        return copiesWhere(identity, "");
    }

    /** Those in later batches that have been stored whole, newest first. */
    public List<Copy> laterCopies(Entry entry) {
        return copiesWhere(
                entry.identity(),
                "AND d.batch_id > ? AND " + BatchTable.isStored("d") + " ORDER BY d.id DESC",
                entry.batchId());
    }

    private List<Copy> copiesWhere(Identity identity, String condition, Object... more) {
        return sql.list(
                STORED + OF_IDENTITY + condition,
                row -> new Copy(DocumentTable.entry(row), row.find(DocumentTable.CONTENT)),
                Sql.concat(List.of(argumentsOf(identity)), more));
    }

    public List<Entry> withReference(String reference) {
        return entries("d.reference = ? AND " + BatchTable.isStored("d") + " ORDER BY d.id", reference);
    }

    /** Those to which a provider has given this number or id. */
    public List<Entry> knownToProviderAs(String text) {
        return Stream.of(
                        "d.provider_number = ? AND d.provider_number <> d.reference",
                        "d.provider_id = ? AND d.account IN (SELECT account FROM binding)")
                .flatMap(condition -> entries(condition, text).stream())
                .toList();
    }

    /** Those of some new documents that have an unfinished copy in an earlier batch. */
    public List<Entry> withUnfinishedCopy(long first, long last) {
        return entries(
                "d.id BETWEEN ? AND ? AND d.holder IS NULL AND (" + aCopyOf("d") + "e.batch_id < d.batch_id AND e."
                        + Where.UNFINISHED + " LIMIT 1) = 1",
                first,
                last);
    }

    /** The ids of those of some new documents whose reference, however it is spelt, is in another batch too. */
    public List<Long> withKnownReference(long first, long last) {
        return sql.values(
                DocumentTable.ID,
                "SELECT id FROM document d WHERE d.id BETWEEN ? AND ? AND (d.plain_reference IS NULL OR (SELECT 1 FROM document e WHERE e.plain_reference = d.plain_reference AND e.batch_id <> d.batch_id LIMIT 1) = 1)",
                first,
                last);
    }

    /** The submissions at any account in use that have this total, and a reference with this key. */
    public List<Entry> withKeyAndTotal(String key, String operation, Money total) {
        return entries(
                "d.plain_reference = ? AND d.operation = ? AND d.total_minor = ? AND d.currency = ? AND d.account <> ? AND d."
                        + Where.CURRENT_ACCOUNT,
                key,
                operation,
                total.minorUnits(),
                total.currency(),
                AccountMoves.REHEARSAL);
    }

    public boolean hasLaterCopy(long id) {
        return sql.exists(
                "document d WHERE d.id = ? AND (" + aCopyOf("d") + "e.batch_id > d.batch_id AND "
                        + BatchTable.isStored("e") + " LIMIT 1) = 1",
                id);
    }

    public List<Long> withdrawnWithoutLaterCopy(long batch) {
        return sql.values(
                DocumentTable.ID,
                "SELECT id FROM document d WHERE batch_id = ? AND " + Where.stateIn(State.WITHDRAWN)
                        + " AND COALESCE(customer, '') <> ?  AND NOT EXISTS (SELECT 1 FROM history WHERE document_id = d.id AND kind = ?) AND ("
                        + aCopyOf("d") + "e.batch_id > d.batch_id AND " + BatchTable.isStored("e")
                        + " LIMIT 1) IS NULL",
                batch,
                Entry.ERASED,
                Event.Kind.CORRECTED.code());
    }

    /** Marks as corrected the open faults of which this batch has a copy. */
    public void closeFaultsCopiedIn(long batch) {
        String condition = "attention = 'open' AND NOT " + Where.stateIn(State.DELIVERED, State.WITHDRAWN)
                + " AND batch_id < ? AND (" + aCopyOf("document") + "e.batch_id = ? LIMIT 1) = 1";
        new DocumentTable(sql)
                .updateWhere(DocumentTable.ATTENTION.is(Attention.Status.CORRECTED), condition, batch, batch);
    }

    public List<Entry> duplicatesOf(long id) {
        return entries("d.same_as = ?", id);
    }

    /** Those of some new holders that may have a look-alike in another batch. */
    public List<Entry> withLookAlike(long first, long last) {
        String sameBooks = new BindingTable(sql).areAnyShared()
                ? "e.account IN (SELECT d.account UNION " + BindingTable.OTHER_NAMES + "d.account)"
                : "e.account = d.account";
        return entries("""
                d.id BETWEEN ? AND ? AND d.holder + 0 = 1 AND (SELECT 1 FROM document e
                  WHERE e.plain_reference = d.plain_reference AND e.operation = d.operation AND d.total_minor IN (e.total_minor, e.untaxed_minor)
                    AND e.holder + 0 = 1 AND e.batch_id <> d.batch_id AND\s""" + sameBooks + " LIMIT 1) = 1", first, last);
    }

    /** The holders at an account, outside one batch, with this total and this key of their reference. */
    public List<Stored> lookAlikes(String account, String operation, String key, Money total, long exceptBatch) {
        String query = STORED + """
                d.plain_reference = ? AND d.account = ? AND d.operation = ? AND ? IN (d.total_minor, d.untaxed_minor)
                  AND d.currency = ? AND d.holder + 0 = 1 AND d.batch_id <> ? ORDER BY d.id""";
        return sql.list(
                query,
                DocumentTable::stored,
                key,
                account,
                operation,
                total.minorUnits(),
                total.currency(),
                exceptBatch);
    }

    /** The delivered document that created the object with this id. */
    public Optional<Entry> ownerOf(String account, String operation, String providerId) {
        return entries(
                        "d.account = ? AND d.provider_id = ? AND d.operation = ? AND " + Where.AT_PROVIDER,
                        account,
                        providerId,
                        operation)
                .stream()
                .findFirst();
    }

    public Optional<Entry> targetOf(Entry entry) {
        return entry.target()
                .flatMap(target -> ownerOf(entry.identity().account(), target.getKey() + ".create", target.getValue()));
    }

    /** The document that last set the amount of what this one created: a delivered update, or this one itself. */
    public Optional<Entry> pricedBy(Entry creator) {
        return rowsNaming(creator).stream()
                .filter(row -> row.effect() == Effect.REPRICE && row.state() == State.DELIVERED)
                .findFirst()
                .or(() -> Optional.of(creator).filter(any -> creator.total() != null));
    }

    /** Like {@link #ownerOf}, but under any account that opens the same books. */
    public Optional<Entry> ownerOnBooks(Identity like, String providerId) {
        return new BindingTable(sql)
                .namesOnBooksOf(like.account()).stream()
                        .flatMap(account -> ownerOf(account, like.operation(), providerId).stream())
                        .findFirst();
    }

    /** The submissions that act on an object, or create it under that second name. */
    public List<Entry> about(String account, String subject) {
        return entries("d.account = ? AND d.subject = ?", account, subject);
    }

    /** The rows that name one object by its reference, its second name or its id: newest first, and not those that create it. */
    public List<Entry> rowsNaming(
            String account, String resource, String id, Optional<Entry> creator, String... otherNames) {
        Set<String> subjects = new TreeSet<>(Set.of(Link.subject(resource, Link.ID_PREFIX + id)));
        Stream.of(otherNames).forEach(name -> subjects.add(Link.subject(resource, name)));
        creator.ifPresent(made -> {
            subjects.add(Link.subject(resource, made.identity().reference()));
            new DocumentTable(sql)
                    .get(made.id(), DocumentTable.SUBJECT)
                    .filter(secondName -> secondName.startsWith(Link.subject(resource, "")))
                    .ifPresent(subjects::add);
        });
        return subjects.stream()
                .flatMap(subject -> about(account, subject).stream())
                .filter(row -> !row.identity().operation().equals(resource + ".create"))
                .sorted(Comparator.comparingLong(Entry::id).reversed())
                .toList();
    }

    /** The same, for the object that a delivered document created or changed. */
    public List<Entry> rowsNaming(Entry delivered) {
        String account = delivered.identity().account();
        String resource = delivered.identity().resource();
        String id = delivered.identity().changes(resource)
                ? delivered.target().map(Map.Entry::getValue).orElse(null)
                : delivered.receipt().providerId();
        return id == null ? List.of() : rowsNaming(account, resource, id, ownerOf(account, resource + ".create", id));
    }

    private static String aCopyOf(String row) {
        return "SELECT 1 FROM document e WHERE e.reference = " + row + ".reference AND e.account = " + row
                + ".account AND e.operation = " + row + ".operation AND e.reference <> '' AND ";
    }

    private List<Entry> entries(String condition, Object... arguments) {
        return sql.list(ENTRIES + condition, DocumentTable::entry, arguments);
    }

    private static Object[] argumentsOf(Identity identity) {
        return new Object[] {identity.reference(), identity.account(), identity.operation()};
    }
}
