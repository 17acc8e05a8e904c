package org.invoicerelay.provider.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;

/**
 * A credit note's invoice, as the provider has just shown it.
 *
 * @param credited by anybody
 * @param countsUnusedCredit whether that includes credit which was beyond what was due
 */
public record ShownInvoice(
        Remote invoice,
        boolean isForSameCustomer,
        boolean isUnfinished,
        BigDecimal credited,
        boolean countsUnusedCredit) {
    /** Empty if no step has read the invoice. A step may add {@code credits}, each with an {@code invoice} and an {@code amount}. */
    public static Optional<ShownInvoice> in(JsonNode replies, RecordComparison comparison) {
        String id = comparison.ids().get(Link.TARGET + "_invoice");
        List<JsonNode> credits = replies.valueStream()
                .flatMap(reply -> reply.path("credits").valueStream())
                .filter(one -> one.path("invoice").asText().equals(id))
                .toList();
        return replies.valueStream()
                .map(fields -> new Remote(fields, MissingNode.getInstance()))
                .filter(reply ->
                        reply.id().equalsIgnoreCase(id) && (reply.total() != null || reply.paymentStatus() != null))
                .findFirst()
                .map(invoice -> new ShownInvoice(
                        invoice,
                        comparison.isForCustomer(invoice),
                        RecordComparison.isUnfinished(comparison.account(), Columns.DEFAULT_OPERATION, invoice),
                        Stream.concat(
                                        Stream.of(invoice.fields().path("amount_credited")),
                                        credits.stream().map(one -> one.path("amount")))
                                .map(Json::decimal)
                                .filter(Objects::nonNull)
                                .reduce(BigDecimal.ZERO, BigDecimal::add),
                        invoice.fields().path("counts_unused_credit").asBoolean()));
    }
}
