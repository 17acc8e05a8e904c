package org.invoicerelay.ledger.internal.storage;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.ledger.LedgerException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One connection, with its prepared statements kept for reuse. For one thread at a time. */
public final class Sql implements AutoCloseable {
    private static final int FETCH_SIZE = 1000;
    private static final int ROWS_A_STATEMENT = 50;

    private final Connection connection;
    private final Map<String, Prepared> statements = new HashMap<>();
    private final Map<List<String>, String> texts = new HashMap<>();

    /** @param positions of its result's columns, once it has run */
    private record Prepared(PreparedStatement statement, Map<String, Integer> positions) {}

    Sql(Connection connection) {
        this.connection = connection;
    }

    /** A {@link Field.Value} among the arguments stands for its value. */
    int update(String text, @Nullable Object... arguments) {
        try {
            return bind(prepare(text).statement, arguments).executeUpdate();
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    /** Runs a statement once for each list of arguments, and gives the number of rows that each run changed. */
    int[] batch(String text, List<? extends @Nullable Object[]> runs) {
        if (runs.isEmpty()) {
            return new int[0];
        }
        try {
            PreparedStatement statement = prepare(text).statement;
            for (@Nullable Object[] arguments : runs) {
                bind(statement, arguments).addBatch();
            }
            return statement.executeBatch();
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    /** @param ending what follows the values, such as an ON CONFLICT clause */
    int insert(String table, String ending, Field.Value... row) {
        return update(textOf(table, Arrays.asList(row), ending, () -> insertion(table, row) + ending), (Object[]) row);
    }

    /** Gives the number inserted. Many rows share a statement, which takes a third less time than a batch of statements. */
    int insertAll(String table, String ending, List<Field.Value[]> rows) {
        if (rows.isEmpty()) {
            return 0;
        }
        String ofOne = insertion(table, rows.get(0));
        String ofMany = ofOne + (", " + placeholders(rows.get(0))).repeat(ROWS_A_STATEMENT - 1);
        int whole = rows.size() - rows.size() % ROWS_A_STATEMENT;
        List<Object[]> runs = new ArrayList<>();
        for (int from = 0; from < whole; from += ROWS_A_STATEMENT) {
            List<Field.Value> values = new ArrayList<>();
            rows.subList(from, from + ROWS_A_STATEMENT).forEach(row -> Collections.addAll(values, row));
            runs.add(values.toArray());
        }
        return IntStream.of(batch(ofMany + ending, runs)).sum()
                + IntStream.of(batch(ofOne + ending, rows.subList(whole, rows.size())))
                        .sum();
    }

    static String insertion(String table, Field.Value... row) {
        return "INSERT INTO " + table + " (" + names(List.of(row), "", ", ") + ") VALUES " + placeholders(row);
    }

    private static String placeholders(Field.Value... row) {
        return "(?" + ", ?".repeat(row.length - 1) + ") ";
    }

    int set(String table, Collection<Field.Value> values, String condition, Object... arguments) {
        Supplier<String> text = () -> "UPDATE " + table + " SET " + names(values, " = ?", ", ") + " WHERE " + condition;
        return update(textOf(table, values, condition, text), concat(values, arguments));
    }

    /** Writing a statement's text for every row, and hashing it, would cost more than running it. */
    private String textOf(String table, Collection<Field.Value> values, String ending, Supplier<String> text) {
        List<String> shape = new ArrayList<>(values.size() + 2);
        shape.add(table);
        shape.add(ending);
        for (Field.Value value : values) {
            shape.add(value.column());
        }
        return texts.computeIfAbsent(shape, any -> text.get());
    }

    /** Inserts a row, or writes over the one with this key. */
    void put(String table, Field.Value key, Field.Value... values) {
        String ending = "ON CONFLICT (" + key.column() + ") DO UPDATE SET "
                + Stream.of(values)
                        .map(one -> one.column() + " = excluded." + one.column())
                        .collect(joining(", "));
        insert(table, ending, Stream.concat(Stream.of(key), Stream.of(values)).toArray(Field.Value[]::new));
    }

    /** Adds to the sums under a key. The first sum is a count, and the row goes when that reaches zero. */
    void addTo(String table, List<Field.Value> key, List<Field.Value> sums, Field.Value... ofNewRow) {
        StringJoiner ending = new StringJoiner(", ", "ON CONFLICT (" + names(key, "", ", ") + ") DO UPDATE SET ", "");
        sums.forEach(
                sum -> ending.add(sum.column() + " = " + table + "." + sum.column() + " + excluded." + sum.column()));
        List<Field.Value> row = new ArrayList<>(key);
        row.addAll(sums);
        Collections.addAll(row, ofNewRow);
        insert(table, ending.toString(), row.toArray(Field.Value[]::new));
        if (sums.get(0).stored() instanceof Long count && count <= 0) {
            update(
                    "DELETE FROM " + table + " WHERE " + names(key, " = ?", " AND ") + " AND "
                            + sums.get(0).column() + " = 0",
                    key.toArray());
        }
    }

    static String names(Collection<Field.Value> values, String suffix, String separator) {
        StringBuilder names = new StringBuilder();
        values.forEach(value -> names.append(names.isEmpty() ? "" : separator)
                .append(value.column())
                .append(suffix));
        return names.toString();
    }

    static Object[] concat(Collection<?> first, Object... rest) {
        List<Object> all = new ArrayList<>(first);
        Collections.addAll(all, rest);
        return all.toArray();
    }

    /** Stops at the first row that is not wanted. */
    void eachWhile(String text, Predicate<Row> wanted, @Nullable Object... arguments) {
        try {
            Prepared query = prepare(text);
            try (ResultSet rows = bind(query.statement, arguments).executeQuery()) {
                if (query.positions.isEmpty()) {
                    ResultSetMetaData columns = rows.getMetaData();
                    for (int i = 1; i <= columns.getColumnCount(); i++) {
                        query.positions.putIfAbsent(columns.getColumnLabel(i), i);
                    }
                }
                boolean more = true;
                while (more && rows.next()) {
                    more = wanted.test(Row.at(rows, query.positions));
                }
            }
        } catch (SQLException e) {
            throw failed(text, e);
        }
    }

    void each(String text, Consumer<Row> each, @Nullable Object... arguments) {
        eachWhile(
                text,
                row -> {
                    each.accept(row);
                    return true;
                },
                arguments);
    }

    <T> List<T> list(String text, Function<Row, T> reader, @Nullable Object... arguments) {
        List<T> items = new ArrayList<>();
        each(text, row -> items.add(reader.apply(row)), arguments);
        return items;
    }

    <T> Optional<T> first(String text, Function<Row, T> reader, @Nullable Object... arguments) {
        return list(text, reader, arguments).stream().findFirst();
    }

    /** The first column of each row, as this field's type and without nulls. */
    <T> List<T> values(Field<T> type, String text, @Nullable Object... arguments) {
        List<T> values = new ArrayList<>();
        each(text, row -> Optional.ofNullable(type.read(row.values(), 1)).ifPresent(values::add), arguments);
        return values;
    }

    <T> Optional<T> value(Field<T> type, String text, @Nullable Object... arguments) {
        return values(type, text, arguments).stream().findFirst();
    }

    /** The first column of the first row; 0 if there is none or it is null. */
    long number(String text, @Nullable Object... arguments) {
        return value(Field.number(""), text, arguments).orElse(0L);
    }

    boolean exists(String tableAndCondition, @Nullable Object... arguments) {
        return number("SELECT 1 FROM " + tableAndCondition + " LIMIT 1", arguments) == 1;
    }

    Connection connection() {
        return connection;
    }

    private Prepared prepare(String text) throws SQLException {
        Prepared prepared = statements.get(text);
        if (prepared == null) {
            prepared = new Prepared(connection.prepareStatement(text), new HashMap<>());
            prepared.statement.setFetchSize(FETCH_SIZE);
            statements.put(text, prepared);
        }
        return prepared;
    }

    private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] arguments)
            throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            Object value = arguments[i] instanceof Field.Value given ? given.stored() : arguments[i];
            if (value instanceof String text) {
                // PostgreSQL refuses NUL, and one in a provider's reply must not keep its outcome from being stored.
                statement.setString(i + 1, text.replace('\0', ' '));
            } else if (value instanceof Instant instant) {
                statement.setLong(i + 1, instant.toEpochMilli());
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

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(Sql.class).debug("A ledger connection did not close cleanly", e);
        }
    }
}
