package org.invoicerelay.settling;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.delivery.Round;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;

/** The steps that settle.yaml names. */
public final class Settling {
    private static final Duration LONGEST_EARLY_WAIT = Duration.ofSeconds(30);
    private static final Duration SHORTEST_LATE_WAIT = Duration.ofMinutes(1);
    private static final Duration LONGEST_LATE_WAIT = Duration.ofHours(6);

    private final Doubts doubts;
    private final Clock clock;
    private final SettleTimer settleTimer = new SettleTimer();

    public Settling(Ledger ledger, Clock clock) {
        this.doubts = ledger.doubts();
        this.clock = clock;
    }

    public List<Finding> lookUp(Round round) {
        List<Stored> open = doubts.toLookUp(round.account().name());
        Map<Long, Duration> timeLeft = settleTimer.timeLeft(
                round.account(), open.stream().map(Stored::entry).toList(), clock.instant());
        Instant askedAt = clock.instant();
        return Examination.alike(open).stream()
                .flatMap(alike -> new Judgement(
                                round,
                                askedAt,
                                new Examination(doubts, round.account(), round.inquiry(), alike),
                                timeLeft)
                        .findings().stream())
                .toList();
    }

    public void adopt(Finding finding) {
        Entry doubt = finding.doubt();
        Remote found = requireNonNull(finding.found());
        Round round = finding.round();
        Optional<CallState> more = Steps.of(round.account(), doubt.identity().operation())
                .linkedTo(doubt.linkedIds())
                .afterSighting(doubt.calls(), found);
        if (more.isEmpty()) {
            doubts.adopt(doubt, found, event(finding), round.lock());
        } else if (finding.memory().caveat() == null) {
            doubts.goOn(doubt, more.get(), event(finding), round.lock());
        } else {
            // Nobody knows which of the later calls have been made.
            keepInDoubt(new Finding(
                    round,
                    doubt,
                    "unproven",
                    null,
                    UserMessage.of(
                            "the provider has it as " + found.id() + ", perhaps unfinished; ",
                            Phrase.RESOLVE_AS_DELIVERED.with(found.id())),
                    finding.askedAt(),
                    true,
                    finding.memory(),
                    finding.untilRipe()));
        }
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
        Instant ripeAt = finding.askedAt().plus(finding.untilRipe()).plusMillis(1);
        Instant next;
        if (finding.isFinal()) {
            Duration half = Duration.between(requireNonNull(doubt.progress().endedAt()), now)
                    .dividedBy(2);
            next = now.plus(
                    Collections.min(List.of(LONGEST_LATE_WAIT, Collections.max(List.of(SHORTEST_LATE_WAIT, half)))));
        } else {
            next = now.plus(Collections.min(List.of(
                    LONGEST_EARLY_WAIT,
                    Duration.ofSeconds(1L << Math.min(5, doubt.progress().looks())))));
            next = !finding.untilRipe().isNegative() && ripeAt.isBefore(next) ? ripeAt : next;
        }
        doubts.keep(
                doubt,
                event(finding),
                finding.memory(),
                next,
                finding.isFinal(),
                finding.round().lock());
    }

    private Event event(Finding finding) {
        Remote found = finding.found();
        String reply = found == null || found.raw().isMissingNode()
                ? null
                : found.raw().toString();
        return new Event(
                Coded.of(Event.Kind.class, finding.kind()),
                finding.askedAt(),
                clock.instant(),
                null,
                null,
                null,
                reply,
                finding.evidence());
    }
}
