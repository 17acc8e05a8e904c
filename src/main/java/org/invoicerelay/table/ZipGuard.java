package org.invoicerelay.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.invoicerelay.support.Refusal;

/** Unpacks a workbook once, keeping nothing, to refuse one that would not fit in memory. Stated sizes can lie. */
final class ZipGuard {
    /** One character takes at most this many bytes, as a numeric XML entity. */
    private static final int BYTES_PER_CHARACTER = 10;

    private static final long LARGEST_OTHER_PART = 32L << 20;

    private final ReadLimits limits;
    private long unpacked;

    private ZipGuard(ReadLimits limits) {
        this.limits = limits;
    }

    static WorkbookFile open(Path file, ReadLimits limits) {
        ZipGuard guard = new ZipGuard(limits);
        try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            boolean xlsx = zip.getEntry("[Content_Types].xml") != null;
            if (!xlsx && zip.getEntry("content.xml") == null) {
                throw new Refusal("this is a ZIP archive, not an XLSX workbook; save it as CSV or XLSX");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().toLowerCase(Locale.ROOT);
                if (name.endsWith(".xml") || name.endsWith(".rels")) {
                    try (InputStream in = zip.getInputStream(entry)) {
                        guard.scan(name, in);
                    }
                }
            }
            return xlsx ? new XlsxFile(file, limits) : new OdsFile(file, limits);
        } catch (IOException | RuntimeException e) {
            throw SheetTable.unreadable("XLSX or ODS", e);
        }
    }

    private void scan(String name, InputStream in) throws IOException {
        boolean strings = name.contains("sharedstrings");
        boolean sheet = name.contains("worksheets/") || name.equals("content.xml");
        boolean heldWhole = name.endsWith("styles.xml") || name.endsWith("workbook.xml");
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        long sinceTag = 0;
        long sinceRow = 0;
        int lastFour = 0;
        for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
            size += read;
            unpacked += read;
            for (int i = 0; i < read; i++) {
                lastFour = lastFour << 8 | (buffer[i] & 0xFF);
                sinceTag = buffer[i] == '<' ? 0 : sinceTag + 1;
                sinceRow = lastFour == ('r' << 24 | 'o' << 16 | 'w' << 8 | '>') ? 0 : sinceRow + 1;
            }
            if (unpacked > limits.unpackedSize() || (heldWhole && size > LARGEST_OTHER_PART)) {
                throw ReadLimits.exceeded("the workbook is too large when unpacked", "xlsx-unpacked-size");
            } else if (sinceTag > Math.max(buffer.length, (long) limits.cellLength() * BYTES_PER_CHARACTER)) {
                throw ReadLimits.exceeded(
                        "the workbook has a cell of more than " + limits.cellLength() + " characters", "cell-length");
            } else if (strings && size > limits.sharedStringsSize()) {
                throw ReadLimits.exceeded(
                        "the workbook holds too much distinct text; save it as CSV", "xlsx-shared-strings-size");
            } else if (sheet && sinceRow > Math.max(8L << 20, (long) limits.rowLength() * BYTES_PER_CHARACTER)) {
                throw ReadLimits.exceeded(
                        "the workbook has a row of more than " + limits.rowLength() + " characters", "row-length");
            }
        }
    }
}
