package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.delivery.NewDocuments;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Outbox;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.MappingProcessor;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.support.UserMessage;

/** The steps that look-first.yaml names. */
public final class LookFirst {
    private final Ledger ledger;
    private final Clock clock;

    /**
     * An object that bears a new document's reference.
     *
     * @param difference why it is not that very document; empty if it is
     * @param reason the kind of conflict that a difference makes it
     */
    public record Found(NewDocuments asked, Entry entry, Remote object, UserMessage difference, Reason reason) {
        public boolean isSame() {
            return difference.isEmpty();
        }
    }

    public LookFirst(Ledger ledger, Clock clock) {
        this.ledger = ledger;
        this.clock = clock;
    }

    public List<Found> find(NewDocuments asked) {
        List<Found> found = new ArrayList<>();
        asked.documents().stream()
                .collect(groupingBy(one -> one.entry().identity().operation()))
                .forEach((operation, alike) -> {
                    List<Doubt> questions = alike.stream()
                            .map(one -> new Doubt(one.entry().id(), one.document(), idsOf(asked, one), clock.instant()))
                            .toList();
                    Map<Long, Sighting> sightings = LookUp.byReference(asked.account(), operation)
                            .orElseThrow()
                            .find(questions, asked.inquiry());
                    alike.forEach(one -> judge(
                                    asked,
                                    one,
                                    requireNonNull(sightings.get(one.entry().id())))
                            .ifPresent(found::add));
                });
        found.forEach(one -> asked.found().add(one.entry.id()));
        return found;
    }

    private Optional<Found> judge(NewDocuments asked, Stored stored, Sighting sighting) {
        if (sighting.passing()) {
            throw new Inquiry.Unanswered(String.valueOf(sighting.gap()));
        }
        Entry entry = stored.entry();
        MappingProcessor processor = asked.account().processor();
        String ours = entry.identity().reference();
        List<Remote> strangers = Stream.concat(sighting.matches().stream(), sighting.lookAlikes().stream())
                .filter(object ->
                        ledger.doubts().ownerOf(entry.identity(), object.id()).isEmpty())
                .toList();
        List<Remote> exact = strangers.stream()
                .filter(object -> sighting.matches().contains(object) || ours.equals(processor.referenceOf(object)))
                .toList();
        if (!exact.isEmpty()) {
            String difference = exact.size() > 1
                    ? "it has " + exact.size() + " with this reference"
                    : differenceOf(asked, stored, exact.get(0));
            return Optional.of(new Found(
                    asked,
                    entry,
                    exact.get(0),
                    difference.isEmpty()
                            ? UserMessage.EMPTY
                            : UserMessage.of(
                                    "not sent: the provider has this reference already, as "
                                            + exact.get(0).id() + ", but " + difference
                                            + ". Look at it there, and give this one a new reference only if it is still to be billed"),
                    Reason.REFERENCE_TAKEN));
        }
        return strangers.stream()
                .filter(object -> isRespelling(ours, requireNonNullElse(processor.referenceOf(object), "")))
                .filter(object -> differenceOf(asked, stored, object).isEmpty())
                .findFirst()
                .flatMap(object -> ledger.documents()
                        .lookAlikeAtProvider(entry, String.valueOf(processor.referenceOf(object)), object.id())
                        .map(conflict -> new Found(asked, entry, object, conflict, Reason.LOOK_ALIKE)));
    }

    private static boolean isRespelling(String ours, String theirs) {
        return Spelling.key(ours).equals(Spelling.key(theirs))
                && (!Spelling.differInClosingZeros(ours, theirs) || ours.length() < theirs.length());
    }

    private static Map<String, String> idsOf(NewDocuments asked, Stored stored) {
        Map<String, String> ids = new HashMap<>(stored.entry().linkedIds());
        if (Steps.of(asked.account(), stored.entry().identity().operation())
                .next(CallState.START)
                .findsCustomer()) {
            ids.put(
                    RecordComparison.CUSTOMER,
                    asked.customerId().apply(stored.document()).orElse(""));
        }
        return ids;
    }

    private static String differenceOf(NewDocuments asked, Stored stored, Remote object) {
        RecordComparison comparison = new RecordComparison(asked.account(), stored.document(), idsOf(asked, stored));
        if (!comparison.isForCustomer(object)) {
            return "that is for another customer";
        } else if (object.is(PaymentStatus.CANCELLED)) {
            return "that has been cancelled";
        } else if (RecordComparison.isUnfinished(
                asked.account(), stored.entry().identity().operation(), object)) {
            return "that is an unfinished draft";
        }
        return comparison.differenceInTotal(object).orElse("");
    }

    public void markDuplicate(Found found) {
        outboxOf(found)
                .markFound(
                        found.entry,
                        found.object,
                        event(
                                found,
                                UserMessage.of(
                                        "not sent: the provider has it already, for the same total and, as far as it shows one, the same customer")),
                        found.asked.lock());
    }

    public void markConflict(Found found) {
        outboxOf(found).markConflict(found.entry, found.reason, event(found, found.difference), found.asked.lock());
    }

    private Outbox outboxOf(Found found) {
        return ledger.outbox(found.asked.account().name());
    }

    /** The object of a conflict may be another customer's, whom an erasure would not find here. */
    private Event event(Found found, UserMessage message) {
        Instant now = clock.instant();
        return new Event(
                Event.Kind.FOUND,
                now,
                now,
                null,
                null,
                null,
                found.isSame() ? found.object.raw().toString() : null,
                message);
    }
}
