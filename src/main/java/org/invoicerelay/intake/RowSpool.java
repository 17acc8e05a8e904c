package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteDataSource;

/**
 * Gathers rows by document, however far apart they stand. A small batch stays in memory; a large one moves to a
 * temporary SQLite database, which sorts on disk and vanishes with its connection.
 */
final class RowSpool implements AutoCloseable {
    private static final long MEMORY_BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 8, 256L << 20);
    private static final int BYTES_PER_ROW = 300;
    private static final int BYTES_PER_CELL = 48;
    private static final long LARGEST_DOCUMENT = 8L << 20;

    private final ReadLimits limits;
    private final long memoryBudget;
    private final Map<GroupKey, List<Entry>> inMemory = new LinkedHashMap<>();
    private long memoryUsed;
    private @Nullable PreparedStatement insert;
    private int unflushed;
    private int[] rowsByHash = new int[0];

    /** @param damage what is wrong with the row as a whole; empty if nothing */
    record Entry(Row row, String damage) {
        long bytes() {
            long bytes = BYTES_PER_ROW;
            for (String cell : row.cells()) {
                bytes += cell.isEmpty() ? 4 : BYTES_PER_CELL + 2L * cell.length();
            }
            return bytes;
        }
    }

    RowSpool(ReadLimits limits) {
        this(limits, MEMORY_BUDGET);
    }

    RowSpool(ReadLimits limits, long memoryBudget) {
        this.limits = limits;
        this.memoryBudget = memoryBudget;
    }

    void add(GroupKey key, Entry entry) {
        try {
            if (insert != null) {
                write(insert, key, entry);
                checkEarly(insert, key);
                return;
            }
            List<Entry> entries = inMemory.computeIfAbsent(key, ignored -> new ArrayList<>(2));
            entries.add(entry);
            checkSize(key.reference(), entries.size(), 0);
            memoryUsed += entry.bytes();
            if (memoryUsed > memoryBudget) {
                spill();
            }
        } catch (SQLException e) {
            throw noRoom(e);
        }
    }

    /** Counts rows by the hash of their key, so that an endless document is refused long before the file's end. */
    private void checkEarly(PreparedStatement spilled, GroupKey key) throws SQLException {
        if (rowsByHash.length == 0
                || ++rowsByHash[Math.floorMod(key.hashCode(), rowsByHash.length)] <= limits.lines()) {
            return;
        }
        spilled.executeBatch();
        try (PreparedStatement count =
                spilled.getConnection().prepareStatement("SELECT count(*) FROM spooled WHERE group_key = ?")) {
            count.setBytes(1, encode(key));
            try (ResultSet rows = count.executeQuery()) {
                checkSize(key.reference(), rows.next() ? rows.getInt(1) : 0, 0);
            }
        }
        // Several documents shared the hash. The exact check at the end is left to do the job.
        rowsByHash = new int[0];
    }

    /** Call after the last row. Refuses the batch if one document is past the limits. */
    void finish() {
        PreparedStatement spilled = insert;
        if (spilled == null) {
            return;
        }
        try (Statement query = spilled.getConnection().createStatement()) {
            spilled.executeBatch();
            query.execute("CREATE INDEX spool.by_key ON spooled (group_key, number, length(entry))");
            try (ResultSet large = query.executeQuery(
                    "SELECT group_key, count(*), sum(length(entry)) FROM spooled GROUP BY group_key HAVING count(*) > "
                            + limits.lines() + " OR sum(length(entry)) > " + LARGEST_DOCUMENT + " LIMIT 1")) {
                if (large.next()) {
                    checkSize(decode(large.getBytes(1)).get(2), large.getInt(2), large.getLong(3));
                }
            }
        } catch (SQLException e) {
            throw noRoom(e);
        }
    }

    /** The number of a document's first row; 0 if there is no such document. Call after {@link #finish}. */
    long firstRowOf(GroupKey key) {
        PreparedStatement spilled = insert;
        if (spilled == null) {
            return inMemory.containsKey(key) ? inMemory.get(key).get(0).row().number() : 0;
        }
        try (PreparedStatement first =
                spilled.getConnection().prepareStatement("SELECT min(number) FROM spooled WHERE group_key = ?")) {
            first.setBytes(1, encode(key));
            try (ResultSet rows = first.executeQuery()) {
                return rows.next() ? rows.getLong(1) : 0;
            }
        } catch (SQLException e) {
            throw noRoom(e);
        }
    }

    /** Passes on each document's rows, in the order in which the documents first appear. */
    void forEach(BiConsumer<GroupKey, List<Entry>> each) {
        PreparedStatement spilled = insert;
        if (spilled == null) {
            inMemory.forEach(each);
            return;
        }
        try (Statement query = spilled.getConnection().createStatement()) {

            // Walks the rows in file order, and at each document's first row fetches all of its rows by the index.
            try (ResultSet rows = query.executeQuery("""
                    SELECT head.group_key, line.entry FROM spooled head CROSS JOIN spooled line
                    WHERE head.number = (SELECT min(number) FROM spooled WHERE group_key = head.group_key)
                      AND line.group_key = head.group_key
                    ORDER BY head.number, line.number""")) {
                readGroups(rows, each);
            }
        } catch (SQLException e) {
            throw noRoom(e);
        }
    }

    private void readGroups(ResultSet rows, BiConsumer<GroupKey, List<Entry>> each) throws SQLException {
        GroupKey current = null;
        List<Entry> entries = new ArrayList<>();
        while (rows.next()) {
            List<String> parts = decode(rows.getBytes(1));
            GroupKey key = new GroupKey(parts.get(0), parts.get(1), parts.get(2), Long.parseLong(parts.get(3)));
            if (current != null && !key.equals(current)) {
                each.accept(current, entries);
                entries = new ArrayList<>();
            }
            current = key;
            List<String> texts = decode(rows.getBytes(2));
            BitSet exact = BitSet.valueOf(HexFormat.of().parseHex(texts.get(2)));
            Entry entry = new Entry(
                    new Row(Long.parseLong(texts.get(0)), texts.subList(3, texts.size()), exact, false), texts.get(1));
            entries.add(entry);
        }
        if (current != null) {
            each.accept(current, entries);
        }
    }

    private void checkSize(String reference, int rows, long bytes) {
        if (rows > limits.lines()) {
            throw ReadLimits.exceeded(
                    Words.quote(reference) + " has more than " + Words.count(limits.lines(), "line"), "lines");
        } else if (bytes > LARGEST_DOCUMENT) {
            throw new Refusal(Words.quote(reference) + " holds more text than one document can");
        }
    }

    private void spill() throws SQLException {
        SQLiteDataSource temporary = new SQLiteDataSource();
        temporary.setUrl("jdbc:sqlite::memory:");
        temporary.getConfig().setGetGeneratedKeys(false);
        Connection connection = temporary.getConnection();
        try (Statement setUp = connection.createStatement()) {
            // A database attached without a name lives in a file that is deleted even if the process is killed.
            setUp.execute("ATTACH '' AS spool");
            setUp.execute("PRAGMA spool.journal_mode = OFF");
            setUp.execute("PRAGMA spool.cache_size = -32000");
            setUp.execute("CREATE TABLE spool.spooled (number INTEGER PRIMARY KEY, group_key BLOB, entry BLOB)");
        }
        connection.setAutoCommit(false);
        PreparedStatement statement = connection.prepareStatement("INSERT INTO spooled VALUES (?, ?, ?)");
        insert = statement;
        for (Map.Entry<GroupKey, List<Entry>> group : inMemory.entrySet()) {
            for (Entry entry : group.getValue()) {
                write(statement, group.getKey(), entry);
            }
        }
        inMemory.clear();
        rowsByHash = new int[1 << 18];
    }

    private void write(PreparedStatement statement, GroupKey key, Entry entry) throws SQLException {
        Row row = entry.row();
        List<String> texts = new ArrayList<>(List.of(
                Long.toString(row.number()),
                entry.damage(),
                HexFormat.of().formatHex(row.exact().toByteArray())));
        texts.addAll(row.cells());
        byte[] encoded = encode(texts);
        statement.setLong(1, row.number());
        statement.setBytes(2, encode(key));
        statement.setBytes(3, encoded);
        statement.addBatch();
        unflushed += encoded.length;
        if (unflushed > 1 << 18) {
            statement.executeBatch();
            unflushed = 0;
        }
    }

    private static byte[] encode(GroupKey key) {
        return encode(List.of(key.account(), key.operation(), key.reference(), Long.toString(key.firstRow())));
    }

    /** No table yields a NUL, so it can stand between texts. */
    private static byte[] encode(List<String> texts) {
        return String.join("\0", texts).getBytes(UTF_8);
    }

    private static List<String> decode(byte[] bytes) {
        return Arrays.asList(new String(bytes, UTF_8).split("\0", -1));
    }

    private static IllegalStateException noRoom(SQLException cause) {
        return new IllegalStateException(
                "a large batch cannot be sorted in the temporary folder: " + cause.getMessage(), cause);
    }

    @Override
    public void close() {
        try {
            if (insert != null) {
                insert.getConnection().close();
            }
        } catch (SQLException e) {
            throw noRoom(e);
        }
    }
}
