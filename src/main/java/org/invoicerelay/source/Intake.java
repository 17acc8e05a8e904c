package org.invoicerelay.source;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.invoicerelay.intake.BatchReader;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Json;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.jspecify.annotations.Nullable;

/** Reads a file or some rows and stores them as a batch. */
public final class Intake {
    private final BatchReader reader;
    private final Ledger ledger;
    private final Admission.Terms terms;

    public Intake(BatchReader reader, Ledger ledger) {
        this(reader, ledger, Admission.Terms.NONE);
    }

    private Intake(BatchReader reader, Ledger ledger, Admission.Terms terms) {
        this.reader = reader;
        this.ledger = ledger;
        this.terms = terms;
    }

    /** The same, for what a person submits. */
    public Intake on(Admission.Terms given) {
        return new Intake(reader, ledger, given);
    }

    /** @param origin identifies this delivery of the file; if the ledger has it already, that batch is returned */
    public Batch storeFile(String source, String origin, Path file, String name, Profile profile) {
        return ledger.batches().byOrigin(source, origin).orElseGet(() -> {
            try (ReadBatch batch = reader.read(file, name, profile)) {

                return store(source, origin, batch).orElseThrow();
            }
        });
    }

    public Optional<Batch> storeRows(
            String source, String name, List<String> header, List<List<String>> rows, Profile profile) {
        try (ReadBatch batch = readRows(name, header, rows, profile)) {
            return store(source, null, batch);
        }
    }

    public ReadBatch readRows(String name, List<String> header, List<List<String>> rows, Profile profile) {
        return reader.read(
                Table.of(IntStream.range(0, rows.size())
                        .mapToObj(i -> new Row(i + 2L, rows.get(i)))
                        .toList()),
                header,
                name,
                profile,
                true);
    }

    public Optional<Batch> store(String source, @Nullable String origin, ReadBatch batch) {
        return ledger.admission()
                .store(heading(source, origin, batch), sink -> batch.forEach(submission -> sink.add(submission, null)));
    }

    Admission.Heading heading(String source, @Nullable String origin, ReadBatch batch) {
        ReadBatch.Description read = batch.description();
        return new Admission.Heading(
                source,
                origin,
                read.fileName(),
                read.header(),
                Json.write(read.profile().yaml()),
                read.notes(),
                terms,
                batch.skippedRows());
    }
}
