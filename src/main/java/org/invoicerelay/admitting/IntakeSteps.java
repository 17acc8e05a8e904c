package org.invoicerelay.admitting;

import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.apache.camel.util.IOHelper;
import org.invoicerelay.intake.BatchReader;
import org.invoicerelay.intake.BatchReading;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.CsvTable;
import org.invoicerelay.table.Table;
import org.slf4j.LoggerFactory;

/** The steps that intake.yaml names. */
public final class IntakeSteps {
    private static final String OFFER = "offer";
    private static final String READING = "reading";
    private static final String TEXT = "text";

    private final BatchReader reader;
    private final Ledger ledger;
    private final Supplier<ApprovalRules> approval;

    public IntakeSteps(BatchReader reader, Ledger ledger, ApprovalRules approval) {
        this(reader, ledger, () -> approval);
    }

    public IntakeSteps(BatchReader reader, Ledger ledger, Supplier<ApprovalRules> approval) {
        this.approval = approval;
        this.reader = reader;
        this.ledger = ledger;
    }

    /** A file that was stored just before a crash is not read again: the body becomes its batch. */
    public void findEarlier(Exchange exchange) {
        Offer offer = Exchanges.body(exchange, Offer.class);
        Optional.ofNullable(offer.origin())
                .flatMap(origin -> ledger.batches().byOrigin(offer.source(), origin))
                .ifPresent(exchange.getMessage()::setBody);
    }

    /** The body becomes a CSV file's text, or else the table of rows. */
    public void findDialect(Exchange exchange) {
        Offer offer = Exchanges.body(exchange, Offer.class);
        BatchReading reading = reader.findDialect(offer.input());
        Exchanges.afterwards(exchange, reading::close);
        exchange.setProperty(OFFER, offer);
        exchange.setProperty(READING, reading);
        exchange.getMessage().setHeader("dialect", reading.table() instanceof CsvTable ? "csv" : "rows");
        exchange.getMessage().setBody(reading.table());
        if (reading.table() instanceof CsvTable csv) {
            CsvTable.Text text = csv.text();
            Exchanges.afterwards(exchange, () -> IOHelper.close(text));
            exchange.setProperty(TEXT, text);
            exchange.getMessage().setBody(text);
        }
    }

    @SuppressWarnings("unchecked") // As FileCsvFormat gives them.
    public BatchReading group(Exchange exchange) {
        BatchReading reading = Exchanges.property(exchange, READING, BatchReading.class);
        return reading.group(
                exchange.getMessage().getBody() instanceof Table rows
                        ? rows
                        : Exchanges.property(exchange, TEXT, CsvTable.Text.class)
                                .rowsOf(Exchanges.body(exchange, Iterator.class)));
    }

    public ReadBatch validate(BatchReading grouped) {
        return grouped.validate();
    }

    /** The body becomes the batch, or null if no document was selected. */
    public void admit(Exchange exchange) {
        Offer offer = Exchanges.property(exchange, OFFER, Offer.class);
        ReadBatch batch = Exchanges.body(exchange, ReadBatch.class);
        ReadBatch.Description read = batch.description();
        Admission.Heading heading = new Admission.Heading(
                offer.source(),
                offer.origin(),
                read.fileName(),
                read.header(),
                Json.write(read.profile().yaml()),
                read.notes(),
                offer.terms(),
                batch.skippedRows());
        Optional<Batch> stored = ledger.admission(approval.get())
                .store(heading, sink -> offer.selection().select(batch, sink));
        // The command send says this itself.
        stored.filter(taken -> !taken.source().equals("send"))
                .ifPresent(taken -> LoggerFactory.getLogger(IntakeSteps.class)
                        .info(
                                "{}: taken from {}, {}{}",
                                taken.name(),
                                taken.source(),
                                Words.count(ledger.batches().tally(taken.id()).documents(), "document"),
                                taken.awaitsApproval() ? "; it waits for approval" : ""));
        exchange.getMessage().setBody(stored.orElse(null));
    }
}
