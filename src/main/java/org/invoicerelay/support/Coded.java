package org.invoicerelay.support;

import java.util.Locale;

/** An enum whose values are stored and shown under their names in lower case, such as {@code not_taken}. */
public interface Coded {
    String name();

    default String code() {
        return name().toLowerCase(Locale.ROOT);
    }

    static <E extends Enum<E> & Coded> E of(Class<E> type, String code) {
        return Enum.valueOf(type, code.toUpperCase(Locale.ROOT));
    }
}
