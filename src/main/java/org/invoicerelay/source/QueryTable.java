package org.invoicerelay.source;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.jspecify.annotations.Nullable;

/** The rows of a query, streamed. Numbers and dates arrive as their exact text, whatever the JVM's zone or locale. */
final class QueryTable implements Table {

    private final ResultSet rows;
    private final List<String> header = new ArrayList<>();
    private final BitSet zoned = new BitSet();
    private final BitSet money = new BitSet();
    private final int moneyScale;
    private final ZoneId zone;
    private final ReadLimits limits;

    QueryTable(ResultSet rows, ZoneId zone, ReadLimits limits) throws SQLException {
        this.rows = rows;
        this.zone = zone;
        this.limits = limits;
        ResultSetMetaData columns = rows.getMetaData();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            header.add(columns.getColumnLabel(i));
            zoned.set(i, List.of("timestamptz", "datetimeoffset").contains(columns.getColumnTypeName(i)));
            money.set(i, columns.getColumnTypeName(i).equals("money") && columns.getColumnType(i) == Types.DOUBLE);
        }
        this.moneyScale = money.isEmpty() ? 0 : moneyScaleOf(rows.getStatement().getConnection());
    }

    private static int moneyScaleOf(Connection postgres) throws SQLException {
        try (Statement query = postgres.createStatement();
                ResultSet scale = query.executeQuery("SELECT scale(0::money::numeric)")) {
            scale.next();
            return scale.getInt(1);
        }
    }

    /** PostgreSQL gives its money as the server's locale prints it, such as $1,000.00, and always with all its decimals. */
    private @Nullable BigDecimal moneyIn(@Nullable String printed) {
        return printed == null
                ? null
                : new BigDecimal((printed.matches(".*[-(].*") ? "-" : "") + printed.replaceAll("\\D", ""))
                        .movePointLeft(moneyScale);
    }

    List<String> header() {
        return header;
    }

    /** Unlike a file, it can be read only once. */
    @Override
    public void read(Predicate<Row> reader) {
        try {
            long number = 0;
            boolean wanted = true;
            while (wanted && rows.next()) {
                List<String> cells = new ArrayList<>(header.size());
                BitSet exact = new BitSet();
                for (int i = 1; i <= header.size(); i++) {
                    Object value = money.get(i) ? moneyIn(rows.getString(i)) : rows.getObject(i);
                    exact.set(i - 1, value instanceof Number);
                    cells.add(value == null ? "" : text(value, i).replace('\0', '\ufffd'));
                }
                wanted = reader.test(limits.check(new Row(++number, cells, exact, false)));
            }
            // The ERP must not wait on our locks while the batch is stored.
            rows.getStatement().getConnection().rollback();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private String text(Object value, int column) throws SQLException {
        if (value instanceof Number number) {
            return Row.textOf(number);
        } else if (zoned.get(column)) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                    rows.getObject(column, OffsetDateTime.class).atZoneSameInstant(zone));
        } else if (value instanceof java.sql.Date) {
            return rows.getObject(column, LocalDate.class).toString();
        } else if (value instanceof Timestamp) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(rows.getObject(column, LocalDateTime.class));
        }
        return value instanceof Boolean ? value.toString() : requireNonNullElse(rows.getString(column), "");
    }

    @Override
    public Map<String, String> decisions() {
        return Map.of();
    }
}
