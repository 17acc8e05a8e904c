package org.invoicerelay.table;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** A delimited text file, read strictly by RFC 4180 quoting. */
public record CsvTable(Path file, Charset charset, char separator, ReadLimits limits) implements Table {
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)^\"?sep=(.)\"?[\\t,;|]*(\\r\\n|\\r|\\n)");
    private static final int PEEK = 64;

    static CsvTable open(Path file, Charset charset, ToIntFunction<Row> headerScore, ReadLimits limits)
            throws IOException {
        CsvTable best = new CsvTable(file, charset, ',', limits);
        try (BufferedReader reader = best.reader()) {
            Optional<Character> stated = takeSeparatorLine(reader);
            if (stated.isPresent()) {
                return new CsvTable(file, charset, stated.get(), limits);
            }
        } catch (CharacterCodingException e) {
            throw best.undecodable();
        }
        long bestScore = -1;
        for (char separator : ",;\t|".toCharArray()) {
            CsvTable candidate = new CsvTable(file, charset, separator, limits);
            // Too many columns must not make the right separator lose, and be reported as a missing header.
            long score = new CsvTable(file, charset, separator, limits.withAnyColumns()).score(headerScore);
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    /** The best header among the first rows: the most known names, then the most cells. */
    private long score(ToIntFunction<Row> headerScore) {
        long[] best = {0};
        try {
            read(row -> {
                best[0] = Math.max(
                        best[0],
                        ((long) headerScore.applyAsInt(row) << 32) + row.cells().size());
                return row.number() < 60;
            });
        } catch (Refusal e) {
            // A wrong separator breaks quoting. If this one wins even so, the real reading reports the fault.
            return best[0];
        }
        return best[0];
    }

    @Override
    public void read(Predicate<Row> rows) {
        try (Text text = text()) {
            text.rowsOf(text.format().parse(text).iterator()).read(rows);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** The file's text from its first row on, for a parser of the caller's. */
    public Text text() {
        try {
            BufferedReader reader = reader();
            try {
                return new Text(reader, takeSeparatorLine(reader).isPresent() ? 1 : 0);
            } catch (IOException e) {
                reader.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private Refusal unreadable(IOException cause) {
        return cause instanceof CharacterCodingException
                ? undecodable()
                : new Refusal("cannot be read: " + Words.cause(cause), cause);
    }

    private static List<String> cells(CSVRecord record) {
        String[] cells = record.values();
        for (int i = 0; i < cells.length; i++) {

            if (cells[i].indexOf(0) >= 0) {
                throw new Refusal(
                        "row " + record.getRecordNumber() + " holds a NUL byte: the file is damaged, or is not text");
            }
        }
        return Arrays.asList(cells);
    }

    private static boolean hasNext(Iterator<CSVRecord> records, int skippedLines) throws IOException {
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            if (!(e.getCause() instanceof CSVException fault)) {
                throw requireNonNull(e.getCause());
            }
            String message = String.valueOf(fault.getMessage());
            Matcher found =
                    Pattern.compile("line:? ?(\\p{Nd}[\\p{Nd},.'’\\h]*)").matcher(message);
            String line = found.find()
                    ? "line " + (Long.parseLong(found.group(1).replaceAll("\\P{Nd}", "")) + skippedLines)
                    : "a line";
            throw new Refusal(
                    message.contains("EOF")
                            ? "a quote that opens on " + line + " never closes"
                            : line
                                    + " has text after a closing quote; a quote may have been left open on it or above it",
                    e);
        }
    }

    private BufferedReader reader() throws IOException {
        BufferedReader reader = Files.newBufferedReader(file, charset);
        try {
            reader.mark(1);
            if (reader.read() != 0xFEFF) {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            reader.close();
            throw e;
        }
    }

    /** Reads past Excel's {@code sep=;} line, if there is one. */
    private static Optional<Character> takeSeparatorLine(BufferedReader reader) throws IOException {
        char[] start = new char[PEEK];
        reader.mark(PEEK);
        int length = Math.max(0, reader.read(start));
        reader.reset();
        Matcher line = SEPARATOR_LINE.matcher(new String(start, 0, length));
        if (!line.find() || line.group(1).equals("\"")) {
            return Optional.empty();
        }
        reader.readLine();
        return Optional.of(line.group(1).charAt(0));
    }

    private Refusal undecodable() {
        return new Refusal("the text is not valid " + charset.name() + "; check charset, or save it as \"CSV UTF-8\"");
    }

    @Override
    public Map<String, String> decisions() {
        return new TreeMap<>(Map.of(
                "charset",
                charset.name().replace("x-", ""),
                "separator",
                separator == '\t' ? "tab" : String.valueOf(separator)));
    }

    @Override
    public boolean isDelimited() {
        return true;
    }

    /** Decoded text that stops its parser from gathering an endless row in memory. */
    public final class Text extends FilterReader {
        private static final int READ_AHEAD = 16_384;

        private final int skippedLines;
        private long length;
        private long line = 1;
        private char last = '\n';

        private Text(Reader in, int skippedLines) {
            super(in);
            this.skippedLines = skippedLines;
        }

        public CSVFormat format() {
            return CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(separator)
                    .setIgnoreSurroundingSpaces(true)
                    .get();
        }

        /** The records that a parser makes of this text, as a table that can be read once. */
        public Table rowsOf(Iterator<CSVRecord> records) {
            return new Table() {
                @Override
                public void read(Predicate<Row> rows) {
                    try {
                        pass(records, rows);
                    } catch (IOException e) {
                        throw unreadable(e);
                    }
                }

                @Override
                public Map<String, String> decisions() {
                    return CsvTable.this.decisions();
                }
            };
        }

        private void pass(Iterator<CSVRecord> records, Predicate<Row> rows) throws IOException {
            boolean wanted = true;
            while (wanted && hasNext(records, skippedLines)) {
                CSVRecord record = records.next();
                length = 0;
                line = record.getParser().getCurrentLineNumber() + 1 + skippedLines;
                Row row = limits.check(new Row(record.getRecordNumber(), cells(record)));
                // The first row goes without a look ahead, so that a fault in the second cannot hide the header.
                boolean unfinished =
                        row.number() > 1 && !hasNext(records, skippedLines) && last != '\n' && last != '\r';
                wanted = rows.test(unfinished ? new Row(row.number(), row.cells(), row.exact(), true) : row);
            }
        }

        @Override
        public int read(char[] buffer, int offset, int wanted) throws IOException {
            int read = super.read(buffer, offset, wanted);
            if (read > 0) {
                last = buffer[offset + read - 1];
                length += read;
            }
            if (length > (long) limits.rowLength() + READ_AHEAD) {
                throw ReadLimits.exceeded(
                        "the row that starts on line " + line + " has more than " + limits.rowLength()
                                + " characters; a quote on it may never close",
                        "row-length");
            }
            return read;
        }
    }
}
