package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.CheckedCredit;
import org.invoicerelay.ledger.internal.corrections.DoubtDecision;
import org.invoicerelay.ledger.internal.customers.NameIndex;
import org.invoicerelay.ledger.internal.dispatch.Conflict;
import org.invoicerelay.ledger.internal.dispatch.CreditRules;
import org.invoicerelay.ledger.internal.dispatch.LookAlikes;
import org.invoicerelay.ledger.internal.dispatch.Reversals;
import org.invoicerelay.ledger.internal.storage.LedgerTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads documents. */
public final class Documents {
    private final Store store;
    private final NameIndex names;

    /**
     * A document with what results need.
     *
     * @param reply the provider's reply to the delivery, also for a duplicate
     */
    public record Result(
            Entry entry, List<SourceRow> rows, @Nullable String reply) {}

    /**
     * One page of a batch.
     *
     * @param status null for all
     * @param asItStands whether a fault that was dealt with counts as corrected or dismissed instead
     * @param text part of a reference or customer; empty for all
     * @param after the last id of the page before; 0 for the first
     */
    public record Search(long batch, @Nullable String status, String text, long after, int limit, boolean asItStands) {
        public Search(long batch, @Nullable String status, String text, long after, int limit) {
            this(batch, status, text, after, limit, false);
        }
    }

    Documents(Store store, NameIndex names) {
        this.names = names;
        this.store = store;
    }

    public Optional<Entry> byId(long id) {
        return store.read(db -> db.documents.byId(id));
    }

    /** Empty also for a document that was invalid as it came. */
    public Optional<Stored> stored(long id) {
        return store.read(db -> db.documents.stored(id));
    }

    /** Every submission of a reference, oldest first. */
    public List<Entry> withReference(String reference) {
        return store.read(db -> db.identities.withReference(reference));
    }

    public Optional<Stored> holderOf(Identity identity) {
        return store.read(db -> db.identities.holderOf(identity));
    }

    /**
     * Why a copy of a delivered document would be a conflict; empty for a duplicate.
     *
     * @param followsCopy whether a document comes after the copy in its batch
     */
    public Optional<UserMessage> conflictMessage(
            Stored holder, List<String> differences, Predicate<Identity> followsCopy) {
        return store.read(db -> new Reversals(db).conflictWith(holder.entry(), differences, followsCopy))
                .map(Conflict::message);
    }

    /** What a new document would be held back for looking like. */
    public Optional<UserMessage> lookAlikeOf(Document document) {
        return store.read(db -> LookAlikes.of(db, document, 0).map(other -> LookAlikes.describe(db, other)));
    }

    /** The conflict that a document is for an object at the provider under a respelt reference; empty if its batch allows that. */
    public Optional<UserMessage> lookAlikeAtProvider(Entry entry, String reference, String id) {
        return store.read(db -> LookAlikes.areAllowed(db, entry)
                ? Optional.empty()
                : Optional.of(UserMessage.of(
                        "looks like " + Words.quote(reference) + ", which the provider has as " + id
                                + " for the same customer and total; ",
                        Phrase.ALLOW_LOOK_ALIKES.with(db.batches.nameOf(entry.batchId())))));
    }

    /** @param earlier new credit notes for that invoice that come before it in its file */
    public CheckedCredit checkCredit(Document credit, List<Document> earlier) {
        Identity target = new Identity(
                credit.identity().account(),
                Columns.DEFAULT_OPERATION,
                requireNonNullElse(credit.text(Link.TARGET), ""));
        return store.read(db -> {
            Optional<Entry> own = db.identities.holderOf(credit.identity()).map(Stored::entry);
            long id = own.map(Entry::id).orElse(0L);
            return db.identities
                    .holderOf(target)
                    .map(Stored::entry)
                    .filter(any -> own.filter(Entry::isAtProvider).isEmpty())
                    .map(invoice -> new CreditRules(db).check(credit, id, invoice, earlier))
                    .orElse(new CheckedCredit(credit, Optional.empty()));
        });
    }

    /** The invoice or plan that a void, a credit note or a change is about. */
    public Optional<Entry> targetOf(Entry entry) {
        return store.read(db -> db.identities.targetOf(entry));
    }

    /** How much of an invoice further credit notes may take back. */
    public Money creditable(Entry invoice) {
        return store.read(db -> new CreditRules(db).creditable(invoice, 0));
    }

    /** What is not yet credited of each line of an invoice; empty if that is not known. */
    public Optional<List<BigDecimal>> leftOfEachLine(Entry invoice, Document content) {
        return store.read(db -> new CreditRules(db).leftOfEachLine(invoice, content));
    }

    /** The amount that an object should have at the provider, after any update of ours. */
    public @Nullable Money priceOf(Entry created) {
        return store.read(db -> db.identities.pricedBy(created))
                .map(Entry::total)
                .orElse(null);
    }

    /** The submission whose present status is a person's word, which can be taken back. */
    public Optional<Entry> decidedByPerson(Identity identity) {
        return store.read(db -> DoubtDecision.reversible(db, identity));
    }

    /** The submissions that act on an object, or create it under that second name, and hold their identity. */
    public List<Entry> about(String account, String subject) {
        return store.read(db -> db.identities.about(account, subject)).stream()
                .filter(Entry::holder)
                .toList();
    }

    /** The rows that name what a delivered document created, however they spell it. */
    public List<Entry> rowsNaming(Entry created) {
        return store.read(db -> db.identities.rowsNaming(created));
    }

    public List<SourceRow> rowsOf(long id) {
        return store.read(db -> db.documents.rowsOf(id));
    }

    public List<Event> historyOf(long id) {
        return store.read(db -> db.history.of(id));
    }

    /** Streams a batch in input order. */
    public void forEachResult(long batch, Consumer<Result> each) {
        for (List<Result> lot = resultsAfter(batch, 0, 1000);
                !lot.isEmpty();
                lot = resultsAfter(batch, lot.get(lot.size() - 1).entry().id(), 1000)) {
            lot.forEach(each);
        }
    }

    /** The documents that follow one in a batch, until they come to about this many rows. */
    public List<Result> resultsAfter(long batch, long document, int rows) {
        List<Result> results = new ArrayList<>();
        int[] room = {rows};
        store.scan(
                db -> db.reports.resultsWhile(batch, Math.max(document, Batch.firstDocument(batch)), rows, result -> {
                    results.add(result);
                    room[0] -= result.rows().size();
                    return room[0] > 0;
                }));
        return results;
    }

    public List<Entry> search(Search search) {
        long after = Math.max(search.after, Batch.firstDocument(search.batch));
        String status = search.status;
        if (!search.text.isEmpty()) {
            Predicate<Entry> wanted = entry -> status == null || status.equals(entry.presentStatus());
            return Stream.concat(
                            knownToProviderAs(search.text).stream()
                                    .filter(entry -> entry.batchId() == search.batch
                                            && entry.id() > after
                                            && wanted.test(entry)),
                            named(search.text, search.batch, after, wanted, search.limit).stream())
                    .distinct()
                    .sorted(Comparator.comparingLong(Entry::id))
                    .limit(search.limit)
                    .toList();
        } else if (status == null) {
            return store.read(db -> db.reports.page(search.batch, after, search.limit));
        } else if (Stream.of(State.values()).noneMatch(state -> state.status().equals(status))) {
            return store.read(db -> db.reports.pageOfAttention(search.batch, status, after, search.limit));
        }
        Tally tally = store.read(db -> db.tallies.ofBatch(search.batch));
        boolean rare = tally.count(status) * tally.count(status) < tally.documents() * search.limit;
        return store.read(db -> db.reports.pageOfStatus(search, after, rare));
    }

    /** In every batch: by a whole reference or the provider's number or id first, then by part of a reference or a customer. */
    public List<Entry> find(String text, int limit) {
        return Stream.of(withReference(text.strip()), knownToProviderAs(text), named(text, 0, 0, entry -> true, limit))
                .flatMap(List::stream)
                .distinct()
                .limit(limit)
                .toList();
    }

    private List<Entry> knownToProviderAs(String text) {
        return Stream.of(text.strip(), text.strip().toUpperCase(Locale.ROOT))
                .distinct()
                .flatMap(spelling -> store.read(db -> db.identities.knownToProviderAs(spelling)).stream())
                .toList();
    }

    private List<Entry> named(String text, long batch, long after, Predicate<Entry> wanted, int limit) {
        List<Entry> found = new ArrayList<>();
        for (Supplier<LongStream> block : names.find(text, batch)) {
            block.get()
                    .filter(id -> id > after)
                    .mapToObj(this::byId)
                    .flatMap(Optional::stream)
                    .filter(wanted)
                    .limit(limit - found.size())
                    .forEach(found::add);
            if (found.size() == limit) {
                break;
            }
        }
        return found;
    }

    /** The last batch that was read by a release which knew no coding; 0 if there is none. */
    public long lastUncodedBatch() {
        return store.read(db -> db.ledger.get(LedgerTable.LAST_UNCODED_BATCH)).orElse(0L);
    }
}
