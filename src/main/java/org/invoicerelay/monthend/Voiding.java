package org.invoicerelay.monthend;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** Takes back delivered bills, each by whichever of void, cancel and delete its provider has. It goes through the ledger as a batch. */
public final class Voiding {
    private static final List<String> HEADER = List.of("provider", "operation", "reference", Link.TARGET);

    private final Relay relay;
    private final List<Item> items;

    /** @param operation empty if it cannot be done, for the reason given */
    public record Item(Entry entry, String operation, String reason) {}

    public Voiding(Relay relay, Collection<Long> documents) {
        this.relay = relay;
        this.items = documents.stream()
                .distinct()
                .sorted()
                .flatMap(id -> relay.ledger().documents().byId(id).stream())
                .map(this::item)
                .toList();
    }

    private Item item(Entry entry) {
        Identity identity = entry.identity();
        Optional<String> operation = relay.accounts()
                .find(identity.account())
                .flatMap(account -> Stream.of("void", "cancel", "delete")
                        .map(verb -> account.mapping().operations().get(identity.resource() + "." + verb))
                        .filter(found -> found != null
                                && found.kind() == Operation.Kind.WRITE
                                && found.columns().required().isEmpty())
                        .map(Operation::name)
                        .findFirst());
        String reason = entry.state() != State.DELIVERED || !identity.bills()
                ? "it is no delivered bill"
                : entry.receipt().isVoid()
                        ? "it is void already"
                        : entry.receipt().isPaid()
                                ? "it is paid"
                                : operation.isEmpty()
                                        ? "its provider has no way to take it back; do that in the provider's own pages"
                                        : "";
        return new Item(entry, reason.isEmpty() ? operation.orElseThrow() : "", reason);
    }

    public List<Item> items() {
        return items;
    }

    public List<Item> possible() {
        return items.stream().filter(item -> item.reason.isEmpty()).toList();
    }

    public List<Money> sums() {
        return Correction.sums(possible().stream().map(item -> item.entry.total()));
    }

    /** Stands for exactly what would be voided. */
    public String seal() {
        return Digests.of(
                Json.write(possible().stream().map(item -> item.entry.id()).toList()));
    }

    public Batch send(String seen, String source, String actor) {
        if (possible().isEmpty()) {
            throw new Refusal("None of these can be voided.");
        } else if (!seal().equals(seen)) {
            throw new Refusal("Nothing was voided, because some have changed since they were shown. Look again.");
        }
        List<List<String>> rows = possible().stream()
                .map(item -> List.of(
                        item.entry.identity().account(),
                        item.operation,
                        item.entry.identity().reference(),
                        item.entry.identity().reference()))
                .toList();
        return relay.intake()
                .on(new Admission.Terms(actor, false, List.of()))
                .storeRows(source, Input.of("void", HEADER, rows, Profile.none()))
                .orElseThrow();
    }
}
