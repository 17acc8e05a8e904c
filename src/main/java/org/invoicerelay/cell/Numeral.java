package org.invoicerelay.cell;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as it was typed, taken apart but not yet read: that needs the file's decimal separator.
 *
 * @param digits with their separators; every kind of space is a plain one
 * @param unit a currency sign, a per cent sign, or empty
 */
public record Numeral(boolean negative, String digits, String unit) {
    private static final Pattern SHAPE = Pattern.compile(
            "([-+]?)\\h*([^\\d\\h.,+-]*+)\\h*([-+]?)([.,]?\\d[\\d.,'’\\h]*+)([^\\d\\h.,+-]++\\.?)?\\h*(-?)");
    /** The point in Rs.500 ends the sign, and starts no fraction. */
    private static final Pattern ABBREVIATION = Pattern.compile("([^\\d\\h.,+(\\p{Sc}-]+)\\.(?=\\h*-?\\d)");

    private static final Pattern DECIMALS = Pattern.compile(".*\\d[.,]\\d{2}\\h*");
    private static final Pattern SCIENTIFIC = Pattern.compile("[-+]?\\d+([.,]\\d+)?[eE][-+]?\\d+");
    private static final Pattern WITH_POINT = grammar("\\.", ",");
    private static final Pattern WITH_COMMA = grammar(",", "\\.");
    private static final Pattern GROUPING = Pattern.compile("['’\\h]");
    private static final int MOST_DIGITS = 40;

    /** Groups of three, or of two before the last three as in India, with one kind of separator throughout. */
    private static Pattern grammar(String decimal, String other) {
        return Pattern.compile("(?:\\d*|[1-9]\\d{0,2}([ " + other + "])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3})(?:"
                + decimal + "\\d+)?");
    }

    /** Null if the text is not a number under any separator. A sign such as "R" counts only beside decimals, so R5 may be a code. */
    public static @Nullable Numeral of(String cell) {
        return parse(cell, false);
    }

    /** The same for a cell that is known to hold an amount, which may have any country's currency sign. */
    public static @Nullable Numeral ofAmount(String cell) {
        return parse(cell, true);
    }

    private static @Nullable Numeral parse(String cell, boolean isAmount) {
        if (isSimple(cell)) {
            return new Numeral(false, cell, "");
        }
        String text = Digits.ascii(cell).replace('−', '-').replace('–', '-');
        Matcher abbreviated = ABBREVIATION.matcher(text);
        if (abbreviated.find()
                && CurrencySigns.commonMeanings(abbreviated.group(1)).isEmpty()) {
            text = abbreviated.replaceFirst("$1 ");
        }
        boolean bracketed = text.startsWith("(") && text.endsWith(")");
        Matcher parts = SHAPE.matcher(bracketed ? text.substring(1, text.length() - 1) : text);
        if (text.length() > MOST_DIGITS * 2 || !parts.matches()) {
            return null;
        }
        String signs = parts.group(1) + parts.group(3) + parts.group(6) + (bracketed ? "-" : "");
        String suffix = requireNonNullElse(parts.group(5), "");
        String unit = parts.group(2) + suffix;
        boolean knownUnit = unit.isEmpty()
                || unit.equals("%")
                || !CurrencySigns.commonMeanings(unit).isEmpty()
                || CurrencySigns.standsAlone(unit)
                || ((isAmount || DECIMALS.matcher(parts.group(4)).matches())
                        && !CurrencySigns.meanings(unit).isEmpty());
        if (signs.length() > 1 || !knownUnit || (!parts.group(2).isEmpty() && !suffix.isEmpty())) {
            return null;
        }
        return new Numeral(
                signs.equals("-"),
                GROUPING.matcher(parts.group(4)).replaceAll(" ").strip(),
                unit);
    }

    public static boolean isScientific(String cell) {
        return SCIENTIFIC.matcher(cell).matches();
    }

    /** Digits with at most one point inside: nearly every cell, and worth reading without a pattern. */
    private static boolean isSimple(String text) {
        int point = text.indexOf('.');
        return text.length() <= MOST_DIGITS
                && (point < 0
                        ? Digits.only(text)
                        : Digits.only(text.substring(0, point)) && Digits.only(text.substring(point + 1)));
    }

    public boolean fits(char decimalSeparator) {
        if (isSimple(digits)) {
            int point = digits.indexOf('.');
            if (decimalSeparator == '.' || point < 0 || digits.length() - point != 4) {
                return decimalSeparator == '.' || point < 0;
            }
        }
        return (decimalSeparator == '.' ? WITH_POINT : WITH_COMMA)
                .matcher(digits)
                .matches();
    }

    /** Whether it is a number under both separators, but not the same one: 1.000 or 1,000. */
    public boolean isAmbiguous() {
        return (digits.indexOf('.') >= 0 || digits.indexOf(',') >= 0) && fits('.') && fits(',');
    }

    /** Call only with a separator that {@link #fits}. */
    public BigDecimal value(char decimalSeparator) {
        String plain = digits.replace(decimalSeparator == '.' ? "," : ".", "")
                .replace(" ", "")
                .replace(',', '.');
        BigDecimal value = new BigDecimal(plain);
        return negative ? value.negate() : value;
    }

    public boolean isZero() {
        return digits.chars().noneMatch(digit -> digit >= '1' && digit <= '9');
    }
}
