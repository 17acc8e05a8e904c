package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Asks a provider about some doubts of one operation, and sorts what it shows by age and by owner. */
final class Examination implements Inquiry {
    private final Doubts doubts;
    private final Account account;
    private final Inquiry provider;
    private final List<Stored> open;
    private final Identity kind;
    private final Map<String, Optional<Doubts.Owner>> owners = new HashMap<>();

    Examination(Doubts doubts, Account account, Inquiry provider, List<Stored> open) {
        this.doubts = doubts;
        this.account = account;
        this.provider = provider;
        this.open = open;
        this.kind = open.get(0).entry().identity();
    }

    /** Doubts of one operation and step, which one look-up serves. */
    static Collection<List<Stored>> alike(List<Stored> doubts) {
        return doubts.stream()
                .collect(Collectors.groupingBy(
                        doubt -> doubt.entry().identity().operation() + " "
                                + (doubt.entry().calls().made() == null
                                        ? ""
                                        : doubt.entry().calls().next()),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
    }

    static Map<String, String> idsOf(Account account, Entry doubt) {
        return Steps.of(account, doubt.identity().operation()).idsOf(doubt.linkedIds(), doubt.calls());
    }

    /** Whether an object can stand for only one document, as one that was created can. */
    boolean isExclusive() {
        return kind.creates() && open.get(0).entry().calls().made() == null;
    }

    List<Evidence> run() {
        Map<Long, Sighting> sightings;
        try {
            Steps steps = Steps.of(account, kind.operation());
            List<Doubt> asked = open.stream()
                    .map(doubt -> new Doubt(
                            doubt.entry().id(),
                            doubt.document(),
                            idsOf(account, doubt.entry()),
                            doubt.entry().firstSentAt()))
                    .toList();
            sightings = LookUp.of(account, steps.inDoubt(open.get(0).entry().calls()))
                    .orElseThrow(() -> new Refusal("it has no look-up"))
                    .find(asked, this);
        } catch (Inquiry.Unanswered | Refusal e) {
            Sighting none = new Sighting(
                    List.of(),
                    List.of(),
                    "the provider could not be asked: " + e.getMessage(),
                    !(e instanceof Inquiry.Unanswered unanswered && unanswered.isUnsupported()));
            sightings = open.stream()
                    .collect(Collectors.toMap(doubt -> doubt.entry().id(), doubt -> none));
        }
        // Rivals first and owners anew, so that a rival's request that ends in between is seen as one or the other.
        Set<Stored> contested = open.stream().filter(doubts::hasRival).collect(Collectors.toSet());
        owners.values().removeIf(Optional::isEmpty);
        List<Evidence> all = new ArrayList<>();
        for (Stored doubt : open) {
            all.add(weigh(doubt, requireNonNull(sightings.get(doubt.entry().id())), contested.contains(doubt)));
        }
        return all;
    }

    private Evidence weigh(Stored doubt, Sighting sighting, boolean contested) {
        Entry entry = doubt.entry();
        Doubts.Memory memory = doubts.memoryOf(entry);
        if (!isExclusive()) {
            return new Evidence(entry, sighting, memory, sighting.matches(), sighting.lookAlikes());
        }
        Map<String, Remote> matches = new LinkedHashMap<>();
        Map<String, Remote> suspects = new LinkedHashMap<>();
        for (Remote match : sighting.matches()) {
            ObjectAge age = ObjectAge.of(match, entry, account, provider);
            if (age == ObjectAge.FRESH
                    && new RecordComparison(account, doubt.document(), idsOf(account, entry))
                            .differences(match)
                            .isEmpty()
                    && ownerOf(match.id()).isEmpty()
                    && (!contested || account.processor().referenceOf(match) != null)) {
                matches.put(match.id(), match);
            } else if (age != ObjectAge.OLD || !match.is(PaymentStatus.CANCELLED)) {
                suspects.put(match.id(), match);
            }
        }
        sighting.lookAlikes().stream()
                .filter(like -> ObjectAge.of(like, entry, account, provider) != ObjectAge.OLD)
                .forEach(like -> suspects.put(like.id(), like));
        named(memory.namedId()).ifPresent(named -> {
            // An older one will do only while it still asks the customer for this money.
            boolean believed = ownerOf(named.id()).isEmpty()
                    && Readback.of(account, kind.operation())
                            .orElseThrow()
                            .differences(doubt.document(), idsOf(account, entry), named)
                            .isEmpty()
                    && (ObjectAge.of(named, entry, account, provider) == ObjectAge.FRESH
                            || named.is(PaymentStatus.OPEN));
            if (believed) {
                matches.clear();
            }
            (believed ? matches : suspects).put(named.id(), named);
        });
        suspects.keySet().removeIf(id -> matches.containsKey(id) || isAccountedFor(id));
        return new Evidence(entry, sighting, memory, List.copyOf(matches.values()), List.copyOf(suspects.values()));
    }

    private Optional<Remote> named(@Nullable String id) {
        try {
            return id == null
                    ? Optional.empty()
                    : Readback.of(account, kind.operation())
                            .map(readback ->
                                    readback.find(List.of(id), provider).get(id));
        } catch (Inquiry.Unanswered | Refusal e) {
            return Optional.empty();
        }
    }

    Optional<Doubts.Owner> ownerOf(String id) {
        return isExclusive() ? owners.computeIfAbsent(id, any -> doubts.ownerOf(kind, id)) : Optional.empty();
    }

    @Override
    public boolean isAccountedFor(String id) {
        return ownerOf(id).filter(Doubts.Owner::sure).isPresent();
    }

    @Override
    public Optional<Remote> get(String operation, String id) {
        return provider.get(operation, id);
    }

    @Override
    public Listing list(String operation, Map<String, String> parameters, Consumer<Remote> each) {
        return provider.list(operation, parameters, each);
    }

    @Override
    public Duration clockAhead() {
        return provider.clockAhead();
    }
}
