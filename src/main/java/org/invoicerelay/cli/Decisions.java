package org.invoicerelay.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/** Finds the doubts that a person's decisions are about. */
record Decisions(Ledger ledger) {
    /** @param operation empty for whichever is in doubt */
    Interventions.Resolution about(String account, String operation, String reference, @Nullable String providerId) {
        List<Identity> doubts = ledger.documents().withReference(reference).stream()
                .filter(entry -> entry.state() == State.IN_DOUBT)
                .map(Entry::identity)
                .filter(doubt -> doubt.account().equalsIgnoreCase(account)
                        && (operation.isEmpty() || operation.equals(doubt.operation())))
                .toList();
        if (doubts.size() != 1) {
            throw new Refusal(account + " " + Words.quote(reference)
                    + (doubts.isEmpty() ? " is not in doubt" : " is in doubt for several operations; name one"));
        }
        return new Interventions.Resolution(doubts.get(0), providerId);
    }

    /** A row without a decision is passed over, so that results.csv with one more column will do. */
    List<Interventions.Resolution> read(Path file, ReadLimits limits) {
        List<String> header = new ArrayList<>();
        List<Interventions.Resolution> resolutions = new ArrayList<>();
        try {
            Tables.open(file, null, null, row -> row.cells().size(), limits).read(row -> {
                if (header.isEmpty()) {
                    header.addAll(Headers.keys(row.cells()));
                } else {
                    decision(row, name -> FormulaGuard.unguard(row.cell(header.indexOf(name))))
                            .ifPresent(resolutions::add);
                }
                return true;
            });
            if (resolutions.isEmpty()) {
                throw new Refusal(
                        "no row has a decision; the columns are provider, reference, decision and provider_id");
            }
        } catch (Refusal e) {
            throw new Refusal(file.getFileName() + ": " + e.getMessage() + "; nothing was resolved", e);
        }
        return resolutions;
    }

    private Optional<Interventions.Resolution> decision(Row row, UnaryOperator<String> cell) {
        String decision = cell.apply("decision").toLowerCase(Locale.ROOT);
        String id = cell.apply("providerid");
        if (decision.isEmpty()) {
            return Optional.empty();
        } else if (!decision.equals(id.isEmpty() ? "resend" : "delivered")) {
            throw new Refusal("row " + row.number() + ", decision: " + Words.quote(decision)
                    + " must be delivered with a provider_id, or resend without one");
        }
        return Optional.of(about(
                cell.apply("provider"), cell.apply("operation"), cell.apply("reference"), id.isEmpty() ? null : id));
    }
}
