package org.invoicerelay.payment;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Link;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.source.Intake;

/** Issues what an account wants issued once an invoice is paid. It goes in as a batch, so it is sent exactly once. */
public final class FollowUps {
    public static final String SOURCE = "paid";
    private static final List<String> HEADER = List.of("provider", "operation", "reference", Link.TARGET);
    private static final int STEP = 2000;

    private final Accounts accounts;
    private final Ledger ledger;
    private final Intake intake;

    public FollowUps(Accounts accounts, Ledger ledger, Intake intake) {
        this.accounts = accounts;
        this.ledger = ledger;
        this.intake = intake;
    }

    public List<Batch> issue() {
        ledger.payments().applyEarlyNotices();
        List<Batch> batches = new ArrayList<>();
        if (!ledger.payments().newlyPaid(1).isEmpty()) {
            ledger.exclusively("follow-ups", () -> {
                for (List<Entry> paid = ledger.payments().newlyPaid(STEP);
                        !paid.isEmpty();
                        paid = ledger.payments().newlyPaid(STEP)) {
                    List<List<String>> rows =
                            paid.stream().flatMap(this::rowsFor).toList();
                    intake.storeRows(SOURCE, Input.of("paid-invoices", HEADER, rows, Profile.none()))
                            .ifPresent(batches::add);
                    ledger.payments().markFollowedUp(paid);
                }
            });
        }
        return batches;
    }

    private Stream<List<String>> rowsFor(Entry invoice) {
        Account account = accounts.find(invoice.identity().account()).orElse(null);
        if (account == null || !invoice.identity().operation().equals(Columns.DEFAULT_OPERATION)) {
            return Stream.empty();
        }
        // Whatever the ledger already holds for the invoice, under any number, is not issued again.
        Set<String> issued = ledger.documents().rowsNaming(invoice).stream()
                .filter(Entry::holder)
                .map(entry -> entry.identity().operation())
                .collect(Collectors.toSet());
        return account
                .processor()
                .whenPaid(
                        account,
                        invoice.identity().reference(),
                        ledger.payments().asSeenWhenPaid(invoice))
                .stream()
                .filter(row -> !issued.contains(row.get("operation")))
                .map(row -> HEADER.stream()
                        .map(column -> column.equals("provider") ? account.name() : row.getOrDefault(column, ""))
                        .toList());
    }
}
