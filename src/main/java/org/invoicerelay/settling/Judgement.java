package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.delivery.Round;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Decides from one look-up's evidence. Its state is which objects have been given to a doubt already. */
final class Judgement {
    /** How long past settle-time a look-up that keeps failing is waited for before a person is called. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final int SHOWN = 3;
    private static final int MOST_REMEMBERED = 1000;

    private final Round round;
    private final Instant askedAt;
    private final Examination examination;
    private final Map<Long, Duration> timeLeft;
    private final Map<Long, Remote> adopted = new HashMap<>();
    private final Set<String> taken = new HashSet<>();

    /** @param timeLeft by doubt, as {@link SettleTimer} gave it before the provider was asked */
    Judgement(Round round, Instant askedAt, Examination examination, Map<Long, Duration> timeLeft) {
        this.round = round;
        this.askedAt = askedAt;
        this.examination = examination;
        this.timeLeft = timeLeft;
    }

    List<Finding> findings() {
        List<Evidence> all = examination.run();
        Map<String, Integer> claimants = new HashMap<>();
        all.forEach(evidence -> evidence.matches().forEach(remote -> claimants.merge(remote.id(), 1, Integer::sum)));
        // Doubts that match the same objects are alike in all that was sent, so it does not matter which gets which.
        // More objects than such doubts means that someone else made one, and then a person must choose.
        for (Evidence evidence : all) {
            evidence.matches().stream()
                    .filter(remote -> !taken.contains(remote.id())
                            && evidence.matches().size() <= claimants.getOrDefault(remote.id(), 0))
                    .findFirst()
                    .ifPresent(remote -> {
                        adopted.put(evidence.doubt().id(), remote);
                        if (examination.isExclusive()) {
                            taken.add(remote.id());
                        }
                    });
        }
        return all.stream().map(this::finding).toList();
    }

    private Finding finding(Evidence evidence) {
        Entry doubt = evidence.doubt();
        Remote found = adopted.get(doubt.id());
        Duration left = requireNonNull(timeLeft.get(doubt.id()));
        if (found != null) {
            // The total of an empty draft is compared once its lines are there.
            String warning =
                    Steps.of(round.account(), doubt.identity().operation()).isEmptyDraft(found)
                            ? ""
                            : doubt.totalWarning(found);
            return new Finding(
                    round,
                    doubt,
                    "found",
                    found,
                    UserMessage.of(causeOf(doubt), "found at the provider", warning.isEmpty() ? "" : "; " + warning),
                    askedAt,
                    true,
                    evidence.memory(),
                    left);
        }
        List<Remote> suspects = Stream.concat(evidence.matches().stream(), evidence.suspects().stream())
                .filter(remote -> !taken.contains(remote.id()))
                .toList();
        Doubts.Memory memory = remembered(evidence, suspects);
        BiFunction<Object, Boolean, Finding> unproven = (why, isFinal) -> new Finding(
                round, doubt, "unproven", null, UserMessage.of(causeOf(doubt), why), askedAt, isFinal, memory, left);
        Duration age = Duration.between(requireNonNull(doubt.progress().endedAt()), askedAt);
        // Calling a person too early does no harm, so either clock may say that it is time for that.
        Duration overdue = Collections.max(
                List.of(left.negated(), age.minus(round.account().limits().settleTime())));
        boolean ripe = !overdue.isNegative();
        Sighting sighting = evidence.sighting();
        if (!suspects.isEmpty()) {
            return unproven.apply(
                    UserMessage.of(
                            "the provider has " + Words.count(suspects.size(), "object")
                                    + " that may be this one, which is not proof: ",
                            UserMessage.join(
                                    "; ",
                                    suspects.stream()
                                            .limit(SHOWN)
                                            .map(this::describe)
                                            .toList())),
                    ripe);
        } else if (sighting.gap() != null) {
            return unproven.apply(sighting.gap(), sighting.passing() ? overdue.compareTo(PATIENCE) > 0 : ripe);
        }
        Optional<String> objection = objectionToAbsence(memory, age);
        if (objection.isPresent()) {
            return unproven.apply("it is not at the provider now, but " + objection.get(), ripe);
        }
        return left.compareTo(Duration.ZERO) > 0
                ? unproven.apply("not at the provider so far; asking again once settle-time has passed", false)
                : new Finding(
                        round,
                        doubt,
                        "absent",
                        null,
                        UserMessage.of("the provider shows that the last request had no effect"),
                        askedAt,
                        true,
                        memory,
                        left);
    }

    /** Only a recovery puts in doubt a document that has no attempt on record. */
    private static String causeOf(Entry doubt) {
        if (doubt.calls().made() != null) {
            return doubt.calls().describe() + "the reply was lost; ";
        }
        return doubt.progress().attempts() == 0
                ? "it was still to be sent when the backup was made; "
                : "the reply was lost; ";
    }

    private UserMessage describe(Remote suspect) {
        return examination
                .ownerOf(suspect.id())
                .map(owner -> UserMessage.of(
                        suspect.describe() + ", which a person gave to "
                                + Words.quote(owner.identity().reference()) + " without a check (",
                        Phrase.CAN_BE_UNDONE,
                        ")"))
                .orElse(UserMessage.of(suspect.describe()));
    }

    /** An object that has since turned out to be another document's was no evidence. */
    private Doubts.Memory remembered(Evidence evidence, List<Remote> suspects) {
        Doubts.Memory old = evidence.memory();
        Set<String> sighted = Stream.concat(
                        old.sightedIds().stream(), suspects.stream().map(Remote::id))
                .distinct()
                .filter(id -> !taken.contains(id) && !examination.isAccountedFor(id))
                .limit(MOST_REMEMBERED)
                .collect(Collectors.toSet());
        boolean setBack =
                Moments.isInFuture(requireNonNull(evidence.doubt().progress().sentAt()), askedAt);
        return new Doubts.Memory(
                sighted,
                old.namedId(),
                setBack && old.caveat() == null
                        ? "the clock has been set back since the request, so its age is unknown"
                        : old.caveat());
    }

    private Optional<String> objectionToAbsence(Doubts.Memory memory, Duration age) {
        Duration window = round.account().limits().resendWindow();
        if (memory.namedId() != null) {
            return Optional.of("the provider named " + Words.quote(memory.namedId()) + " as its object");
        } else if (!memory.sightedIds().isEmpty()) {
            return Optional.of("it showed "
                    + memory.sightedIds().stream().sorted().limit(SHOWN).collect(joining(", "))
                    + " before, which has been changed or deleted since");
        } else if (memory.caveat() != null) {
            return Optional.of(memory.caveat());
        }
        return age.compareTo(window) > 0 || window.isZero()
                ? Optional.of("the request is older than resend-window, and what it made may have been deleted since")
                : Optional.empty();
    }
}
