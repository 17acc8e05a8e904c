package org.invoicerelay.payment;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.delivery.Deliveries;
import org.invoicerelay.document.Columns;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.support.Words;
import org.slf4j.LoggerFactory;

/** The invoices that webhooks have named without showing them. They wait in memory, since sync would find the same. */
public final class ChangedInvoices {
    private static final int MOST_WAITING = 10_000;

    private final Ledger ledger;
    private final Rereading rereading;
    private final Set<Notice> waiting = ConcurrentHashMap.newKeySet();

    private record Notice(Account account, String id) {}

    public ChangedInvoices(Ledger ledger, Deliveries deliveries, Clock clock) {
        this.ledger = ledger;
        this.rereading = new Rereading(ledger, deliveries, clock);
    }

    /** Passes over invoices that others have made, which would only use up the provider's quota. */
    public void add(Account account, String id) {
        if (waiting.size() < MOST_WAITING
                && ledger.payments().invoiceWithId(account.name(), id).isPresent()) {
            waiting.add(new Notice(account, id));
        }
    }

    public void read() {
        for (Notice notice : List.copyOf(waiting)) {
            waiting.remove(notice);
            String name = notice.account.name();
            rereading
                    .read(
                            notice.account,
                            Columns.DEFAULT_OPERATION,
                            ledger.payments().invoiceWithId(name, notice.id).stream()
                                    .toList())
                    .values()
                    .forEach(why -> LoggerFactory.getLogger(ChangedInvoices.class)
                            .warn(
                                    "{}: a webhook named the invoice {}, which is left to the next sync: {}",
                                    name,
                                    Words.quote(notice.id),
                                    why));
        }
    }
}
