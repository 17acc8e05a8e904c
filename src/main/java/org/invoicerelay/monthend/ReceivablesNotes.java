package org.invoicerelay.monthend;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Words;

/** What the sums of receivables leave out, or cannot be sure of. Each is a sentence to show beside them. */
public record ReceivablesNotes(Relay relay, ReceivablesReport report) {
    private static final int ACCOUNTS_NAMED = 5;

    /** When payments were last fetched; empty if no invoice is open at an account that can be asked. */
    public String freshness() {
        Map<String, Conditions.LastSync> syncs = relay.ledger().conditions().lastSyncs();
        List<String> asked = relay.ledger().receivables().accounts().stream()
                .filter(account -> syncs.containsKey(account) || !report.isUncertain(account))
                .toList();
        List<String> never =
                asked.stream().filter(account -> !syncs.containsKey(account)).toList();
        Optional<String> oldest = asked.stream()
                .map(syncs::get)
                .filter(Objects::nonNull)
                .map(Conditions.LastSync::at)
                .min(Comparator.naturalOrder())
                .map(at -> "Payments were last fetched on " + Words.time(at) + ".");
        return Stream.concat(
                        oldest.stream(),
                        never.isEmpty()
                                ? Stream.empty()
                                : Stream.of("Payments have not been fetched yet from " + names(never) + "."))
                .collect(joining(" "));
    }

    public List<String> caveats(List<Ageing> totals) {
        List<String> notes = new ArrayList<>();
        List<String> uncertain = report.uncertainAccounts();
        if (!uncertain.isEmpty()) {
            List<Money> owed = Money.sums(uncertain.stream()
                    .flatMap(account -> relay.ledger().receivables().openAt(account).stream())
                    .map(Receivables.Sum::owed));
            notes.add("It cannot be known for sure whether invoices at " + names(uncertain)
                    + " are paid. They count as open, for " + Money.displayAll(owed) + ".");
        }
        Tally tally = relay.ledger().statistics().everything();
        add(notes, "Not counted: bills for %s are in doubt.", tally.billsInDoubt().stream());
        add(notes, "Not counted: credit notes for %s are in doubt.", tally.creditsInDoubt().stream());
        add(
                notes,
                "Not counted: invoices for %s are still drafts at their providers.",
                totals.stream().map(one -> one.sum("draft")));
        add(
                notes,
                "Not counted: invoices for %s are no longer at their providers.",
                totals.stream().map(one -> one.sum("missing")));
        return notes;
    }

    private static void add(List<String> notes, String sentence, Stream<Money> amounts) {
        List<Money> some =
                amounts.filter(amount -> amount.amount().signum() != 0).toList();
        if (!some.isEmpty()) {
            notes.add(sentence.replace("%s", Money.displayAll(some)));
        }
    }

    private static String names(List<String> accounts) {
        int more = accounts.size() - ACCOUNTS_NAMED;
        return accounts.stream().limit(ACCOUNTS_NAMED).collect(joining(", "))
                + (more > 0 ? " and " + more + " more" : "");
    }
}
