package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * One submission of a document, as the ledger holds it.
 *
 * @param version grows with every change; a change made from a stale entry is refused
 * @param sameAs the delivered submission that a duplicate repeats
 * @param linkedIds the provider's ids of the objects it names, once they are known
 * @param attention for a dead letter or a conflict: open, corrected or dismissed
 */
public record Entry(
        long id,
        Identity identity,
        boolean holder,
        State state,
        int version,
        @Nullable Money total,
        @Nullable String customer,
        String message,
        @Nullable Long sameAs,
        Map<String, String> linkedIds,
        Progress progress,
        Receipt receipt,
        CallState calls,
        Dates dates,
        @Nullable String attention) {
    static final long PER_BATCH = 100_000_000;

    static final String COLUMNS = """
            d.id, d.account, d.operation, d.reference, d.holder, d.state, d.version, d.total_minor, d.currency, \
            d.customer, d.message, d.same_as, d.linked_ids, d.attempts, d.tries, d.sent_at, d.ended_at, d.unsure, \
            d.looks, d.needs_person, d.provider_id, d.provider_number, d.url, d.pdf_url, d.payment_status, \
            d.provider_status, d.paid_at, d.step_replies, d.issue_date, d.due_date, d.attention""";
    /** The index of the first column that a query adds after {@link #COLUMNS}. */
    static final int NEXT = 32;

    static final String SELECT = "SELECT " + COLUMNS + " FROM document d ";

    /** See the schema for what each of these counts. */
    public record Progress(
            int attempts,
            int tries,
            @Nullable Instant sentAt,
            @Nullable Instant endedAt,
            boolean unsure,
            int looks,
            boolean needsPerson) {}

    /** As yyyy-MM-dd. */
    public record Dates(@Nullable String issued, @Nullable String due) {}

    /** What the provider has said about it. */
    public record Receipt(
            @Nullable String providerId,
            @Nullable String providerNumber,
            @Nullable String url,
            @Nullable String pdfUrl,
            @Nullable String paymentStatus,
            @Nullable String providerStatus,
            @Nullable String paidAt) {

        public boolean isPaid() {
            return "paid".equals(paymentStatus);
        }

        public boolean isVoid() {
            return "cancelled".equals(paymentStatus);
        }
    }

    static Entry read(ResultSet row) throws SQLException {
        String currency = Sql.textOrNull(row, 9);
        return new Entry(
                row.getLong(1),
                new Identity(Sql.text(row, 2), Sql.text(row, 3), Sql.text(row, 4)),
                row.getInt(5) == 1,
                State.ofCode(Sql.text(row, 6)),
                row.getInt(7),
                currency == null ? null : Money.ofMinorUnits(row.getLong(8), currency),
                Sql.textOrNull(row, 10),
                Sql.text(row, 11),
                Sql.longOrNull(row, 12),
                ids(Sql.textOrNull(row, 13)),
                new Progress(
                        row.getInt(14),
                        row.getInt(15),
                        Sql.instant(row, 16),
                        Sql.instant(row, 17),
                        row.getInt(18) == 1,
                        row.getInt(19),
                        row.getInt(20) == 1),
                new Receipt(
                        Sql.textOrNull(row, 21),
                        Sql.textOrNull(row, 22),
                        Sql.textOrNull(row, 23),
                        Sql.textOrNull(row, 24),
                        Sql.textOrNull(row, 25),
                        Sql.textOrNull(row, 26),
                        Sql.textOrNull(row, 27)),
                CallState.fromStored(Sql.textOrNull(row, 28)),
                new Dates(Sql.textOrNull(row, 29), Sql.textOrNull(row, 30)),
                Sql.textOrNull(row, 31));
    }

    private static Map<String, String> ids(@Nullable String json) {
        return json == null
                ? Map.of()
                : Json.read(json)
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, id -> id.getValue().asText()));
    }

    public boolean needsAttention() {
        return Attention.OPEN.equals(attention);
    }

    public long batchId() {
        return batchOf(id);
    }

    public static long batchOf(long document) {
        return document / PER_BATCH;
    }

    /** Its place in its batch, from 1. */
    public int position() {
        return (int) (id % PER_BATCH);
    }

    /** Whether the provider may hold something of it already, so that it can never be called unsent. */
    boolean mayHaveActed() {
        return holder && (progress.unsure || calls.made() != null);
    }

    /** The result columns that can change. */
    public ObjectNode standing() {
        return Json.object()
                .put("status", state.status())
                .put("provider_id", receipt.providerId)
                .put("provider_number", receipt.providerNumber)
                .put("url", receipt.url)
                .put("attempts", progress.attempts)
                .put("message", message)
                .put("payment_status", receipt.paymentStatus)
                .put("paid_at", receipt.paidAt)
                .put("provider_status", receipt.providerStatus)
                .put("pdf_url", receipt.pdfUrl);
    }

    /** This entry as it stands once it is claimed for sending. */
    Entry claimed(Instant now, CallState prepared) {
        Progress next = new Progress(
                progress.attempts + 1, progress.tries, now, progress.endedAt, progress.unsure, progress.looks, false);
        return new Entry(
                id,
                identity,
                holder,
                State.SENDING,
                version + 1,
                total,
                customer,
                message,
                sameAs,
                linkedIds,
                next,
                receipt,
                prepared,
                dates,
                attention);
    }
}
