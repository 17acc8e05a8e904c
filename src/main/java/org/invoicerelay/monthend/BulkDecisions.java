package org.invoicerelay.monthend;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.invoicerelay.app.Deciding;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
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

    public int decide(List<Interventions.Resolution> decisions, boolean forced) {
        return new Deciding(relay, account -> engine.deliveries().inquiry(account.name()), actor)
                .decide(decisions, forced, Remit.ofServe(List.of()))
                .size();
    }

    /** Gives how many were decided, and how many were left because they have been sent again once already or stand as decided. */
    public Map<String, Integer> decide(Path file, String name) {
        Decisions decisions = new Decisions(relay.ledger(), false);
        decisions.read(file, name, relay.settings().limits());
        return Map.of(
                "decided",
                decide(decisions.fresh(), false),
                "passed_over",
                decisions.passedOver().size() + decisions.carriedOn().size());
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
