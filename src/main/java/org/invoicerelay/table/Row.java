package org.invoicerelay.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One row of a table.
 *
 * @param number the row number that a spreadsheet shows
 * @param exact the cells that their source holds as numbers: their text has a decimal point and no grouping
 * @param unfinished whether the file ends in this row without a line break
 */
public record Row(long number, List<String> cells, BitSet exact, boolean unfinished) {

    private static final Pattern ZERO = Pattern.compile("\\p{Sc}?\\h*0+([.,]0+)?\\h*[\\p{Sc}%]?");
    private static final Pattern ERROR = Pattern.compile("#(\\p{Lu}/\\p{Lu}|NV|YOK|[\\p{Lu}/0¡¿]+[!?])");

    public Row(long number, List<String> cells) {
        this(number, cells, new BitSet(0), false);
    }

    /** The cell without the spaces around it; empty beyond the row's end. */
    public String cell(int index) {
        return index < 0 || index >= cells.size() ? "" : trim(cells.get(index));
    }

    /** A number as the text of an exact cell. A float or double keeps only the digits that it is good for. */
    public static String textOf(Number number) {
        if ((number instanceof Double || number instanceof Float) && Double.isFinite(number.doubleValue())) {
            return new BigDecimal(
                            number.toString(), new MathContext(number instanceof Float ? 7 : 15, RoundingMode.HALF_UP))
                    .stripTrailingZeros()
                    .toPlainString();
        }
        // 1e999999999 would take gigabytes to print, and is no amount either way.
        return number instanceof BigDecimal decimal && Math.abs(decimal.scale()) <= 1000
                ? decimal.toPlainString()
                : number.toString();
    }

    public static boolean isEmptyOrZero(String cell) {
        return cell.isEmpty() || (cell.indexOf('0') >= 0 && ZERO.matcher(cell).matches());
    }

    /** Whether it holds only what formulas give where there is no data: zeros and errors such as #N/A. */
    public boolean isFiller() {
        for (int i = 0; i < cells.size(); i++) {
            String cell = cell(i);
            if (!isEmptyOrZero(cell)
                    && !(cell.charAt(0) == '#' && ERROR.matcher(cell).matches())) {
                return false;
            }
        }
        return true;
    }

    public boolean isBlank() {
        for (int i = 0; i < cells.size(); i++) {
            if (!cell(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Also removes no-break and zero-width spaces, which would make {@code INV-1} a second invoice. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }
}
