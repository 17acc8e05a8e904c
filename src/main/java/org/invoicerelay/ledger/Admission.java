package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.support.Backstage;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Stores a batch. It is written in short transactions, so that deliveries go on meanwhile, but none of it can be sent
 * or seen until the last one. What a crash leaves half-stored is removed.
 */
public final class Admission {
    private static final int CHUNK = 2000;
    private static final int CHUNK_ROWS = 10_000;
    private static final String INSERT = """
            INSERT INTO document (id, batch_id, account, operation, reference, holder, state, total_minor, currency, customer, subject, links, message, plain_reference, due_date, issue_date, attention)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""";

    private final Ledger ledger;
    private final ApprovalRules rules;

    /** @param origin see the schema; null if the source needs no protection from a crash */
    public record Heading(
            String source,
            @Nullable String origin,
            String fileName,
            List<String> header,
            String profile,
            List<String> notes,
            Terms terms,
            long skippedRows) {
        public Heading(
                String source,
                @Nullable String origin,
                String fileName,
                List<String> header,
                String profile,
                List<String> notes) {
            this(source, origin, fileName, header, profile, notes, Terms.NONE, 0);
        }
    }

    /**
     * What the person who submits a batch says about it.
     *
     * @param corrects the dead letters that it replaces, under whatever references
     */
    public record Terms(@Nullable String actor, boolean allowsLookAlikes, List<Long> corrects) {
        public static final Terms NONE = new Terms(null, false, List.of());
    }

    /** Takes a batch's documents in input order. */
    public interface Sink {
        void add(Submission submission, SourceItems.@Nullable Item item);
    }

    private record Pending(
            long id, Submission submission, @Nullable String content, String rows, SourceItems.@Nullable Item item) {}

    Admission(Ledger ledger, ApprovalRules rules) {
        this.rules = rules;
        this.ledger = ledger;
    }

    /** Empty if the producer gave no document. */
    public Optional<Batch> store(Heading heading, Consumer<Sink> producer) {
        String reader = "reader:" + UUID.randomUUID();
        try (Lock lock = ledger.tryLock(reader).orElseThrow()) {
            Writer writer = new Writer(heading, reader, lock);
            try (writer) {
                producer.accept(writer);
                return writer.finish();
            } catch (RuntimeException e) {
                writer.abandon(e);
                throw e;
            }
        }
    }

    /** Removes the batches whose readers have died. */
    public void discardAbandoned() {
        ledger.read(sql -> sql.list("SELECT reader FROM batch WHERE reader IS NOT NULL", row -> row.getString(1)))
                .forEach(reader -> ledger.exclusively(reader, () -> discard(reader)));
    }

    private void discard(String reader) {
        ledger.change(transaction -> {
            Sql sql = transaction.sql();
            for (long batch :
                    sql.list("DELETE FROM batch WHERE reader = ? RETURNING id", row -> row.getLong(1), reader)) {
                for (String table : List.of(
                        "document WHERE id",
                        "document_source WHERE id",
                        "source_item WHERE document_id",
                        "recall WHERE by_document")) {
                    sql.update(
                            "DELETE FROM " + table + " BETWEEN ? AND ?",
                            Batch.firstDocument(batch),
                            Batch.lastDocument(batch));
                }
                sql.update("DELETE FROM tally WHERE batch_id = ?", batch);
            }
        });
    }

    /** Such as {@code 20270131-42-october}: sorts by day, and holds nothing that a shell or Camel would interpret. */
    static String name(long id, String fileName, Instant now) {
        String stem = fileName.replaceFirst("\\.\\w{1,5}$", "")
                .replaceFirst("^\\d{8}-\\d+-", "")
                .replaceAll("[^A-Za-z0-9]+", "-");
        stem = stem.substring(0, Math.min(48, stem.length())).replaceAll("^-|-$", "");
        return DateTimeFormatter.BASIC_ISO_DATE.format(LocalDate.ofInstant(now, ZoneOffset.UTC)) + "-" + id + "-"
                + (stem.isEmpty() ? "batch" : stem);
    }

    private final class Writer implements Sink, AutoCloseable {
        private final Backstage backstage = new Backstage();
        private final Heading heading;
        private final String reader;
        private final Lock lock;
        private final List<Pending> chunk = new ArrayList<>();
        private final ApprovalRules.Weight weight = new ApprovalRules.Weight();
        private long batch;
        private long position;
        private int chunkRows;

        Writer(Heading heading, String reader, Lock lock) {
            this.heading = heading;
            this.reader = reader;
            this.lock = lock;
        }

        @Override
        public void add(Submission submission, SourceItems.@Nullable Item item) {
            if (batch == 0) {
                batch = ledger.write(transaction -> transaction
                        .sql()
                        .number(
                                "INSERT INTO batch (source, origin, file_name, header, profile, notes, skipped_rows, reader, created_at, actor, allows_look_alikes) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                                heading.source,
                                heading.origin,
                                heading.fileName,
                                Json.write(heading.header),
                                heading.profile,
                                Json.write(heading.notes),
                                heading.skippedRows,
                                reader,
                                transaction.now(),
                                heading.terms.actor,
                                heading.terms.allowsLookAlikes));
            }
            if (++position >= Entry.PER_BATCH) {
                throw new Refusal(heading.fileName + " has more documents than one batch can hold");
            }
            Document document = submission.document();
            chunk.add(new Pending(
                    Batch.firstDocument(batch) + position,
                    submission,
                    document == null ? null : document.content(),
                    SourceRow.toJson(submission.rows()),
                    item));
            chunkRows += submission.rows().size();
            weight.add(submission);
            if (chunk.size() >= CHUNK || chunkRows >= CHUNK_ROWS) {
                List<Pending> full = List.copyOf(chunk);
                backstage.hand(() -> ledger.change(transaction -> flush(transaction, full)));
                chunk.clear();
                chunkRows = 0;
            }
        }

        Optional<Batch> finish() {
            if (batch == 0) {
                return Optional.empty();
            }
            backstage.await();
            ledger.change(transaction -> {
                flush(transaction, chunk);
                String name = name(batch, heading.fileName, transaction.now());
                transaction
                        .sql()
                        .update(
                                "UPDATE batch SET reader = NULL, name = ?, approval_reason = ? WHERE id = ?",
                                name,
                                weight.objection(rules),
                                batch);
                transaction.act(
                        requireNonNullElse(heading.terms.actor, heading.source),
                        "submitted",
                        name + ": " + Words.count(position, "document") + weight.describe());
                Attention.closeThoseSubmittedAgainIn(transaction.sql(), batch);
                transaction.touch(batch);
                transaction.happenings().ofAdmitted(batch);
                heading.terms.corrects.forEach(
                        faulty -> Corrections.note(transaction, faulty, heading.terms.actor, name));
            });
            return ledger.batches().byId(batch);
        }

        void abandon(RuntimeException cause) {
            try {
                discard(reader);
            } catch (LedgerException e) {
                cause.addSuppressed(e);
            }
        }

        @Override
        public void close() {
            backstage.close();
        }

        private void flush(Transaction transaction, List<Pending> documents) {
            Sql sql = transaction.sql();
            lock.verify(sql);
            ledger.database().serialiseAdmission(sql);
            int[] inserted = sql.updateAll(
                    INSERT,
                    documents.stream()
                            .map(pending -> values(pending, firstState(pending), pending.content != null))
                            .toList());
            List<@Nullable Object[]> followers = new ArrayList<>();
            List<@Nullable Object[]> sources = new ArrayList<>();
            for (int i = 0; i < inserted.length; i++) {
                Pending pending = documents.get(i);
                // The unique index refused it: another submission holds this identity. The sequencer takes it from
                // here.
                State state = inserted[i] == 0 ? State.WAITING : firstState(pending);
                if (inserted[i] == 0) {
                    followers.add(values(pending, state, false));
                }
                Document document = pending.submission.document();
                sources.add(new @Nullable Object[] {
                    pending.id,
                    document == null ? null : document.receivedOn().toString(),
                    pending.content,
                    pending.rows
                });
                transaction.count(batch, pending.submission.identity(), state, pending.submission.total(), false, 1);
                transaction.reached(pending.submission.identity().account(), state);
                if (pending.item != null) {
                    SourceItems.insert(sql, pending.id, heading.source, pending.item);
                }
            }
            sql.updateAll(INSERT, followers);
            sql.updateAll("INSERT INTO document_source VALUES (?, ?, ?, ?)", sources);
            if (!documents.isEmpty()) {
                long first = documents.get(0).id;
                long last = documents.get(documents.size() - 1).id;
                Corrections.recallCorrectedBy(sql, first, last);
                LookAlikes.holdBackSuspects(transaction, first, last);
            }
        }

        private State firstState(Pending pending) {
            return pending.content == null
                    ? State.INVALID
                    : pending.submission.links().isEmpty() ? State.QUEUED : State.WAITING;
        }

        private @Nullable Object[] values(Pending pending, State state, boolean holder) {
            Submission submission = pending.submission;
            Identity identity = submission.identity();
            Money total = submission.total();
            Document document = submission.document();
            LocalDate due = document == null ? null : document.dueDate();
            return new @Nullable Object[] {
                pending.id,
                batch,
                identity.account(),
                identity.operation(),
                identity.reference(),
                holder ? 1 : null,
                state.code(),
                total == null ? null : total.minorUnits(),
                total == null ? null : total.currency(),
                submission.customer(),
                submission.subject(),
                submission.links().isEmpty() ? null : Json.write(submission.links()),
                submission.faults(),
                identity.plainReference(),
                due == null ? null : due.toString(),
                document == null ? null : document.issueDate().toString(),
                document == null ? Attention.OPEN : null
            };
        }
    }
}
