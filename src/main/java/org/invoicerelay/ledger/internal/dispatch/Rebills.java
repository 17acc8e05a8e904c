package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Reason;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.support.Words;

/** Tells a voided invoice that merely stands in a cumulative export from one that a person is trying to bill again. */
public record Rebills(Tables db) {
    /**
     * What shows that nothing more is to be done about it; empty if nothing does.
     *
     * @param voiding the document that voided it, if it was one of ours
     */
    Optional<String> settlementOf(Entry voided, Optional<Entry> voiding) {
        if (!voided.identity().creates() || !voided.effect().bills()) {
            return Optional.empty();
        }
        Document document = db.documents.stored(voided.id()).orElseThrow().document();
        Instant since = voiding.map(one -> one.progress().sentAt())
                .or(() -> db.documents.get(voided.id(), DocumentTable.PAYMENT_SEEN_AT))
                .orElse(Instant.MAX);
        return db.receivables.laterBillsOfCustomer(voided).stream()
                .filter(later -> mayReplace(later.document(), document))
                .filter(later -> isNamedAfter(later.entry(), voided)
                        || (resembles(later.document(), document)
                                && (requireNonNullElse(later.entry().progress().sentAt(), Instant.EPOCH)
                                                .isAfter(since)
                                        || voiding.filter(one -> one.batchId()
                                                        == later.entry().batchId())
                                                .isPresent())))
                .findFirst()
                .map(later ->
                        "billed anew as " + Words.quote(later.entry().identity().reference()))
                .or(() -> db.identities.submissions(voided.identity()).stream()
                        .filter(copy -> copy.reason() == Reason.REVERSED
                                && db.history.endsWith(copy.id(), Event.Kind.DISMISSED))
                        .findFirst()
                        .map(copy -> "a person has dismissed an earlier copy"));
    }

    /** As INV-7B is after INV-7, and INV-70 is not. */
    private static boolean isNamedAfter(Entry later, Entry voided) {
        return later.identity()
                .reference()
                .matches("(?s)" + Pattern.quote(voided.identity().reference()) + "\\D.*");
    }

    /** An invoice that is dated four weeks or more apart is another month's. */
    private static boolean mayReplace(Document later, Document voided) {
        return voided.isForSameCustomer(later)
                && Stream.of("issue_date", "due_date")
                        .filter(date -> voided.has(date) && later.has(date))
                        .limit(1)
                        .allMatch(date -> Math.abs(ChronoUnit.DAYS.between(
                                        requireNonNull(voided.date(date)), requireNonNull(later.date(date))))
                                < 28);
    }

    /** With the same total or, for a named customer, the same description. */
    private static boolean resembles(Document later, Document voided) {
        return Objects.equals(later.total(), voided.total())
                || (voided.namesSameCustomer(later)
                        && voided.summary() != null
                        && voided.summary().equals(later.summary()));
    }
}
