package org.invoicerelay.setup;

import java.util.Collections;
import java.util.List;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Statistics;

/** How far a new installation has come. A rehearsal counts for nothing. */
public record Checklist(boolean admin, boolean account, boolean uploaded, boolean sent) {
    public static Checklist of(Relay relay) {
        List<String> accounts = relay.accounts().names().stream()
                .filter(name -> !name.equals(Rehearsal.ACCOUNT))
                .toList();
        Statistics statistics = relay.ledger().statistics();
        boolean sent = !Collections.disjoint(relay.ledger().bindings().accountsInUse(), accounts);
        return new Checklist(
                relay.ledger().people().all().stream().anyMatch(person -> person.role() == Role.ADMIN),
                !accounts.isEmpty(),
                sent || (!accounts.isEmpty() && !Collections.disjoint(statistics.accountsWithBacklog(), accounts)),
                sent);
    }
}
