package org.invoicerelay.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * How one SQL source is read and written.
 *
 * @param selectAgain for a table, the rows of this many references
 * @param update with named parameters; null if nothing is written back
 * @param updateUnnamed the same for rows without a reference
 * @param updateStatusOnly for a table, leaves each row the id and payment that it has
 * @param reset for a table, the statements with which a person makes the rows with these keys new again
 */
record Statements(
        String select,
        IntFunction<String> selectAgain,
        @Nullable String update,
        @Nullable String updateUnnamed,
        @Nullable String updateStatusOnly,
        int longestMessage,
        Function<List<JsonNode>, List<String>> reset) {
    private static final String IS_NEW = "(relay_status IS NULL OR relay_status = '')";
    private static final int USUAL_MESSAGE = 1000;
    private static final int LONGEST_LIST = 1000;
    private static final Set<Integer> TEXT_TYPES =
            Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR);

    private record Shape(int width, boolean isText) {}

    static Statements of(SourceSettings.Sql settings, Connection connection, Function<List<String>, Layout> layouts)
            throws SQLException {
        String table = settings.table();
        if (table == null) {
            return new Statements(
                    requireNonNull(settings.select()),
                    references -> {
                        throw new IllegalStateException("only a table is read again");
                    },
                    settings.update(),
                    settings.update(),
                    null,
                    USUAL_MESSAGE,
                    keys -> List.of());
        }
        Dialect dialect = Dialect.of(settings);
        try (Statement query = connection.createStatement()) {
            query.setQueryTimeout(dialect.statementSeconds(settings.timeout()));
            Map<String, Shape> shapes = new LinkedHashMap<>();
            try (ResultSet none = query.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
                ResultSetMetaData columns = none.getMetaData();
                for (int i = 1; i <= columns.getColumnCount(); i++) {
                    shapes.put(
                            columns.getColumnLabel(i),
                            new Shape(
                                    columns.getPrecision(i),
                                    TEXT_TYPES.contains(columns.getColumnType(i))
                                            || columns.getColumnTypeName(i).contains("citext")));
                }
            }
            return forTable(table, shapes, layouts.apply(List.copyOf(shapes.keySet())), dialect, query);
        }
    }

    private static Statements forTable(
            String table, Map<String, Shape> shapes, Layout layout, Dialect dialect, Statement query)
            throws SQLException {
        String quote = query.getConnection().getMetaData().getIdentifierQuoteString();
        Map<String, Shape> columns = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        columns.putAll(shapes);
        Stream.of("relay_status", "relay_provider_id", "relay_url", "relay_message")
                .filter(column -> !columns.containsKey(column))
                .findFirst()
                .ifPresent(missing -> {
                    throw new Refusal(
                            table + " has no column " + missing + "; init --ddl prints a table that has them all");
                });
        UnaryOperator<String> heading = column -> layout.header()
                .get(requireNonNull(layout.places().get(column)).indexes().get(0));
        UnaryOperator<String> named = column -> quote + heading.apply(column).replace(quote, quote + quote) + quote;
        Predicate<String> isText = column -> requireNonNull(columns.get(heading.apply(column))).isText;
        String reference = named.apply("reference");
        String unnamed = "(" + reference + " IS NULL"
                + (isText.test("reference") ? " OR " + dialect.exactly(reference, "''") : "") + ")";
        String order = " ORDER BY " + (columns.containsKey("id") ? "id" : "1");
        // No index can serve the OR for these, so it is added only while there is such a row.
        String newWithoutReference = reference + " IS NULL AND " + IS_NEW;
        boolean anyWithoutReference;
        try (ResultSet count = query.executeQuery("SELECT count(*) FROM " + table + " WHERE " + newWithoutReference)) {
            anyWithoutReference = count.next() && count.getLong(1) > 0;
        }
        // Every line of an invoice that has any new line, with no limit: nothing can split an invoice.
        String select = "SELECT * FROM " + table + " WHERE " + reference + " IN (SELECT " + reference + " FROM " + table
                + " WHERE " + IS_NEW + ")" + (anyWithoutReference ? " OR (" + newWithoutReference + ")" : "") + order;
        String set = Stream.of(
                        "status",
                        "provider_id",
                        "url",
                        "message",
                        "provider_number",
                        "payment_status",
                        "paid_at",
                        "amount_paid",
                        "amount_credited",
                        "amount_due")
                .filter(field -> columns.containsKey("relay_" + field))
                .map(field -> "relay_" + field + " = :" + field)
                .collect(joining(", ", "UPDATE " + table + " SET ", " WHERE "));
        String sameKind = Stream.of("provider", "operation")
                .filter(layout::has)
                .map(column -> " AND "
                        + (isText.test(column) ? dialect : Dialect.OTHER)
                                .exactly("COALESCE(" + named.apply(column) + ", '')", ":" + column))
                .collect(joining());
        String ofDocument = reference + " = :reference"
                + (isText.test("reference") ? " AND " + dialect.exactly(reference, ":reference") : "") + sameKind;
        // If a line was added since the invoice was read, nothing is marked, and the next poll reads all of it again.
        String whole = ofDocument + " AND :rows = (SELECT n FROM (SELECT count(*) AS n FROM " + table + " WHERE "
                + ofDocument + ") counted)";
        int width = requireNonNull(columns.get("relay_message")).width;
        return new Statements(
                select,
                references -> "SELECT * FROM " + table + " WHERE " + reference + " IN (?" + ", ?".repeat(references - 1)
                        + ")" + order,
                set + whole,
                set + unnamed + sameKind + " AND " + IS_NEW,
                "UPDATE " + table + " SET relay_status = :status, relay_message = :message WHERE " + whole,
                width > 10 ? Math.min(width, 4000) : USUAL_MESSAGE,
                keys -> resets(set.replaceAll("= :\\w+", "= NULL"), keys, named, dialect));
    }

    private static List<String> resets(
            String update, List<JsonNode> keys, UnaryOperator<String> named, Dialect dialect) {
        Map<String, List<String>> byKind = keys.stream()
                .collect(groupingBy(
                        key -> Stream.of("provider", "operation")
                                .filter(key::has)
                                .map(column -> " AND "
                                        + (key.path(column).asText().isEmpty()
                                                ? "COALESCE(" + named.apply(column) + ", '')"
                                                : named.apply(column))
                                        + " = "
                                        + dialect.literal(key.path(column).asText()))
                                .collect(joining()),
                        TreeMap::new,
                        Collectors.mapping(
                                key -> dialect.literal(key.path("reference").asText()), Collectors.toList())));
        List<String> statements = new ArrayList<>();
        byKind.forEach((kind, references) -> {
            for (int from = 0; from < references.size(); from += LONGEST_LIST) {
                statements.add(update + named.apply("reference") + " IN ("
                        + String.join(", ", references.subList(from, Math.min(references.size(), from + LONGEST_LIST)))
                        + ")" + kind + ";");
            }
        });
        return statements;
    }
}
