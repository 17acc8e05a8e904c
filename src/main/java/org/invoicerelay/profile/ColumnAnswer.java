package org.invoicerelay.profile;

import java.util.List;

/**
 * What a person says a column is, written as a word with its options: {@code total}, {@code tax_rate fraction included}
 * or {@code bill Sent}.
 */
public record ColumnAnswer(String text) {
    public static final String IGNORE = "ignore";
    public static final String SUBTOTAL = "subtotal";
    public static final String BILL = "bill";
    public static final String HOLD = "hold";
    static final List<String> OPTIONS = List.of("fraction", "percent", "included", "excluded", "negated", "after_tax");

    /** A column's name, one of {@link Profile#MEANINGS}, or one of the constants here. */
    public String role() {
        return text.split(" ", 2)[0];
    }

    /** The options, or the word to bill or to hold. */
    public String rest() {
        return text.substring(Math.min(text.length(), role().length() + 1));
    }

    public boolean isAboutAWord() {
        return role().equals(BILL) || role().equals(HOLD);
    }

    public boolean has(String option) {
        return options().contains(option);
    }

    List<String> options() {
        return isAboutAWord() || rest().isEmpty() ? List.of() : List.of(rest().split(" ", -1));
    }
}
