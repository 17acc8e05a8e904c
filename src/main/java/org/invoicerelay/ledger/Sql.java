package org.invoicerelay.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One connection, with its prepared statements kept for reuse. For one thread at a time. */
final class Sql implements AutoCloseable {
    private static final int FETCH_SIZE = 1000;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    @FunctionalInterface
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    @FunctionalInterface
    interface RowHandler {
        void handle(ResultSet row) throws SQLException;
    }

    Sql(Connection connection) {
        this.connection = connection;
    }

    int update(String text, @Nullable Object... values) {
        try {
            return bind(prepare(text), values).executeUpdate();
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    /** Runs a statement once for each list of values, and gives the number of rows that each run changed. */
    int[] updateAll(String text, List<@Nullable Object[]> runs) {
        try {
            PreparedStatement statement = prepare(text);
            for (@Nullable Object[] values : runs) {
                bind(statement, values).addBatch();
            }
            return runs.isEmpty() ? new int[0] : statement.executeBatch();
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    void each(String text, RowHandler handler, @Nullable Object... values) {
        eachWhile(
                text,
                row -> {
                    handler.handle(row);
                    return true;
                },
                values);
    }

    /** Stops at the first row for which the reader gives false. */
    void eachWhile(String text, RowReader<Boolean> reader, @Nullable Object... values) {
        try (ResultSet rows = bind(prepare(text), values).executeQuery()) {
            boolean wanted = true;
            while (wanted && rows.next()) {
                wanted = reader.read(rows);
            }
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    <T> List<T> list(String text, RowReader<T> reader, @Nullable Object... values) {
        List<T> items = new ArrayList<>();
        each(text, row -> items.add(reader.read(row)), values);
        return items;
    }

    <T> Optional<T> first(String text, RowReader<T> reader, @Nullable Object... values) {
        return list(text, reader, values).stream().findFirst();
    }

    /** The first column of the first row; 0 if there is none or it is null. */
    long number(String text, @Nullable Object... values) {
        return first(text, row -> row.getLong(1), values).orElse(0L);
    }

    Connection connection() {
        return connection;
    }

    private PreparedStatement prepare(String text) throws SQLException {
        PreparedStatement statement = statements.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            statement.setFetchSize(FETCH_SIZE);
            statements.put(text, statement);
        }
        return statement;
    }

    private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value instanceof String text) {
                // PostgreSQL refuses NUL, and one in a provider's reply must not keep its outcome from being stored.
                statement.setString(i + 1, text.replace('\0', ' '));
            } else if (value instanceof Instant instant) {
                statement.setLong(i + 1, instant.toEpochMilli());
            } else if (value instanceof Boolean flag) {
                statement.setInt(i + 1, flag ? 1 : 0);
            } else {
                statement.setObject(i + 1, value);
            }
        }
        return statement;
    }

    /** SQLite's driver finalises a statement that failed, so it is not kept. */
    private LedgerException failed(String text, SQLException cause) {
        statements.remove(text);
        return new LedgerException(cause);
    }

    /** For rows that are read by the million. SQLite's driver calls back into Java for each string, but not for bytes. */
    static @Nullable String textOrNull(ResultSet row, int column) throws SQLException {
        byte[] bytes = row.getBytes(column);
        return bytes == null ? null : new String(bytes, UTF_8);
    }

    static String text(ResultSet row, int column) throws SQLException {
        return requireNonNull(textOrNull(row, column));
    }

    static @Nullable Long longOrNull(ResultSet row, int column) throws SQLException {
        long value = row.getLong(column);
        return value == 0 && row.wasNull() ? null : value;
    }

    static @Nullable Instant instant(ResultSet row, int column) throws SQLException {
        Long millis = longOrNull(row, column);
        return millis == null ? null : Instant.ofEpochMilli(millis);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(Sql.class).debug("A ledger connection did not close cleanly", e);
        }
    }
}
