package org.invoicerelay.monthend;

import static java.util.stream.Collectors.toSet;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.app.Deciding;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.results.SheetWriter;

/** Decides many doubts at once under {@code serve}: all of them, or none. */
public record BulkDecisions(Relay relay, Engine engine, String actor) {
    private static final List<String> COLUMNS = List.of(
            "provider",
            "operation",
            "reference",
            "customer",
            "total",
            "currency",
            "sent_at",
            "evidence",
            "decision",
            "provider_id");

    /**
     * @param passedOver those that were left, because they have been sent again once already or stand as decided
     * @param withdrawn those that were to be sent again, but had been cancelled or corrected
     */
    public record Result(int decided, int passedOver, List<Entry> withdrawn) {}

    public int decide(List<Interventions.Resolution> decisions, boolean forced) {
        return apply(decisions, forced, 0).decided;
    }

    public Result apply(List<Interventions.Resolution> decisions) {
        return apply(decisions, false, 0);
    }

    private Result apply(List<Interventions.Resolution> decisions, boolean forced, int passedOver) {
        List<Entry> decided = new Deciding(relay, account -> engine.deliveries().inquiry(account.name()), actor)
                .decide(decisions, forced, Remit.ofServe(List.of()));
        relay.sequencer().advance();
        Set<Identity> resent = decisions.stream()
                .filter(one -> one.word() == Interventions.Word.RESEND)
                .map(Interventions.Resolution::identity)
                .collect(toSet());
        return new Result(
                decided.size(),
                passedOver,
                decided.stream()
                        .filter(entry -> resent.contains(entry.identity()))
                        .flatMap(entry -> relay.ledger().documents().byId(entry.id()).stream())
                        .filter(now -> now.state() == State.WITHDRAWN)
                        .toList());
    }

    public Result apply(Path file, String name) {
        Decisions decisions = new Decisions(relay.ledger(), false);
        decisions.read(file, name, relay.settings().limits());
        return apply(
                decisions.fresh(),
                false,
                decisions.passedOver().size() + decisions.carriedOn().size());
    }

    /** The same, as the API answers. */
    public Map<String, Integer> decide(Path file, String name) {
        Result result = apply(file, name);
        return Map.of(
                "decided", result.decided, "passed_over", result.passedOver, "withdrawn", result.withdrawn.size());
    }

    /** With two empty columns, in which a person writes what {@link #decide(Path, String)} takes. */
    public static void write(Ledger ledger, SheetWriter sheet) {
        sheet.write(COLUMNS);
        ledger.doubts()
                .all(Integer.MAX_VALUE)
                .forEach(doubt -> sheet.write(SheetWriter.cells(
                        ResultRow.of(doubt, List.of())
                                .put("customer", doubt.customer())
                                .put("sent_at", String.valueOf(doubt.progress().sentAt()))
                                .put("evidence", doubt.message().text()),
                        COLUMNS)));
    }
}
