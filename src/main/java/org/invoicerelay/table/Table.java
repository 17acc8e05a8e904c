package org.invoicerelay.table;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Rows that can be read from the start more than once, in bounded memory. */
public interface Table {

    /**
     * Passes on each row until the reader returns false.
     *
     * @throws Refusal if the rows cannot be read
     */
    void read(Predicate<Row> reader);

    /** What was decided in order to read it, such as the charset. */
    Map<String, String> decisions();

    /** What a person should know of the last reading. */
    default List<String> notes() {
        return List.of();
    }

    /** Whether cells are separated by a character, so that a stray one can move them into other columns. */
    default boolean isDelimited() {
        return false;
    }

    static Table of(List<Row> rows) {
        return new Table() {
            @Override
            public void read(Predicate<Row> reader) {
                for (Row row : rows) {
                    if (!reader.test(row)) {
                        return;
                    }
                }
            }

            @Override
            public Map<String, String> decisions() {
                return Map.of();
            }
        };
    }
}
