package org.invoicerelay.results;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Backstage;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Writes a batch's result files in one pass over the ledger. Each appears whole, and the summary last. */
public final class ResultFiles {
    public static final String RESULTS = "results.csv";
    public static final String RECEIPTS = "receipts.jsonl";
    public static final String SUMMARY = "summary.json";

    private static final int ROWS_IN_A_LOT = 500;

    private final Ledger ledger;
    private final Batch batch;

    public ResultFiles(Ledger ledger, Batch batch) {
        this.ledger = ledger;
        this.batch = batch;
    }

    /** The summary is written only if nothing is pending, so its presence means that the batch has ended. */
    public Tally write(Path folder, Path deadLetterFile) throws IOException {
        Tally tally = new Tally();
        long[] rows = {0};
        try (AtomicFile results = new AtomicFile(folder.resolve(RESULTS));
                AtomicFile receipts = new AtomicFile(folder.resolve(RECEIPTS));
                AtomicFile deadLetters = new AtomicFile(deadLetterFile);
                JsonGenerator receiptLines = Json.MAPPER
                        .createGenerator(receipts.writer())
                        .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                        .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM)
                        .setRootValueSeparator(null)) {
            SheetWriter resultSheet = new SheetWriter(results.writer(), true);
            resultSheet.write(ResultRow.COLUMNS);
            DeadLetterSheet deadLetterSheet =
                    new DeadLetterSheet(deadLetters.writer(), batch.header(), batch.readWith());
            whileReading(result -> {
                State state = result.entry().state();
                ObjectNode fields = ResultRow.of(result.entry(), result.rows());
                resultSheet.write(SheetWriter.cells(fields, ResultRow.COLUMNS));
                if (state == State.DELIVERED || state == State.DUPLICATE) {
                    writeReceipt(receiptLines, fields, result.reply());
                } else if (state.isDeadLetter()) {
                    deadLetterSheet.add(result);
                }
                tally.add(state, 1, result.entry().total());
                rows[0] += result.rows().size();
            });
            receiptLines.flush();
            results.commit();
            receipts.commit();
            if (tally.deadLetters() > 0) {
                deadLetters.commit();
            } else {
                Files.deleteIfExists(deadLetterFile);
            }
        }
        if (tally.pending() == 0) {
            AtomicFile.write(
                    folder.resolve(SUMMARY),
                    Json.pretty(ResultRow.summary(ledger, batch, tally).put("rows", rows[0])) + "\n");
        } else {
            Files.deleteIfExists(folder.resolve(SUMMARY));
        }
        return tally;
    }

    /** Writes one lot of results on a second thread while the next is read. */
    private void whileReading(Consumer<Documents.Result> write) {
        List<Documents.Result> lot = new ArrayList<>();
        int[] rows = {0};
        try (Backstage backstage = new Backstage()) {
            ledger.documents().forEachResult(batch.id(), result -> {
                lot.add(result);
                rows[0] += result.rows().size();
                if (rows[0] >= ROWS_IN_A_LOT) {
                    List<Documents.Result> full = List.copyOf(lot);
                    backstage.hand(() -> full.forEach(write));
                    lot.clear();
                    rows[0] = 0;
                }
            });
            backstage.await();
        }
        lot.forEach(write);
    }

    private static void writeReceipt(JsonGenerator lines, ObjectNode fields, @Nullable String reply) {
        try {
            // A delivery's reply is JSON or blank, and in JSON a line break is only ever white space.
            if (reply == null || reply.isBlank()) {
                fields.putNull("reply");
            } else {
                fields.putRawValue(
                        "reply", new RawValue(reply.replace('\n', ' ').replace('\r', ' ')));
            }
            lines.writeTree(fields);
            lines.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void streamResults(Writer out) {
        SheetWriter sheet = new SheetWriter(out, true);
        sheet.write(ResultRow.COLUMNS);
        ledger.documents()
                .forEachResult(
                        batch.id(),
                        result -> sheet.write(
                                SheetWriter.cells(ResultRow.of(result.entry(), result.rows()), ResultRow.COLUMNS)));
    }

    public void streamDeadLetters(Writer out) {
        DeadLetterSheet sheet = new DeadLetterSheet(out, batch.header(), batch.readWith());
        ledger.documents().forEachResult(batch.id(), result -> {
            if (result.entry().state().isDeadLetter()) {
                sheet.add(result);
            }
        });
    }
}
