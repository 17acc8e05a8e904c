package org.invoicerelay.monthend;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.jspecify.annotations.Nullable;

/** Submits a batch's withdrawn documents again. They are a new batch, and so pass every check that a new file does. */
public record Resubmission(Relay relay, Batch batch) {
    private static final String LEFT_OUT =
            "has been submitted again, corrected or erased, or has changed at its source (a changed row of a table is taken once its relay_status is cleared)";

    /** @param source the new batch's, unless the rows came from a table, to which results must go back */
    public Batch submit(String source, Admission.Terms terms) {
        Ledger ledger = relay.ledger();
        if (ledger.withdrawals().isOfGrownFile(batch)) {
            throw new Refusal("The file of " + batch.name()
                    + " grew after it was taken, so its last document may be cut short. Submit the whole file again.");
        }
        Set<Long> wanted = ledger.withdrawals().notSubmittedSince(batch);
        Optional<Map<Long, SourceItems.Item>> items =
                relay.withTableOf(batch, table -> table.withdrawnAndUnchanged(batch));
        items.ifPresent(unchanged -> wanted.retainAll(unchanged.keySet()));
        long withdrawn = ledger.batches().tally(batch.id()).count("withdrawn");
        if (wanted.isEmpty()) {
            throw new Refusal(batch.name()
                    + (withdrawn == 0
                            ? " has no withdrawn document."
                            : " has nothing to submit again: what was withdrawn " + LEFT_OUT + "."));
        }
        List<String> notes = withdrawn == wanted.size()
                ? List.of()
                : List.of(Words.count(withdrawn - wanted.size(), "withdrawn document") + " left out, since each "
                        + LEFT_OUT);
        Input rows = new Input.OfRows(
                new Rows(ledger.documents(), batch.id(), wanted, notes),
                batch.header(),
                "withdrawn from " + batch.fileName().replaceFirst("^withdrawn from ", ""),
                batch.readWith(),
                items.isEmpty());
        Offer.Selection selection = (read, sink) -> read.forEach(submission -> {
            Optional<Entry> earlier = ledger
                    .documents()
                    .withReference(submission.identity().reference())
                    .stream()
                    .filter(entry -> wanted.contains(entry.id()) && isOf(entry, submission))
                    .findFirst();
            sink.add(
                    checked(submission, earlier.orElse(null)),
                    earlier.flatMap(entry -> items.map(all -> all.get(entry.id())))
                            .orElse(null));
        });
        return relay.intake()
                .on(terms)
                .storeRows(items.isEmpty() ? source : batch.source(), rows, selection)
                .orElseThrow();
    }

    private static boolean isOf(Entry entry, Submission submission) {
        return entry.identity().operation().equals(submission.identity().operation())
                && entry.identity()
                        .account()
                        .replaceFirst(AccountMoves.EARLIER + ".*", "")
                        .equals(submission.identity().account());
    }

    /** Nobody looks at these rows again, so they must not be read in another way than with the rest of their file. */
    private static Submission checked(Submission now, @Nullable Entry earlier) {
        boolean same = earlier != null && Objects.equals(earlier.total(), now.total());
        return same || now.document() == null
                ? now
                : now.invalid(UserMessage.of(
                        "its rows no longer give the same account, reference and total; submit its file again ("
                                + now.identity().reference() + " was not sent)"));
    }

    /** Streams them, since a cancelled batch may have a million. */
    private record Rows(Documents documents, long batch, Set<Long> wanted, List<String> notes) implements Table {
        @Override
        public void read(Predicate<Row> reader) {
            boolean[] more = {true};
            documents.forEachResult(
                    batch,
                    result -> more[0] = more[0]
                            && (!wanted.contains(result.entry().id())
                                    || result.rows().stream()
                                            .allMatch(row -> reader.test(new Row(row.number(), row.cells())))));
        }

        @Override
        public Map<String, String> decisions() {
            return Map.of();
        }
    }
}
