package org.invoicerelay.document;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What spreadsheets, word processors and other keyboards make of a reference or a code. */
public final class Spelling {
    /** Cyrillic and Greek capitals, above the Latin ones that they look like. */
    private static final String TWINS = "АВЕКМНОРСТУХІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";

    private static final String LATIN = "ABEKMHOPCTYXIJSABEZHIKMNOPTYX";

    private static final Pattern GROUPED =
            Pattern.compile("([1-9]\\d{0,2}(?:(?:,\\d{2,3})*,\\d{3}|(?:\\.\\d{3})+))(?:[.,]0+)?");
    private static final Pattern DECIMAL = Pattern.compile("(\\d+)[.,](\\d+)");
    private static final Pattern EITHER = Pattern.compile("([1-9]\\d{0,2})[.,](\\d{1,3})");

    private Spelling() {}

    /** In one alphabet and case, without spaces, apostrophes and leading zeros. */
    static String plain(String code) {
        return withoutLeadingZeros(folded(code));
    }

    /** Equal for the references that may be respellings of each other. */
    public static String key(String reference) {
        String number = asNumber(reference);
        return isNumber(number) && DECIMAL.matcher(number).matches() ? number.replaceFirst("0+$", "") : number;
    }

    /** The keys of its other meanings: 27.100 and 27.001 may be thousands, or longer spellings of 27.1. */
    public static List<String> otherKeys(String reference) {
        Matcher parts = EITHER.matcher(mayHaveSeparator(reference) ? folded(reference) : "");
        if (!parts.matches()) {
            return List.of();
        }
        String fraction = parts.group(2);
        return fraction.length() == 3
                ? List.of(key("0" + parts.group()))
                : Stream.of((fraction + "00").substring(0, 3), "0".repeat(3 - fraction.length()) + fraction)
                        .map(parts.group(1)::concat)
                        .toList();
    }

    /** Whether two references with a key in common differ in closing zeros, as 2030.1 and 2030.10, which may be two months. */
    public static boolean differInClosingZeros(String one, String other) {
        return !asNumber(one).equals(asNumber(other));
    }

    /** Without separators of thousands, and without a fraction that is zero. */
    private static String asNumber(String reference) {
        String text = folded(reference);
        if (isNumber(text)) {
            Matcher grouped = GROUPED.matcher(text);
            text = grouped.matches()
                    ? grouped.group(1).replaceAll("[.,]", "")
                    : DECIMAL.matcher(text).matches()
                            ? text.replaceFirst("[.,]0+$", "").replace(',', '.')
                            : text;
        }
        return withoutLeadingZeros(text);
    }

    /** Spares most references the patterns. */
    private static boolean isNumber(String text) {
        return mayHaveSeparator(text) && Character.isDigit(text.charAt(0));
    }

    private static boolean mayHaveSeparator(String text) {
        return text.indexOf('.') >= 0 || text.indexOf(',') >= 0;
    }

    private static String folded(String code) {
        StringBuilder folded = new StringBuilder(code.length());
        // NFKC would turn an acute accent that stands for an apostrophe into a combining mark.
        String text = Normalizer.isNormalized(code, Normalizer.Form.NFKC)
                ? code
                : Normalizer.normalize(code.replace('´', '\''), Normalizer.Form.NFKC);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int type = Character.getType(c);
            if (type == Character.DASH_PUNCTUATION || c == '−') {
                folded.append('-');
            } else if (type == Character.DECIMAL_DIGIT_NUMBER) {
                folded.append(Character.digit(c, 10));
            } else if (!Character.isWhitespace(c)
                    && !Character.isSpaceChar(c)
                    && type != Character.FORMAT
                    && "'’‘`".indexOf(c) < 0) {
                // There and back, so that the Turkish dotted and dotless i are one letter.
                char capital = Character.toUpperCase(Character.toLowerCase(c));
                int twin = capital < 128 ? -1 : TWINS.indexOf(capital);
                folded.append(twin < 0 ? capital : LATIN.charAt(twin));
            }
        }
        return folded.toString();
    }

    private static String withoutLeadingZeros(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        boolean afterLeadingZero = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (afterLeadingZero && Character.isDigit(c)) {
                plain.setLength(plain.length() - 1);
            }
            afterLeadingZero = c == '0' && (plain.isEmpty() || !Character.isDigit(plain.charAt(plain.length() - 1)));
            plain.append(c);
        }
        return plain.toString();
    }
}
