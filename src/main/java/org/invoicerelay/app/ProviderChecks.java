package org.invoicerelay.app;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Remote;
import org.invoicerelay.intake.Refill;
import org.invoicerelay.ledger.Sequencer;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.internal.RecordComparison;

/** What the ledger's sequencer asks of the providers' own rules. */
record ProviderChecks(Accounts accounts, Refill refill) implements Sequencer.Objections {
    @Override
    public Optional<String> of(Document document, String column, Identity linked, JsonNode reply) {
        return accounts.find(linked.account())
                .flatMap(account -> account.processor()
                        .objection(
                                document,
                                column,
                                account.mapping().read(account.mapping().operation(linked.operation()), reply)));
    }

    @Override
    public Document refill(Document document, KeptDetails details) {
        return refill.with(document, details);
    }

    @Override
    public boolean isForCustomer(Document document, Remote object) {
        return accounts.find(document.identity().account())
                .map(account -> new RecordComparison(account, document, Map.of()).isForCustomer(object))
                .orElse(true);
    }
}
