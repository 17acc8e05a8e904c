package org.invoicerelay.app;

import java.util.Optional;
import org.invoicerelay.books.internal.KeptLists;
import org.invoicerelay.delivery.Deliveries;
import org.invoicerelay.intake.internal.LookUps;
import org.invoicerelay.intake.internal.UncodedDocuments;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.provider.internal.CodeListReader;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** What reading a file asks of the ledger and, when the file is being sent, of the providers. */
record LedgerLookUps(Relay relay, @Nullable Deliveries deliveries) implements LookUps {
    @Override
    public Optional<CodeList> kept(Account account, String column) {
        return ledger().flatMap(ledger -> new KeptLists(ledger, relay.clock()).of(account, column));
    }

    @Override
    public Optional<CodeList> fetch(Account account, String column) {
        if (deliveries == null) {
            return Optional.empty();
        } else if (deliveries.channels().stream()
                .noneMatch(channel -> channel.account().name().equals(account.name()))) {
            throw new Inquiry.Unanswered("the account is not running");
        }
        deliveries.objectionTo(account).ifPresent(objection -> {
            throw new Inquiry.Unanswered(objection.text());
        });
        return Optional.of(new KeptLists(relay.ledger(), relay.clock())
                .fetch(account, column, new CodeListReader(account, deliveries.inquiry(account.name()))));
    }

    @Override
    public Optional<UncodedDocuments> uncoded() {
        return ledger().map(Ledger::documents).flatMap(documents -> {
            long lastBatch = documents.lastUncodedBatch();
            return lastBatch == 0
                    ? Optional.empty()
                    : Optional.of(identity -> documents
                            .holderOf(identity)
                            .filter(holder -> holder.entry().batchId() <= lastBatch
                                    && holder.entry().isAtProvider()
                                    && !holder.entry().receipt().isVoid()
                                    && !holder.entry().receipt().isMissing())
                            .map(holder -> new UncodedDocuments.Delivered(
                                    holder.isOutline() ? null : holder.document(),
                                    () -> documents.rowsOf(holder.entry().id()),
                                    copy -> holder.differences(copy.content()).isEmpty())));
        });
    }

    /** A file can be checked on a machine that cannot reach the ledger. */
    private Optional<Ledger> ledger() {
        try {
            return relay.hasLedger() ? Optional.of(relay.ledger()) : Optional.empty();
        } catch (Refusal unusable) {
            return Optional.empty();
        }
    }
}
