package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** The tables {@code document} and {@code document_source}. Every write to a document is here. */
public record DocumentTable(Sql sql) {
    private static final List<String> OF_ENTRY = new ArrayList<>();

    public static final Field<Long> ID = inEntry(Field.number("id"));
    public static final Field<String> ACCOUNT = inEntry(Field.text("account"));
    static final Field<String> OPERATION = inEntry(Field.text("operation"));
    static final Field<String> REFERENCE = inEntry(Field.text("reference"));
    public static final Field<Integer> HOLDER = inEntry(Field.integer("holder"));
    public static final Field<State> STATE = inEntry(Field.text("state").as(State::ofCode, State::code));
    static final Field<Integer> VERSION = inEntry(Field.integer("version"));
    public static final Field<Long> TOTAL = inEntry(Field.number("total_minor"));
    static final Field<Long> UNTAXED = inEntry(Field.number("untaxed_minor"));
    static final Field<String> CURRENCY = inEntry(Field.text("currency"));
    public static final Field<String> CUSTOMER = inEntry(Field.text("customer"));
    public static final MessageField MESSAGE =
            new MessageField(inEntry(Field.text("message")), inEntry(Field.text("message_codes")));
    public static final Field<Reason> REASON = inEntry(Field.coded("reason", Reason.class));
    public static final Field<Long> SAME_AS = inEntry(Field.number("same_as"));
    public static final Field<Map<String, String>> LINKED_IDS = inEntry(Field.textsByKey("linked_ids"));
    public static final Field<Integer> ATTEMPTS = inEntry(Field.integer("attempts"));
    public static final Field<Integer> TRIES = inEntry(Field.integer("tries"));
    public static final Field<Instant> SENT_AT = inEntry(Field.time("sent_at"));
    public static final Field<Instant> ENDED_AT = inEntry(Field.time("ended_at"));
    public static final Field<Boolean> UNSURE = inEntry(Field.flag("unsure"));
    public static final Field<Integer> LOOKS = inEntry(Field.integer("looks"));
    public static final Field<Boolean> NEEDS_PERSON = inEntry(Field.flag("needs_person"));
    static final Field<String> PROVIDER_ID = inEntry(Field.text("provider_id"));
    static final Field<String> PROVIDER_NUMBER = inEntry(Field.text("provider_number"));
    static final Field<String> URL = inEntry(Field.text("url"));
    static final Field<String> PDF_URL = inEntry(Field.text("pdf_url"));
    static final Field<PaymentStatus> PAYMENT_STATUS =
            inEntry(Field.text("payment_status").as(PaymentStatus::of, PaymentStatus::code));
    static final Field<String> PROVIDER_STATUS = inEntry(Field.text("provider_status"));
    static final Field<String> PAID_AT = inEntry(Field.text("paid_at"));
    public static final Field<String> STEP_REPLIES = inEntry(Field.text("step_replies"));
    static final Field<String> ISSUE_DATE = inEntry(Field.text("issue_date"));
    static final Field<String> DUE_DATE = inEntry(Field.text("due_date"));
    public static final Field<Attention.Status> ATTENTION = inEntry(Field.coded("attention", Attention.Status.class));

    static final Field<Effect> EFFECT = inEntry(Field.coded("effect", Effect.class));
    static final Field<BigDecimal> AMOUNT_PAID = inEntry(Field.decimal("amount_paid"));
    static final Field<BigDecimal> AMOUNT_CREDITED = inEntry(Field.decimal("amount_credited"));
    static final Field<BigDecimal> AMOUNT_DUE = inEntry(Field.decimal("amount_due"));

    public static final Field<Long> BATCH = Field.number("batch_id");
    static final Field<String> PLAIN_REFERENCE = Field.text("plain_reference");
    public static final Field<String> SUBJECT = Field.text("subject");
    public static final Field<List<Link>> LINKS =
            Field.text("links").as(json -> List.of(Json.read(json, Link[].class)), Json::write);
    public static final Field<Long> WAITS_FOR = Field.number("waits_for");
    public static final Field<Integer> WAITS_VERSION = Field.integer("waits_version");
    public static final Field<Instant> DUE_AT = Field.time("due_at");
    public static final Field<Long> ERRAND = Field.number("errand");
    public static final Field<Boolean> RESENT = Field.flag("resent");
    public static final Field<Boolean> UNCHECKED = Field.flag("unchecked");
    public static final Field<List<String>> SIGHTED_IDS = Field.texts("sighted_ids");
    public static final Field<String> NAMED_ID = Field.text("named_id");
    public static final Field<String> CAVEAT = Field.text("caveat");
    public static final Field<Long> RECOVERED_FROM = Field.number("recovered_from");
    public static final Field<Long> REPLACED_IN = Field.number("replaced_in");
    public static final Field<String> MISMATCH = Field.text("mismatch");
    public static final Field<Integer> RECEIPT_VERSION = Field.integer("receipt_version");
    public static final Field<Instant> PAYMENT_SEEN_AT = Field.time("payment_seen_at");
    public static final Field<JsonNode> NEWLY_PAID = Field.json("newly_paid");
    public static final Field<Receivables.Billing> BILLING = Field.coded("billing", Receivables.Billing.class);
    public static final Field<String> CUSTOMER_KEY = Field.text("customer_key");
    public static final Field<Long> DUE_MINOR = Field.number("due_minor");
    public static final Field<Boolean> UNCOUNTED = Field.flag("uncounted");

    public static final Field<Boolean> MISSED_APPROVAL = Field.flag("missed_approval");

    static final Field<String> RECEIVED_ON = Field.text("received_on");
    static final Field<String> CONTENT = Field.text("content");
    static final Field<String> SOURCE_ROWS = Field.text("source_rows");

    static final String SELECT_ENTRY = "SELECT " + Row.withNullMask("d.", OF_ENTRY);
    static final String ENTRIES = SELECT_ENTRY + " FROM document d WHERE ";
    static final String WITH_SOURCE = " FROM document d JOIN document_source s ON s.id = d.id ";
    static final String STORED = SELECT_ENTRY + ", s.content, s.received_on" + WITH_SOURCE + "WHERE ";

    /** A document with its content and rows as they are stored, so that no transaction has to wait for that work. */
    public record Addition(
            long id, Submission submission, @Nullable String content, String rows) {}

    private static <T> Field<T> inEntry(Field<T> field) {
        OF_ENTRY.add(field.name());
        return field;
    }

    static Entry entry(Row row) {
        return new Entry(
                row.get(ID),
                new Identity(row.get(ACCOUNT), row.get(OPERATION), row.get(REFERENCE)),
                row.find(HOLDER) != null,
                row.get(STATE),
                row.get(VERSION),
                row.find(TOTAL) == null ? null : row.money(TOTAL, CURRENCY),
                row.find(CUSTOMER),
                MESSAGE.get(row),
                row.find(REASON),
                row.find(SAME_AS),
                requireNonNullElse(row.find(LINKED_IDS), Map.of()),
                new Entry.Progress(
                        row.get(ATTEMPTS),
                        row.get(TRIES),
                        row.find(SENT_AT),
                        row.find(ENDED_AT),
                        row.get(UNSURE),
                        row.get(LOOKS),
                        row.get(NEEDS_PERSON)),
                new Entry.Receipt(
                        row.find(PROVIDER_ID),
                        row.find(PROVIDER_NUMBER),
                        row.find(URL),
                        row.find(PDF_URL),
                        row.find(PAYMENT_STATUS),
                        row.find(PROVIDER_STATUS),
                        row.find(PAID_AT),
                        row.find(AMOUNT_DUE) == null
                                ? null
                                : new Balance(row.get(AMOUNT_PAID), row.get(AMOUNT_CREDITED), row.get(AMOUNT_DUE))),
                CallState.fromStored(row.find(STEP_REPLIES)),
                new Entry.Dates(row.find(ISSUE_DATE), row.find(DUE_DATE)),
                row.find(ATTENTION),
                row.get(EFFECT),
                row.find(UNTAXED) != null);
    }

    public static List<Field.Value> valuesOf(Entry.Receipt receipt) {
        Balance balance = receipt.balance();
        return List.of(
                PROVIDER_ID.is(receipt.providerId()),
                PROVIDER_NUMBER.is(receipt.providerNumber()),
                URL.is(receipt.url()),
                PDF_URL.is(receipt.pdfUrl()),
                PAYMENT_STATUS.is(receipt.paymentStatus()),
                PROVIDER_STATUS.is(receipt.providerStatus()),
                PAID_AT.is(receipt.paidAt()),
                AMOUNT_PAID.is(balance == null ? null : balance.paid()),
                AMOUNT_CREDITED.is(balance == null ? null : balance.credited()),
                AMOUNT_DUE.is(balance == null ? null : balance.due()));
    }

    static Stored stored(Row row) {
        return new Stored(entry(row), row.get(CONTENT), row.get(RECEIVED_ON));
    }

    public Optional<Entry> byId(long id) {
        return sql.first(ENTRIES + "d.id = ?", DocumentTable::entry, id);
    }

    /** Empty also for a document that was invalid as it came. */
    public Optional<Stored> stored(long id) {
        return sql.first(STORED + "d.id = ? AND s.content IS NOT NULL", DocumentTable::stored, id);
    }

    /** One fact that an entry does not carry. */
    public <T> Optional<T> get(long id, Field<T> field) {
        return sql.value(field, "SELECT " + field.name() + " FROM document WHERE id = ?", id);
    }

    public List<SourceRow> rowsOf(long id) {
        return sql.value(SOURCE_ROWS, "SELECT source_rows FROM document_source WHERE id = ?", id)
                .map(SourceRow::fromJson)
                .orElse(List.of());
    }

    /**
     * Gives for each whether it was inserted. The unique index refuses a second holder of an identity.
     *
     * @param additions with unused ids, in ascending order
     */
    public boolean[] insert(List<Addition> additions, Function<Addition, State> state, boolean asHolders) {
        int count = sql.insertAll(
                "document",
                "ON CONFLICT DO NOTHING",
                additions.stream()
                        .map(one -> row(one, state.apply(one), asHolders))
                        .toList());
        boolean all = count == additions.size();
        Set<Long> present = all ? Set.of() : idsPresent(additions);
        boolean[] inserted = new boolean[additions.size()];
        List<Field.Value[]> sources = new ArrayList<>();
        for (int i = 0; i < inserted.length; i++) {
            Addition one = additions.get(i);
            Document document = one.submission.document();
            inserted[i] = all || present.contains(one.id);
            if (inserted[i]) {
                String day = document == null ? null : document.receivedOn().toString();
                sources.add(new Field.Value[] {
                    ID.is(one.id), RECEIVED_ON.is(day), CONTENT.is(one.content), SOURCE_ROWS.is(one.rows)
                });
            }
        }
        sql.insertAll("document_source", "", sources);
        return inserted;
    }

    private Set<Long> idsPresent(List<Addition> ascending) {
        return Set.copyOf(sql.values(
                ID,
                "SELECT id FROM document WHERE id BETWEEN ? AND ?",
                ascending.get(0).id,
                ascending.get(ascending.size() - 1).id));
    }

    private static Field.Value[] row(Addition addition, State state, boolean asHolder) {
        Submission submission = addition.submission;
        Identity identity = submission.identity();
        Money total = submission.total();
        Document document = submission.document();
        // A credit note is never overdue.
        LocalDate due = document == null || submission.effect() == Effect.CREDIT ? null : document.dueDate();
        Reason reason = Reason.ofFaults(submission.message());
        Attention.Status fault = reason == Reason.NOT_OWED ? Attention.Status.NOT_OWED : Attention.Status.OPEN;
        return new Field.Value[] {
            ID.is(addition.id),
            BATCH.is(Entry.batchOf(addition.id)),
            ACCOUNT.is(identity.account()),
            OPERATION.is(identity.operation()),
            REFERENCE.is(identity.reference()),
            PLAIN_REFERENCE.is(identity.plainReference()),
            HOLDER.is(asHolder && document != null ? 1 : null),
            STATE.is(state),
            EFFECT.is(submission.effect()),
            TOTAL.is(total == null ? null : total.minorUnits()),
            UNTAXED.is(
                    total != null && document != null && Coding.isTaxedByProvider(document)
                            ? total.minorUnits()
                            : null),
            CURRENCY.is(total == null ? null : total.currency()),
            CUSTOMER.is(submission.customer()),
            SUBJECT.is(submission.subject()),
            LINKS.is(submission.links().isEmpty() ? null : submission.links()),
            MESSAGE.text().is(submission.message().text()),
            MESSAGE.codes().is(submission.message().codes()),
            REASON.is(reason),
            DUE_DATE.is(due == null ? null : due.toString()),
            ISSUE_DATE.is(document == null ? null : document.issueDate().toString()),
            ATTENTION.is(document == null ? fault : null)
        };
    }

    /** Checks the version and raises it. False if the document has changed since it was read. */
    public boolean update(Entry entry, Collection<Field.Value> values) {
        List<Field.Value> all = new ArrayList<>(values);
        all.add(VERSION.is(entry.version() + 1));
        return sql.set("document", all, "id = ? AND version = ?", entry.id(), entry.version()) == 1;
    }

    /** Checks the version but keeps it, for a transaction that goes on to update the same entry. */
    public boolean annotate(Entry entry, Field.Value value) {
        return sql.set("document", List.of(value), "id = ? AND version = ?", entry.id(), entry.version()) == 1;
    }

    /** Sets a column that results do not show, in every document that has these values. */
    public void updateAll(Field.Value value, Field.Value... where) {
        updateWhere(value, Sql.names(List.of(where), " = ?", " AND "), (Object[]) where);
    }

    /**
     * Raises the versions if entries carry this column, since those that were read before are then stale. For any other
     * column that would only make a look-up or a payment that is under way lose its change.
     */
    void updateWhere(Field.Value value, String condition, Object... arguments) {
        if (!OF_ENTRY.contains(value.column())) {
            sql.set("document", List.of(value), condition, arguments);
            return;
        }
        String update = "UPDATE document SET version = version + 1, " + value.column() + " = ? WHERE " + condition
                + " RETURNING id, version";
        Map<Long, Integer> versions = new HashMap<>();
        sql.each(update, row -> versions.put(row.get(ID), row.get(VERSION)), Sql.concat(List.of(value), arguments));
        new SourceItemTable(sql).skipVersions(versions);
    }

    /** For a document of a batch that has been approved. */
    public boolean wasCoveredByApproval(long id) {
        return stored(id).isPresent() && !get(id, MISSED_APPROVAL).orElse(false);
    }

    /** Marks the documents that a batch's approval leaves out, since its notice has only the pending ones. */
    public void markMissedApproval(long batch) {
        updateWhere(MISSED_APPROVAL.is(false), "batch_id = ? AND missed_approval = 1 AND " + Where.PENDING, batch);
        updateWhere(
                MISSED_APPROVAL.is(true),
                "batch_id = ? AND (" + Where.stateIn(State.WITHDRAWN, State.INVALID, State.FAILED, State.ECHO) + " OR ("
                        + Where.stateIn(State.CONFLICT)
                        + " AND uncounted = 0)) AND (SELECT content FROM document_source WHERE id = document.id) IS NOT NULL",
                batch);
    }

    public void replaceContent(long id, String content) {
        sql.set("document_source", List.of(CONTENT.is(content)), "id = ?", id);
    }

    /** Replaces the content with what the function leaves of it, and empties the rows. */
    public void eraseSource(long id, UnaryOperator<String> erase) {
        Optional<String> content = sql.value(CONTENT, "SELECT content FROM document_source WHERE id = ?", id);
        List<SourceRow> rows = rowsOf(id).stream()
                .map(row -> new SourceRow(row.number(), List.of()))
                .toList();
        sql.set(
                "document_source",
                List.of(CONTENT.is(content.map(erase).orElse(null)), SOURCE_ROWS.is(SourceRow.toJson(rows))),
                "id = ?",
                id);
    }
}
