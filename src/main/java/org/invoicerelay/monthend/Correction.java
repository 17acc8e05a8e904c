package org.invoicerelay.monthend;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.Input;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.internal.Confirmation;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;

/** Edits to some of one batch's unsent documents, and what would be sent for them. Nothing is, until what was shown is confirmed. */
public final class Correction {
    private final Relay relay;
    private final Batch batch;
    private final List<String> added;
    private final List<String> header;
    private final Profile profile;
    private final Layout layout;
    private final List<Item> items;

    /**
     * @param rows with the edits
     * @param now what those rows are read as
     * @param problem empty if all of that is valid
     * @param ready whether it would be sent
     */
    public record Item(
            Entry entry,
            List<SourceRow> original,
            List<SourceRow> rows,
            List<Submission> now,
            UserMessage problem,
            boolean ready) {
        public List<Money> newTotals() {
            return Money.sums(now.stream().map(Submission::total));
        }

        public boolean isFaulty(long row, String column) {
            return now.stream()
                    .anyMatch(one ->
                            one.gaps().cells().getOrDefault(row, Set.of()).contains(column));
        }
    }

    /**
     * @param added columns that the file lacks
     * @param cells the new values, by {@link #field}
     * @param picked the documents to send even if nothing in them was edited
     */
    public record Edits(List<String> added, Map<String, String> cells, Set<Long> picked) {
        public static final Edits NONE = new Edits(List.of(), Map.of(), Set.of());
    }

    public Correction(Relay relay, Batch batch, List<Long> documents, Edits edits) {
        this.relay = relay;
        this.batch = batch;
        Layout own = relay.reader().layoutOf(batch.header(), batch.readWith());
        this.added = edits.added.stream()
                .distinct()
                .filter(column -> relay.catalogue().columns().containsKey(column) && !own.has(column))
                .toList();
        // A heading of the file's own may already have that name, and another meaning.
        this.header = Stream.concat(
                        batch.header().stream(),
                        added.stream()
                                .map(column -> batch.readWith().columns().isEmpty() ? column : column + " (added)"))
                .toList();
        ObjectNode yaml = batch.readWith().yaml();
        added.stream()
                .filter(column -> !batch.readWith().columns().isEmpty())
                .forEach(column -> yaml.withObjectProperty("columns").put(column, column + " (added)"));
        this.profile = new Profile(yaml);
        this.layout = relay.reader().layoutOf(header, profile);
        this.items = documents.stream().distinct().map(id -> item(id, edits)).toList();
    }

    public static String field(long row, int column) {
        return "r" + row + "c" + column;
    }

    private Item item(long id, Edits edits) {
        Entry entry = relay.ledger()
                .documents()
                .byId(id)
                .filter(found -> found.batchId() == batch.id() && found.state().isUnsent())
                .orElseThrow(
                        () -> new Refusal("Only a document that the provider surely does not have can be corrected."));
        List<SourceRow> original = relay.ledger().documents().rowsOf(id);
        List<SourceRow> rows =
                original.stream().map(row -> edited(row, edits.cells)).toList();
        List<Submission> now = new ArrayList<>();
        UserMessage problem;
        // By itself, so that a row without a reference cannot join the document above it.
        try (ReadBatch read = relay.reader().read(inputOf(rows, ""))) {
            read.forEach(now::add);
            problem = now.isEmpty()
                    ? UserMessage.of("Every cell is empty.")
                    : UserMessage.join(
                            "; ",
                            now.stream()
                                    .map(Submission::message)
                                    .filter(faults -> !faults.isEmpty())
                                    .toList());
        } catch (Refusal e) {
            problem = e.message();
        }
        // A fault may vanish merely because the rows are read alone or without their surplus cells, so that is not
        // enough.
        boolean wanted =
                !rows.equals(original.stream().map(row -> edited(row, Map.of())).toList())
                        || edits.picked.contains(id)
                        || entry.reason() == Reason.MISSING_VALUE;
        return new Item(entry, original, rows, now, problem, wanted && problem.isEmpty());
    }

    private SourceRow edited(SourceRow row, Map<String, String> cells) {
        return new SourceRow(
                row.number(),
                IntStream.range(0, header.size())
                        .mapToObj(i -> {
                            String old = i
                                            < Math.min(
                                                    row.cells().size(),
                                                    batch.header().size())
                                    ? row.cells().get(i)
                                    : "";
                            String typed = cells.getOrDefault(field(row.number(), i), old)
                                    .replace("\0", "");
                            // A browser sends every line break as CR LF.
                            return typed.replace("\r", "").equals(old.replace("\r", "")) ? old : typed;
                        })
                        .toList());
    }

    private Input inputOf(List<SourceRow> rows, String prefix) {
        return new Input.OfRows(
                Table.of(rows.stream()
                        .map(row -> new Row(row.number(), row.cells()))
                        .toList()),
                header,
                prefix + batch.fileName().replaceFirst("^correction of ", ""),
                profile,
                true);
    }

    public Batch batch() {
        return batch;
    }

    public List<String> added() {
        return added;
    }

    public Layout layout() {
        return layout;
    }

    public List<Item> items() {
        return items;
    }

    public List<Item> ready() {
        return items.stream().filter(Item::ready).toList();
    }

    /** The columns that faults name and the file lacks, less a named customer's details, which are asked for once. */
    public List<String> wantedColumns() {
        return items.stream()
                .flatMap(item -> item.now.stream())
                .map(Submission::gaps)
                .flatMap(gaps -> gaps.cells().values().stream()
                        .flatMap(Set::stream)
                        .filter(column ->
                                gaps.customer() == null || !gaps.lacking().contains(column)))
                .filter(column -> !layout.has(column) && !column.equals("total"))
                .distinct()
                .toList();
    }

    public List<Money> oldTotals() {
        return Money.sums(ready().stream().map(item -> item.entry.total()));
    }

    /** How many of the ready documents the old totals leave out, since no amount could be read from them. */
    public long withoutOldTotal() {
        return ready().stream()
                .filter(item -> item.entry.total() == null && !item.newTotals().isEmpty())
                .count();
    }

    public List<Money> newTotals() {
        return Money.sums(ready().stream().flatMap(item -> item.newTotals().stream()));
    }

    /** The ready documents as one batch. */
    public Input input() {
        return inputOf(ready().stream().flatMap(item -> item.rows.stream()).toList(), "correction of ");
    }

    /** Its {@link Confirmation} token. */
    public String seal() {
        return Confirmation.tokenOf(ready().stream()
                .map(item -> List.of(
                        item.entry.id(),
                        item.now.stream()
                                .map(one -> one.identity()
                                        + requireNonNull(one.document()).content())
                                .toList()))
                .toList());
    }

    /** The terms on which the ready documents are admitted, in a dry run and when they are sent. */
    public Admission.Terms terms(String actor, Role role) {
        return new Admission.Terms(
                actor, false, ready().stream().map(item -> item.entry.id()).toList(), role);
    }

    public Batch send(String seen, String source, String actor, Role role) {
        if (ready().isEmpty()) {
            throw new Refusal("Nothing is ready to be sent.");
        }
        Confirmation.require(seen, seal(), "sent");
        List<Submission> apart =
                ready().stream().flatMap(item -> item.now.stream()).toList();
        List<Submission> together = new ArrayList<>();
        try (ReadBatch read = relay.reader().read(input())) {
            read.forEach(together::add);
        }
        if (!contentsOf(together).equals(contentsOf(apart))) {
            throw new Refusal(
                    "Nothing was sent. Two of these now have one reference, or write numbers or dates in different ways.");
        }
        return relay.intake().on(terms(actor, role)).storeRows(source, input()).orElseThrow();
    }

    private static List<String> contentsOf(List<Submission> submissions) {
        return submissions.stream()
                .map(one -> one.document() == null ? "" : one.document().content())
                .sorted()
                .toList();
    }
}
