package org.invoicerelay.payment;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.invoicerelay.delivery.Deliveries;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Readback;

/** Reads some delivered invoices at their provider again, and brings the ledger up to date with them. */
public record Rereading(Ledger ledger, Deliveries deliveries, Clock clock) {
    /** Gives, by document, why one could not be read. A provider that has no way to show an invoice is not asked. */
    public Map<Long, String> read(Account account, String operation, List<Entry> invoices) {
        Readback readback = Readback.of(account, operation).orElse(null);
        if (readback == null) {
            return Map.of();
        }
        Instant askedAt = clock.instant();
        Map<String, Remote> found;
        try {
            deliveries.objectionTo(account).ifPresent(objection -> {
                throw new Inquiry.Unanswered(objection.onPage());
            });
            found = readback.find(invoices.stream().map(Rereading::idOf).toList(), deliveries.inquiry(account.name()));
        } catch (Inquiry.Unanswered e) {
            return invoices.stream()
                    .collect(toMap(
                            Entry::id,
                            any -> "its provider could not be asked whether it is paid (" + e.getMessage()
                                    + "); try again later"));
        }
        ledger.payments().refresh(account.name(), operation, List.copyOf(found.values()), askedAt);
        return invoices.stream()
                .filter(invoice -> readback.provesAbsence() && !found.containsKey(idOf(invoice)))
                .collect(toMap(Entry::id, any -> "its provider no longer shows it"));
    }

    private static String idOf(Entry invoice) {
        return requireNonNullElse(invoice.receipt().providerId(), "");
    }
}
