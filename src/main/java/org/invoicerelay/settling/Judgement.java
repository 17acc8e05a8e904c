package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.delivery.Round;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.support.Words;

/** Weighs one look-up's sightings. Its state is which objects have been given to a doubt already. */
final class Judgement {
    /** How long past settle-time a look-up that keeps failing is waited for before a person is called. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final int SHOWN = 3;

    private final Round round;
    private final Instant askedAt;
    private final Map<Long, Sighting> sightings;
    private final Predicate<Remote> isUnknownToLedger;
    private final boolean exclusive;
    private final Map<Long, Remote> adopted = new HashMap<>();
    private final Set<String> taken = new HashSet<>();

    /** @param exclusive whether an object can stand for only one document, as one that was created can */
    Judgement(
            Round round,
            Instant askedAt,
            Map<Long, Sighting> sightings,
            Predicate<Remote> isUnknownToLedger,
            boolean exclusive) {
        this.round = round;
        this.askedAt = askedAt;
        this.sightings = sightings;
        this.isUnknownToLedger = isUnknownToLedger;
        this.exclusive = exclusive;
    }

    List<Finding> of(List<Entry> doubts) {
        Map<Long, List<Remote>> matches = new HashMap<>();
        Map<String, Integer> claimants = new HashMap<>();
        for (Entry doubt : doubts) {
            List<Remote> unknown =
                    sighting(doubt).matches().stream().filter(isUnknownToLedger).toList();
            matches.put(doubt.id(), unknown);
            unknown.forEach(remote -> claimants.merge(remote.id(), 1, Integer::sum));
        }
        // Doubts that match the same objects are alike in all that was sent, so it does not matter which gets which.
        // More objects than such doubts means that someone else made one, and then a person must choose.
        for (Entry doubt : doubts) {
            List<Remote> candidates = requireNonNull(matches.get(doubt.id()));
            candidates.stream()
                    .filter(remote ->
                            !taken.contains(remote.id()) && candidates.size() <= claimants.getOrDefault(remote.id(), 0))
                    .findFirst()
                    .ifPresent(remote -> {
                        adopted.put(doubt.id(), remote);
                        if (exclusive) {
                            taken.add(remote.id());
                        }
                    });
        }
        return doubts.stream().map(this::finding).toList();
    }

    private Sighting sighting(Entry doubt) {
        return requireNonNull(sightings.get(doubt.id()));
    }

    private Finding finding(Entry doubt) {
        Remote found = adopted.get(doubt.id());
        if (found != null) {
            String warning = found.totalWarning(doubt.total());
            return new Finding(
                    round,
                    doubt,
                    "found",
                    found,
                    "the reply was lost; found at the provider" + (warning.isEmpty() ? "" : "; " + warning),
                    askedAt,
                    true);
        }
        Sighting sighting = sighting(doubt);
        Instant ripeAt = Settling.ripeAt(round.account(), doubt);
        boolean ripe = !askedAt.isBefore(ripeAt);
        List<Remote> suspects = Stream.concat(sighting.matches().stream(), sighting.lookAlikes().stream())
                .filter(remote -> !taken.contains(remote.id()))
                .filter(isUnknownToLedger)
                .toList();
        if (!suspects.isEmpty()) {
            String shown = suspects.stream().limit(SHOWN).map(Remote::describe).collect(joining("; "));
            return unproven(
                    doubt,
                    "the provider has " + Words.count(suspects.size(), "object")
                            + " that may be this one, which is not proof: " + shown,
                    ripe);
        }
        if (sighting.gap() != null) {
            return unproven(doubt, sighting.gap(), sighting.passing() ? askedAt.isAfter(ripeAt.plus(PATIENCE)) : ripe);
        }
        return ripe
                ? new Finding(
                        round,
                        doubt,
                        "absent",
                        null,
                        "the provider shows that the last request had no effect",
                        askedAt,
                        true)
                : unproven(doubt, "not at the provider so far; asking again once settle-time has passed", false);
    }

    private Finding unproven(Entry doubt, String evidence, boolean isFinal) {
        return new Finding(round, doubt, "unproven", null, "the reply was lost; " + evidence, askedAt, isFinal);
    }
}
