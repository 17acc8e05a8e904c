package org.invoicerelay.source;

import static java.util.stream.Collectors.toMap;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the ledger true to a table that people go on editing. A row that changes, goes or turns into a draft recalls
 * its document; one that changes after its document was sent is taken again, and so becomes a conflict.
 */
final class RowWatch {
    private static final int PAGE = 500;
    private static final int AUDITED_EACH_POLL = 100;

    private final String source;

    private final SourceItems items;
    private final SqlReader reader;
    private long auditedDownTo = Long.MAX_VALUE;
    private long recoveredUpTo;

    RowWatch(String source, SourceServices services, SqlReader reader) {
        this.source = source;

        this.items = services.ledger().sourceItems(source);
        this.reader = reader;
    }

    void poll() throws SQLException {
        List<Long> unfinished = items.unfinishedBatches();
        Set<Long> stillAsked = new HashSet<>();
        reader.offer(List.of(), (batch, sink) -> {
            SqlRows rows = new SqlRows(batch.layout());
            boolean canBeCleared = rows.showsStatus() && reader.statements().update() != null;
            admit(batch, sink, rows::isReady, taken -> {
                if (unfinished.contains(Entry.batchOf(taken.document()))) {
                    stillAsked.add(taken.document());
                }
                return taken.answered() && canBeCleared;
            });
        });
        for (long batch : unfinished) {
            review(batch, false, stillAsked);
        }
        if (reader.canReadAgain()) {
            takeRowsOfRecovered();
            // A fixed number at each poll, newest first and then round again, so that a poll costs the same for ever.
            List<SourceItems.Due> audited = items.latestUpTo(auditedDownTo, AUDITED_EACH_POLL);
            compare(audited, true);
            auditedDownTo = audited.size() < AUDITED_EACH_POLL
                    ? Long.MAX_VALUE
                    : audited.get(audited.size() - 1).entry().id() - 1;
        }
    }

    /** Rows that got their status from a ledger that was lost are taken as duplicates, through which they learn of payments again. */
    private void takeRowsOfRecovered() throws SQLException {
        for (List<Entry> page = items.recovered(recoveredUpTo, PAGE);
                !page.isEmpty();
                page = items.recovered(recoveredUpTo, PAGE)) {
            Map<Identity, Long> recovered = page.stream().collect(toMap(Entry::identity, Entry::id));
            reader.offer(
                    page.stream()
                            .map(entry -> entry.identity().reference())
                            .distinct()
                            .toList(),
                    (batch, sink) -> {
                        SqlRows rows = new SqlRows(batch.layout());
                        batch.forEach(submission -> {
                            SourceItems.Item item = rows.itemOf(submission);
                            long lastTaken = items.latest(item.key())
                                    .map(SourceItems.Taken::document)
                                    .orElse(0L);
                            if (lastTaken < recovered.getOrDefault(submission.identity(), 0L)
                                    && !rows.isDraft(submission)) {
                                sink.add(submission, item);
                            }
                        });
                    });
            recoveredUpTo = page.get(page.size() - 1).id();
        }
    }

    /** Before a person has some of a batch sent: recalls what the source no longer asks for, and takes nothing new. */
    void review(long batch) throws SQLException {
        Set<Long> stillAsked = new HashSet<>();
        Map<Long, String> changed = new HashMap<>();
        if (!reader.canReadAgain()) {
            try (ReadBatch read = reader.readNew()) {
                SqlRows rows = new SqlRows(read.layout());
                read.forEach(submission -> {
                    SourceItems.Item item = rows.itemOf(submission);
                    items.latest(item.key())
                            .filter(taken -> Entry.batchOf(taken.document()) == batch)
                            .ifPresent(taken -> {
                                if (!rows.isDraft(submission) && taken.digest().equals(item.digest())) {
                                    stillAsked.add(taken.document());
                                } else {
                                    changed.put(taken.document(), "its rows in " + source + " were changed");
                                }
                            });
                });
            }
        }
        items.recall(changed);
        review(batch, true, stillAsked);
    }

    private void review(long batch, boolean byPerson, Set<Long> stillAsked) throws SQLException {
        List<SourceItems.Due> page = items.sendable(batch, byPerson, 0, PAGE);
        while (!page.isEmpty()) {
            List<SourceItems.Due> unseen = page.stream()
                    .filter(one -> !stillAsked.contains(one.entry().id()))
                    .toList();
            if (reader.canReadAgain()) {
                compare(unseen, false);
            } else {
                // A select may well leave out the rows that have a status.
                items.recall(unseen.stream()
                        .filter(one -> !one.written())
                        .collect(Collectors.toMap(
                                one -> one.entry().id(),
                                one -> "its rows are no longer among those that " + source + " gives")));
            }
            page = items.sendable(
                    batch, byPerson, page.get(page.size() - 1).entry().id(), PAGE);
        }
    }

    /** Reads some documents' rows again, and says whether they all still stand. */
    boolean compare(List<SourceItems.Due> taken, boolean takeChanges) throws SQLException {
        List<String> references = referencesOf(taken);
        if (references.isEmpty() || !reader.canReadAgain()) {
            return true;
        }
        Map<String, SourceItems.Due> unmatched = new HashMap<>();
        taken.stream()
                .filter(one -> !one.entry().identity().reference().isEmpty())
                .forEach(one -> unmatched.put(one.item().key(), one));
        Map<Long, String> recalled = new HashMap<>();
        Set<Identity> takenAgain = new HashSet<>();
        BiConsumer<SourceItems.Due, String> recall = (one, what) -> {
            if (one.entry().state().mayYetBeSent() && !one.item().digest().isEmpty()) {
                recalled.put(one.entry().id(), "its rows in " + source + " were " + what);
            }
        };
        Consumer<ReadBatch> comparison = batch -> {
            SqlRows rows = new SqlRows(batch.layout());
            batch.forEach(now -> {
                SourceItems.Item item = rows.itemOf(now);
                SourceItems.Due then = unmatched.remove(item.key());
                if (then != null && !isUnchanged(then, item, now.document())) {
                    recall.accept(then, "changed");
                    State state = then.entry().state();
                    if (rows.isReady(now) || state == State.DELIVERED || state == State.DUPLICATE) {
                        takenAgain.add(now.identity());
                    }
                } else if (then != null && rows.isDraft(now)) {
                    recall.accept(then, "set to draft");
                }
            });
            unmatched.values().forEach(gone -> recall.accept(gone, "deleted"));
            items.recall(recalled);
        };
        if (takeChanges) {
            reader.offer(references, (batch, sink) -> {
                comparison.accept(batch);
                if (!takenAgain.isEmpty()) {
                    admit(batch, sink, now -> takenAgain.contains(now.identity()), unchanged -> false);
                }
            });
        } else {
            try (ReadBatch batch = reader.read(references)) {
                comparison.accept(batch);
            }
        }
        return recalled.isEmpty() && takenAgain.isEmpty();
    }

    private static List<String> referencesOf(List<SourceItems.Due> taken) {
        return taken.stream()
                .flatMap(one -> Json.read(one.item().rowKeys()).valueStream())
                .map(key -> Json.text(key.path("reference")))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** By document, the rows of a batch's withdrawn documents that the source still has as they were taken. */
    Map<Long, SourceItems.Item> withdrawnAndUnchanged(long batch) throws SQLException {
        Map<Long, SourceItems.Item> unchanged = new HashMap<>();
        int size = reader.canReadAgain() ? PAGE : Integer.MAX_VALUE;
        for (List<SourceItems.Due> page = items.withdrawn(batch, 0, size);
                !page.isEmpty();
                page = items.withdrawn(batch, page.get(page.size() - 1).entry().id(), size)) {
            Map<String, SourceItems.Due> unseen = new HashMap<>();
            page.forEach(one -> unseen.put(one.item().key(), one));
            Consumer<SourceItems.Due> keep = one -> unchanged.put(
                    one.entry().id(),
                    new SourceItems.Item(
                            one.item().key(), one.item().digest(), one.item().rowKeys(), one.written()));
            try (ReadBatch read = reader.read(reader.canReadAgain() ? referencesOf(page) : List.of())) {
                SqlRows rows = new SqlRows(read.layout());
                read.forEach(now -> {
                    SourceItems.Item item = rows.itemOf(now);
                    Optional.ofNullable(unseen.remove(item.key()))
                            .filter(then -> !rows.isDraft(now) && isUnchanged(then, item, now.document()))
                            .ifPresent(keep);
                });
            }
            // A select may well leave out the rows that have a status.
            unseen.values().stream()
                    .filter(one -> one.written() && !reader.canReadAgain())
                    .forEach(keep);
        }
        return unchanged;
    }

    /** A new column changes every digest, but no bill. */
    private static boolean isUnchanged(SourceItems.Due then, SourceItems.Item now, @Nullable Document document) {
        String content = then.content();
        return now.digest().equals(then.item().digest())
                || (content != null
                        && document != null
                        && Document.differences(content, document.content()).isEmpty());
    }

    /** @param again asked of rows that are as they were last taken */
    private void admit(
            ReadBatch batch, Admission.Sink sink, Predicate<Submission> wanted, Predicate<SourceItems.Taken> again) {
        SqlRows rows = new SqlRows(batch.layout());
        batch.forEach(submission -> {
            if (wanted.test(submission)) {
                SourceItems.Item item = rows.itemOf(submission);
                if (items.latest(item.key())
                        .map(taken -> !taken.digest().equals(item.digest()) || again.test(taken))
                        .orElse(true)) {
                    sink.add(submission, item);
                }
            }
        });
    }
}
