package org.invoicerelay.cell;

/** Digits of any script. */
public final class Digits {
    private Digits() {}

    /** The text with Thai and other digits as 0 to 9. */
    static String ascii(String text) {
        char[] converted = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > 127 && Character.isDigit(c)) {
                converted = converted == null ? text.toCharArray() : converted;
                converted[i] = (char) ('0' + Character.digit(c, 10));
            }
        }
        return converted == null ? text : new String(converted);
    }

    public static boolean only(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }
}
