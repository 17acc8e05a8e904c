package org.invoicerelay.ledger.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** A column, with the Java type of its values. */
public final class Field<T> {
    private final String name;
    private final Reader<T> reader;
    private final Function<T, Object> writer;

    /** A column with a value, to write or to look for. */
    public record Value(String column, @Nullable Object stored) {}

    private interface Reader<T> {
        @Nullable
        T read(ResultSet row, int position) throws SQLException;
    }

    private Field(String name, Reader<T> reader, Function<T, Object> writer) {
        this.name = name;
        this.reader = reader;
        this.writer = writer;
    }

    /** Read as bytes, because SQLite's driver calls back into Java for each string. */
    static Field<String> text(String name) {
        Reader<String> reader = (row, position) -> {
            byte[] bytes = row.getBytes(position);
            return bytes == null ? null : new String(bytes, UTF_8);
        };
        return new Field<>(name, reader, text -> text);
    }

    static Field<Long> number(String name) {
        Reader<Long> reader = (row, position) -> {
            long number = row.getLong(position);
            return number == 0 && row.wasNull() ? null : number;
        };
        return new Field<>(name, reader, number -> number);
    }

    static Field<Object> any(String name) {
        return new Field<>(name, ResultSet::getObject, value -> value);
    }

    static Field<Integer> integer(String name) {
        return number(name).as(Long::intValue, Integer::longValue);
    }

    static Field<Boolean> flag(String name) {
        return number(name).as(number -> number == 1, flag -> flag ? 1L : 0L);
    }

    static Field<Instant> time(String name) {
        return number(name).as(Instant::ofEpochMilli, Instant::toEpochMilli);
    }

    static Field<BigDecimal> decimal(String name) {
        return text(name).as(BigDecimal::new, BigDecimal::toPlainString);
    }

    static Field<JsonNode> json(String name) {
        return text(name).as(Json::read, Json::write);
    }

    static Field<Map<String, String>> textsByKey(String name) {
        return json(name).as(Json::textsByKey, Json.MAPPER::valueToTree);
    }

    static Field<List<String>> texts(String name) {
        return text(name).as(json -> Json.texts(Json.read(json)), Json::write);
    }

    static <E extends Enum<E> & Coded> Field<E> coded(String name, Class<E> type) {
        return text(name).as(code -> Coded.of(type, code), value -> value.code());
    }

    <U> Field<U> as(Function<T, U> parse, Function<U, T> format) {
        Reader<U> parsing = (row, position) -> {
            T stored = reader.read(row, position);
            return stored == null ? null : parse.apply(stored);
        };
        return new Field<>(name, parsing, format.andThen(writer));
    }

    public Value is(@Nullable T value) {
        return new Value(name, value == null ? null : writer.apply(value));
    }

    @Nullable
    T read(ResultSet row, int position) {
        try {
            return reader.read(row, position);
        } catch (SQLException e) {
            throw new LedgerException(e);
        }
    }

    String name() {
        return name;
    }
}
