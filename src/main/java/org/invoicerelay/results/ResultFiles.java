package org.invoicerelay.results;

import java.io.Writer;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;

/** The names of a batch's result files, and two of them as downloads. */
public final class ResultFiles {
    public static final String RESULTS = "results.csv";
    public static final String RECEIPTS = "receipts.jsonl";
    public static final String SUMMARY = "summary.json";

    private final Ledger ledger;
    private final Batch batch;

    public ResultFiles(Ledger ledger, Batch batch) {
        this.ledger = ledger;
        this.batch = batch;
    }

    public void streamResults(Writer out) {
        SheetWriter sheet = new SheetWriter(out, true);
        sheet.write(ResultRow.COLUMNS);
        ledger.documents().forEachResult(batch.id(), result -> sheet.write(ResultRow.cells(result)));
    }

    public void streamDeadLetters(Writer out) {
        DeadLetterSheet rows = new DeadLetterSheet(batch.header(), batch.readWith());
        SheetWriter sheet = new SheetWriter(out, true);
        sheet.write(rows.header());
        ledger.documents()
                .forEachResult(batch.id(), result -> rows.rowsOf(result).forEach(sheet::write));
    }
}
