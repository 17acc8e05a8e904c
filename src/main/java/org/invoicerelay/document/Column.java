package org.invoicerelay.document;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column that a batch may have.
 *
 * @param choices the words that a {@link Type#CHOICE} may hold
 */
public record Column(String name, Type type, Scope scope, List<String> choices) {

    public enum Type {
        TEXT,
        /** Text that spreadsheets damage by taking it for a number: references, tax ids, postcodes, phones. */
        CODE,
        MONEY,
        NUMBER,
        PERCENT,
        INTEGER,
        /** Amounts with a bar or a semicolon between them. */
        MONEY_LIST,
        /** Texts with a bar, a semicolon or a line break between them. */
        LIST,
        EMAILS,
        DATE,
        DATE_TIME,
        BOOLEAN,
        CURRENCY,
        CHOICE,
        JSON;

        public boolean isNumeric() {
            return this == MONEY || this == NUMBER || this == PERCENT || this == INTEGER || this == MONEY_LIST;
        }

        public boolean isDate() {
            return this == DATE || this == DATE_TIME;
        }
    }

    public enum Scope {
        IDENTITY,
        DOCUMENT,
        LINE
    }

    /** The provider type of a vendor's own column, such as {@code wisecp} in {@code wisecp.status}. */
    public @Nullable String vendor() {
        int dot = name.indexOf('.');
        return dot < 0 ? null : name.substring(0, dot);
    }
}
