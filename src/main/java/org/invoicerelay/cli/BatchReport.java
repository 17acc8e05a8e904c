package org.invoicerelay.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Mismatches;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.results.Publisher;
import org.invoicerelay.support.Words;

/** Tells a person how a batch stands: counts, sums, what was not delivered and why, and where its files are. */
record BatchReport(Relay relay, Terminal terminal) {
    private static final int SHOWN = 10;
    private static final int MOST_REPLACED = 100_000;

    Tally print(long id) {
        Batch batch = relay.ledger().batches().byId(id).orElseThrow();
        Tally tally = relay.ledger().batches().tally(id);
        terminal.print(batch.name() + " (" + batch.fileName() + "): " + tally.describe()
                + (batch.awaitsApproval() && tally.pending() > 0 ? ", waiting for approval" : ""));
        relay.approvalNoticeOf(batch)
                .ifPresent(notice -> notice.changes().forEach(change -> terminal.print("  " + change.oneLine())));
        if (tally.count("delivered") > 0 && !delivered(tally).isEmpty()) {
            terminal.print("  delivered: " + delivered(tally));
        }
        tally.creditCurrencies().stream()
                .map(currency -> tally.credit(currency, "delivered"))
                .filter(sum -> sum.amount().signum() != 0)
                .forEach(sum -> terminal.print("  credited: " + sum.display()));
        relay.ledger().attention().voidsOfPaid(Integer.MAX_VALUE).stream()
                .filter(one -> one.batchId() == id)
                .limit(SHOWN)
                .forEach(one -> terminal.print(
                        "  needs attention: " + Words.oneLine(one.identity().reference()) + ": " + one.message()));
        List<Entry> replaced = relay.ledger().attention().doubtfulReplacementsBy(id, MOST_REPLACED);
        replaced.stream()
                .limit(SHOWN)
                .forEach(one -> terminal.print("  needs attention: the earlier "
                        + Words.quote(one.identity().reference()) + " for "
                        + requireNonNull(one.total()).display() + " was " + one.message()));
        if (replaced.size() > SHOWN) {
            terminal.print("  needs attention: and " + (replaced.size() - SHOWN) + " more that were replaced");
        }
        List<List<String>> problems = problems(id);
        terminal.printTable("  ", problems);
        long more = tally.documents()
                - tally.pending()
                - tally.count("delivered")
                - tally.count("duplicate")
                - problems.size();
        if (more > 0) {
            terminal.print("  and " + more + " more");
        }
        long mismatches = relay.ledger().mismatches().countIn(id);
        if (mismatches > 0) {
            terminal.print("  " + Words.count(mismatches, "document")
                    + " delivered with another total or currency than ours:");
            terminal.printTable("  ", rowsOf(relay.ledger().mismatches().in(id, SHOWN)));
        }
        Publisher files = relay.publisher();
        if (Files.exists(files.folderOf(batch))) {
            terminal.print("  results: " + files.folderOf(batch));
        }
        if (Files.exists(files.deadLettersOf(batch))) {
            terminal.print("  to correct and send again: " + files.deadLettersOf(batch));
        }
        return tally;
    }

    /** A line for each batch that nobody is sending, with how to go on. */
    static List<String> idleBatches(Relay relay) {
        return relay.ledger().attendance().idleBatches().stream()
                .map(batch -> batch.awaitsApproval()
                        ? batch.name() + " waits for approval: "
                                + relay.approvalNoticeOf(batch).orElseThrow().describe()
                                + ". To send it: approve " + batch.name() + ". To withdraw it: cancel "
                                + batch.name() + "."
                        : batch.name()
                                + (batch.stoppedBy() == null
                                        ? " is unfinished"
                                        : " was stopped by " + batch.stoppedBy())
                                + ", with "
                                + Words.count(
                                        relay.ledger()
                                                .batches()
                                                .tally(batch.id())
                                                .pending(),
                                        "pending document")
                                + ". To send them: resume " + batch.name()
                                + ". To withdraw them: cancel " + batch.name() + ".")
                .toList();
    }

    private static List<List<String>> rowsOf(List<Mismatches.Mismatch> mismatches) {
        return mismatches.stream()
                .map(one -> List.of(
                        one.entry().identity().account(),
                        Words.shorten(one.entry().identity().reference(), 40),
                        one.words()))
                .toList();
    }

    static String delivered(Tally tally) {
        return tally.currencies().stream()
                .map(currency -> tally.sum(currency, "delivered"))
                .filter(sum -> sum.amount().signum() != 0)
                .map(Money::display)
                .collect(joining(", "));
    }

    /** The first few documents that were not delivered. */
    List<List<String>> problems(long batch) {
        Tally tally = relay.ledger().batches().tally(batch);
        return Stream.of("in_doubt", "conflict", "invalid", "rejected", "failed", "withdrawn")
                .filter(status -> tally.count(status) > 0)
                .flatMap(status ->
                        relay.ledger().documents().search(new Documents.Search(batch, status, "", 0, SHOWN)).stream())
                .limit(SHOWN)
                .map(entry -> List.of(
                        entry.state().status(),
                        entry.identity().account(),
                        Words.shorten(entry.identity().reference(), 40),
                        Words.shorten(entry.message().text(), 400)))
                .toList();
    }
}
