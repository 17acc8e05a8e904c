package org.invoicerelay.payment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.invoicerelay.results.SheetWriter;

/** One server's findings, kept on disk until their place in the report comes. Its file vanishes even if the process is killed. */
final class ReportPart implements Closeable {
    private final FileChannel file;
    private final Writer rows;
    private final Reconciliation findings;

    ReportPart(Path folder) throws IOException {
        this.file = FileChannel.open(Files.createTempFile(folder, ".", ".part"), READ, WRITE, DELETE_ON_CLOSE);
        this.rows = new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(file), UTF_8));
        this.findings = new Reconciliation(new SheetWriter(rows, false));
    }

    Reconciliation findings() {
        return findings;
    }

    void copyTo(Writer report) throws IOException {
        rows.flush();
        Channels.newReader(file.position(0), UTF_8).transferTo(report);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
