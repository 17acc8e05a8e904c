package org.invoicerelay.support;

import java.util.regex.Pattern;

/**
 * Keeps a spreadsheet from running a cell as a formula, reversibly: a risky cell gains one leading apostrophe, and so
 * does a cell that already looks guarded, so that {@code unguard(guard(x))} is always {@code x}.
 */
public final class FormulaGuard {
    private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d[\\d.,]*");
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private FormulaGuard() {}

    public static String guard(String cell) {
        return isRisky(cell) ? "'" + cell : cell;
    }

    public static String unguard(String cell) {
        return cell.startsWith("'") && isRisky(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static boolean isRisky(String cell) {
        int start = 0;
        while (start < cell.length() && (cell.charAt(start) == '\'' || cell.charAt(start) == ' ')) {
            start++;
        }
        return start < cell.length()
                && FORMULA_STARTS.indexOf(cell.charAt(start)) >= 0
                && !NEGATIVE_NUMBER.matcher(cell).matches();
    }
}
