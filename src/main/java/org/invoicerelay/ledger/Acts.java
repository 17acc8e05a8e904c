package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.internal.customers.NameIndex;
import org.invoicerelay.ledger.internal.events.AuditTrail;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.jspecify.annotations.Nullable;

/** The audit log: who did what, and when. */
public final class Acts {
    private final Store store;
    private final Documents documents;

    /** @param document the one that it is about, whose reference and customer follow; null if it is about no single one */
    public record Act(
            Instant at,
            String actor,
            String act,
            String subject,
            @Nullable Long document,
            String reference,
            String customer,
            @Nullable Money amount) {
        public static final List<String> COLUMNS =
                List.of("at", "actor", "act", "subject", "reference", "customer", "amount", "currency");

        public List<String> cells() {
            return List.of(
                    at.toString(),
                    actor,
                    act,
                    subject,
                    reference,
                    customer,
                    amount == null ? "" : amount.amount().toPlainString(),
                    amount == null ? "" : amount.currency());
        }
    }

    /**
     * Empty texts and a null day leave nothing out.
     *
     * @param kind the first words of what was done, such as voided
     * @param day in UTC
     * @param reference whole, in any case
     * @param customer any part of a name
     */
    public record Filter(
            String person, String kind, @Nullable LocalDate day, String reference, String customer) {
        public static final Filter NONE = new Filter("", "", null);

        public Filter(String person, String kind, @Nullable LocalDate day) {
            this(person, kind, day, "", "");
        }
    }

    Acts(Store store, Documents documents) {
        this.store = store;
        this.documents = documents;
    }

    /** For an act that changes nothing else in the ledger. */
    public void record(String actor, String act, String subject) {
        store.change(tx -> tx.act(actor, act, subject));
    }

    public List<Act> newest(Filter filter, long skip, int limit) {
        List<Act> acts = new ArrayList<>();
        forEach(filter, Math.max(0, skip), limit, acts::add);
        return acts;
    }

    /** A header, and then every act as a row. */
    public void writeTo(Filter filter, Consumer<List<String>> rows) {
        rows.accept(Act.COLUMNS);
        forEach(filter, 0, Long.MAX_VALUE, act -> rows.accept(act.cells()));
    }

    private void forEach(Filter filter, long skip, long limit, Consumer<Act> each) {
        if (filter.reference.isEmpty() && filter.customer.isEmpty()) {
            store.scan(db -> db.audit.forEach(filter, skip, limit, each));
            return;
        }
        List<Entry> named =
                documents
                        .find(filter.reference.isEmpty() ? filter.customer : filter.reference, Integer.MAX_VALUE)
                        .stream()
                        .filter(entry -> filter.reference.isEmpty()
                                || entry.identity().reference().equalsIgnoreCase(filter.reference))
                        .filter(entry -> NameIndex.fold(requireNonNullElse(entry.customer(), ""))
                                .contains(NameIndex.fold(filter.customer)))
                        .toList();
        List<Act> found = new ArrayList<>();
        store.scan(db -> {
            AuditTrail trail = new AuditTrail(db, named);
            db.audit.forEach(filter, 0, Long.MAX_VALUE, act -> {
                if (trail.has(act)) {
                    found.add(act);
                }
            });
        });
        found.stream().skip(skip).limit(limit).forEach(each);
    }
}
