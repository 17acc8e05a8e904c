package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.invoicerelay.delivery.Round;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.support.Refusal;

/** The steps that settle.yaml names. */
public final class Settling {
    private static final Duration LONGEST_EARLY_WAIT = Duration.ofSeconds(30);
    private static final Duration SHORTEST_LATE_WAIT = Duration.ofMinutes(1);
    private static final Duration LONGEST_LATE_WAIT = Duration.ofHours(6);

    private final Doubts doubts;
    private final Clock clock;

    public Settling(Ledger ledger, Clock clock) {
        this.doubts = ledger.doubts();
        this.clock = clock;
    }

    /** A request may still take effect after its sender has given up, so absence counts only from this moment. */
    static Instant ripeAt(Account account, Entry doubt) {
        return requireNonNull(doubt.progress().endedAt()).plus(account.limits().settleTime());
    }

    public List<Finding> lookUp(Round round) {
        Map<String, List<Stored>> byOperation = doubts.toLookUp(round.account().name()).stream()
                .collect(Collectors.groupingBy(
                        doubt -> doubt.entry().identity().operation(), TreeMap::new, Collectors.toList()));
        return byOperation.entrySet().stream()
                .flatMap(group -> lookUp(round, group.getKey(), group.getValue()).stream())
                .toList();
    }

    private List<Finding> lookUp(Round round, String operationName, List<Stored> open) {
        Instant askedAt = clock.instant();
        List<Entry> entries = open.stream().map(Stored::entry).toList();
        boolean creates = operationName.endsWith(".create");
        Map<Long, Sighting> sightings;
        try {
            List<Doubt> asked = open.stream()
                    .map(doubt -> new Doubt(
                            doubt.entry().id(),
                            doubt.document(),
                            doubt.entry().linkedIds(),
                            requireNonNull(doubt.entry().progress().sentAt())))
                    .toList();
            LookUp lookUp = LookUp.of(round.account(), round.account().mapping().operation(operationName))
                    .orElseThrow(() -> new Refusal("it has no look-up"));
            sightings = lookUp.find(asked, round.inquiry());
        } catch (Inquiry.Unanswered | Refusal e) {
            Sighting none =
                    new Sighting(List.of(), List.of(), "the provider could not be asked: " + e.getMessage(), true);
            sightings = entries.stream().collect(Collectors.toMap(Entry::id, entry -> none));
        }
        Map<String, Boolean> known = new HashMap<>();
        Predicate<Remote> isUnknown = remote -> !creates
                || !known.computeIfAbsent(
                        remote.id(), id -> doubts.isKnown(entries.get(0).identity(), id));
        return new Judgement(round, askedAt, sightings, isUnknown, creates).of(entries);
    }

    public void adopt(Finding finding) {
        doubts.adopt(
                finding.doubt(),
                requireNonNull(finding.found()),
                event(finding),
                finding.round().lock());
    }

    public void sendAgain(Finding finding) {
        boolean attemptsLeft = finding.doubt().progress().tries()
                < finding.round().account().limits().maxAttempts();
        doubts.release(
                finding.doubt(), event(finding), attemptsLeft, finding.round().lock());
    }

    /** Asks again after 1, 2, 4… seconds and at settle-time; once a person is needed, ever more rarely. */
    public void keepInDoubt(Finding finding) {
        Entry doubt = finding.doubt();
        Instant now = clock.instant();
        Instant ripeAt = ripeAt(finding.round().account(), doubt);
        Instant next;
        if (finding.isFinal()) {
            Duration half = Duration.between(ripeAt, now).dividedBy(2);
            next = now.plus(
                    Collections.min(List.of(LONGEST_LATE_WAIT, Collections.max(List.of(SHORTEST_LATE_WAIT, half)))));
        } else {
            next = now.plus(Collections.min(List.of(
                    LONGEST_EARLY_WAIT,
                    Duration.ofSeconds(1L << Math.min(5, doubt.progress().looks())))));
            next = finding.askedAt().isBefore(ripeAt) && ripeAt.isBefore(next) ? ripeAt : next;
        }
        doubts.keep(
                doubt, event(finding), next, finding.isFinal(), finding.round().lock());
    }

    private Event event(Finding finding) {
        Remote found = finding.found();
        String reply = found == null || found.raw().isMissingNode()
                ? null
                : found.raw().toString();
        return new Event(
                finding.kind(), finding.askedAt(), clock.instant(), null, null, null, reply, finding.evidence());
    }
}
