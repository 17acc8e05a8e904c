package org.invoicerelay.monthend;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * Finds the doubts that a person's decisions are about. A command that is run again must not send anything again, since
 * the person has not looked since.
 */
public final class Decisions {
    private final Ledger ledger;
    private final boolean forced;
    private final List<Entry> interrupted;
    private final List<Interventions.Resolution> fresh = new ArrayList<>();
    private final Set<Entry> carriedOn = new LinkedHashSet<>();
    private final Set<Entry> passedOver = new LinkedHashSet<>();

    public Decisions(Ledger ledger, boolean forced) {
        this.ledger = ledger;
        this.forced = forced;
        this.interrupted = ledger.interventions().leftByInterruptedResolves();
    }

    public List<Interventions.Resolution> fresh() {
        return fresh;
    }

    /** What an interrupted command has had sent again already. */
    public List<Entry> carriedOn() {
        return List.copyOf(carriedOn);
    }

    /** What stands as it was decided before, or is in doubt anew after an earlier resend. */
    public Set<Entry> passedOver() {
        return passedOver;
    }

    /** @param operation empty for any */
    public void addAll(String account, String operation, Interventions.Word word) {
        Predicate<Entry> wanted = entry -> isOf(entry, account, operation);
        if (word == Interventions.Word.RESEND) {
            interrupted.stream().filter(wanted).forEach(carriedOn::add);
        }
        boolean onlyCarryOn =
                carriedOn.stream().anyMatch(entry -> entry.state().isPending() || entry.state() == State.IN_DOUBT);
        for (Entry doubt : ledger.doubts().all(Integer.MAX_VALUE).stream()
                .filter(wanted)
                .filter(one -> !carriedOn.contains(one))
                .toList()) {
            if (onlyCarryOn) {
                passedOver.add(doubt);
            } else {
                add(doubt, word, null, true);
            }
        }
    }

    /** @param operation empty for whichever is in doubt */
    public void add(
            String account,
            String operation,
            String reference,
            Interventions.Word word,
            @Nullable String providerId,
            boolean inBulk) {
        List<Entry> copies = ledger.documents().withReference(reference).stream()
                .filter(entry -> isOf(entry, account, operation))
                .toList();
        List<Entry> begun = interrupted.stream()
                .filter(entry -> isOf(entry, account, operation)
                        && entry.identity().reference().equals(reference))
                .toList();
        List<Entry> open = copies.stream()
                .filter(entry -> word == Interventions.Word.UNDO
                        ? ledger.documents().decidedByPerson(entry.identity()).equals(Optional.of(entry))
                        : entry.state() == State.IN_DOUBT)
                .toList();
        List<Entry> done = copies.stream()
                .filter(entry -> entry.state() == State.DELIVERED
                        && providerId != null
                        && providerId.equals(entry.receipt().providerId()))
                .toList();
        if (word == Interventions.Word.RESEND && !begun.isEmpty()) {
            carriedOn.addAll(begun);
        } else if (open.size() == 1) {
            add(open.get(0), word, providerId, inBulk);
        } else if (open.isEmpty() && !done.isEmpty()) {
            passedOver.addAll(done);
        } else {
            String none =
                    word == Interventions.Word.UNDO ? " has no decision that can still be undone" : " is not in doubt";
            throw new Refusal(account + " " + Words.quote(reference)
                    + (open.isEmpty() ? none : " could mean several operations; name one with --operation"));
        }
    }

    private void add(Entry doubt, Interventions.Word word, @Nullable String providerId, boolean inBulk) {
        if (word == Interventions.Word.RESEND
                && inBulk
                && !forced
                && ledger.interventions().wasResent(doubt)) {
            passedOver.add(doubt);
        } else {
            fresh.add(new Interventions.Resolution(doubt.identity(), word, providerId, null));
        }
    }

    private static boolean isOf(Entry entry, String account, String operation) {
        return entry.identity().account().equalsIgnoreCase(account)
                && (operation.isEmpty() || operation.equals(entry.identity().operation()));
    }

    /** A row without a decision is passed over, so that results.csv with one more column will do. */
    public void read(Path file, String name, ReadLimits limits) {
        List<String> header = new ArrayList<>();

        try {
            Tables.open(file, null, null, row -> row.cells().size(), limits).read(row -> {
                if (header.isEmpty()) {
                    header.addAll(Headers.keys(row.cells()));
                } else {
                    decide(row, column -> FormulaGuard.unguard(row.cell(header.indexOf(column))));
                }
                return true;
            });
            if (fresh.isEmpty() && carriedOn.isEmpty() && passedOver.isEmpty()) {
                throw new Refusal(
                        "no row has a decision; the columns are provider, reference, decision and provider_id");
            }
        } catch (Refusal e) {
            throw new Refusal(UserMessage.of(name, ": ", e.message(), "; nothing was resolved"), e);
        }
    }

    private void decide(Row row, UnaryOperator<String> cell) {
        String decision = cell.apply("decision").toLowerCase(Locale.ROOT);
        String id = cell.apply("providerid");
        if (decision.isEmpty()) {
            return;
        } else if (!(id.isEmpty() ? List.of("resend", "drop") : List.of("delivered")).contains(decision)) {
            throw new Refusal("row " + row.number() + ", decision: " + Words.quote(decision)
                    + " must be delivered with a provider_id, or resend or drop without one");
        }
        add(
                cell.apply("provider"),
                cell.apply("operation"),
                cell.apply("reference"),
                Interventions.Word.valueOf(decision.toUpperCase(Locale.ROOT)),
                id.isEmpty() ? null : id,
                true);
    }
}
