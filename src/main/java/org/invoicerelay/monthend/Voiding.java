package org.invoicerelay.monthend;

import static java.util.stream.Collectors.groupingBy;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.payment.Rereading;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.internal.Confirmation;

/** Takes back delivered bills, each by whichever of void, cancel and delete its provider has. It goes through the ledger as a batch. */
public final class Voiding {
    private static final List<String> HEADER = List.of("provider", "operation", "reference", Link.TARGET);

    /** The later, the gentler. Any other verb comes last. */
    private static final List<String> VERBS = List.of("delete", "cancel", "void");

    private static final int MOST_REREAD = 1000;

    private final Relay relay;
    private final List<Item> items;

    /** @param operation empty if it cannot be done, for the reason given */
    public record Item(Entry entry, String operation, String reason) {}

    /** As the ledger has them, without asking a provider. */
    public Voiding(Relay relay, Collection<Long> documents) {
        this(relay, documents, Map.of());
    }

    /** Reads the invoices at their providers first, so that a payment since the last sync is not voided unseen. */
    public static Voiding afterReading(Relay relay, Engine engine, Collection<Long> documents) {
        Map<Long, String> objections = new HashMap<>();
        new Voiding(relay, documents)
                .possible().stream()
                        .map(Item::entry)
                        .filter(entry -> entry.balance() != null)
                        .collect(groupingBy(entry -> new Identity(
                                entry.identity().account(), entry.identity().operation(), "")))
                        .forEach((kind, invoices) ->
                                objections.putAll(new Rereading(relay.ledger(), engine.deliveries(), relay.clock())
                                        .read(relay.accounts().named(kind.account()), kind.operation(), invoices)));
        return new Voiding(relay, documents, objections);
    }

    /** Reads the invoices that a waiting batch would void, since they may have been paid while it waited. */
    public static void rereadFor(Relay relay, Engine engine, Batch batch) {
        Documents documents = relay.ledger().documents();
        afterReading(
                relay,
                engine,
                documents.search(new Documents.Search(batch.id(), State.PENDING, "", 0, MOST_REREAD)).stream()
                        .filter(entry -> entry.effect() == Effect.VOID)
                        .flatMap(entry -> documents.targetOf(entry).stream())
                        .map(Entry::id)
                        .toList());
    }

    private Voiding(Relay relay, Collection<Long> documents, Map<Long, String> objections) {
        this.relay = relay;
        this.items = documents.stream()
                .distinct()
                .sorted()
                .flatMap(id -> relay.ledger().documents().byId(id).stream())
                .map(entry -> item(entry, objections.getOrDefault(entry.id(), "")))
                .toList();
    }

    private Item item(Entry entry, String unread) {
        Identity identity = entry.identity();
        Optional<String> operation = relay.accounts()
                .find(identity.account())
                .flatMap(account -> account.mapping().operations().values().stream()
                        .sorted(Comparator.comparingInt(
                                found -> -VERBS.indexOf(new Identity("", found.name(), "").verb())))
                        .filter(found -> found.resource().equals(identity.resource())
                                && account.mapping().effectOf(found.name()) == Effect.VOID
                                && found.kind() == Operation.Kind.WRITE
                                && found.columns().required().isEmpty())
                        .map(Operation::name)
                        .findFirst());
        String reason = objectionTo(entry)
                .orElse(
                        operation.isEmpty()
                                ? "its provider has no way to take it back; do that in the provider's own pages"
                                : unread);
        return new Item(entry, reason.isEmpty() ? operation.orElseThrow() : "", reason);
    }

    private Optional<String> objectionTo(Entry entry) {
        Balance balance = entry.balance();
        Money total = entry.total();
        if (!entry.isAtProvider()
                || !entry.identity().creates()
                || !entry.effect().bills()) {
            return Optional.of("it is no delivered bill");
        } else if (entry.receipt().isVoid()) {
            return Optional.of("it is void already");
        } else if (entry.receipt().isMissing()) {
            return Optional.of("it is no longer at the provider");
        } else if (entry.isCreditedInFull()) {
            return Optional.of("it is credited in full");
        } else if (entry.receipt().isPaid()) {
            return Optional.of("it is paid");
        } else if (balance == null || total == null) {
            return Optional.empty();
        } else if (balance.paid().signum() > 0) {
            return Optional.of(new Money(balance.paid(), total.currency()).display() + " of it is paid");
        }
        boolean credited = relay.ledger().documents().creditable(entry).amount().compareTo(total.amount()) < 0;
        return credited ? Optional.of("it has a credit note, so credit the rest instead") : Optional.empty();
    }

    public List<Item> items() {
        return items;
    }

    public List<Item> possible() {
        return items.stream().filter(item -> item.reason.isEmpty()).toList();
    }

    public List<Money> sums() {
        return Money.sums(possible().stream().map(item -> item.entry.total()));
    }

    /** Its {@link Confirmation} token. */
    public String seal() {
        return Confirmation.tokenOf(
                possible().stream().map(item -> item.entry.id()).toList());
    }

    public Batch send(String seen, String source, Admission.Terms terms) {
        if (possible().isEmpty()) {
            throw new Refusal("None of these can be voided.");
        }
        Confirmation.require(seen, seal(), "voided");
        List<List<String>> rows = possible().stream()
                .map(item -> List.of(
                        item.entry.identity().account(),
                        item.operation,
                        item.entry.identity().reference(),
                        item.entry.identity().reference()))
                .toList();
        return relay.intake()
                .on(terms)
                .storeRows(source, Input.of("void", HEADER, rows, Profile.none()))
                .orElseThrow();
    }
}
