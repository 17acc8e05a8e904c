package org.invoicerelay.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** A workbook cell as text that means what the sheet shows. */
record XlsxCell(String text, boolean exact) {
    /** Excel keeps 15 digits; what follows them in the file is the noise of binary fractions. */
    private static final MathContext EXCEL_PRECISION = new MathContext(15, RoundingMode.HALF_UP);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)");
    private static final Pattern DATE_LETTERS = Pattern.compile("[dyDYวป]|[mM]{3}");
    private static final DateTimeFormatter DATE_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    static XlsxCell of(@Nullable Cell cell, boolean from1904) {
        if (cell == null || cell.getType() == CellType.EMPTY) {
            return new XlsxCell("", false);
        }
        Object value = cell.getValue();
        if (cell.getType() == CellType.ERROR) {
            return new XlsxCell(requireNonNullElse(cell.getRawValue(), "#VALUE!"), false);
        }
        if (value == null) {
            // A formula that was saved without its result must not pass for an empty cell.
            return new XlsxCell(cell.getFormula() == null || "".equals(cell.getRawValue()) ? "" : "#N/A", false);
        }
        return value instanceof BigDecimal number
                ? number(number, cell, from1904)
                : new XlsxCell(value.toString(), false);
    }

    private static XlsxCell number(BigDecimal stored, Cell cell, boolean from1904) {
        BigDecimal number = stored.round(EXCEL_PRECISION).stripTrailingZeros();
        if (number.precision() - number.scale() > 15 || number.scale() > 40) {
            return new XlsxCell(String.format(Locale.ROOT, "%.14E", number), false);
        }
        String format = LITERALS.matcher(requireNonNullElse(cell.getDataFormatString(), ""))
                .replaceAll("");
        if ((isBuiltInDate(cell.getDataFormatId())
                        || DATE_LETTERS.matcher(format).find())
                && Math.abs(number.longValue()) < 3_000_000) {
            LocalDateTime epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
            LocalDateTime moment = epoch.plusSeconds(number.multiply(BigDecimal.valueOf(86_400))
                    .setScale(0, RoundingMode.HALF_UP)
                    .longValue());
            return new XlsxCell(
                    moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                            ? moment.toLocalDate().toString()
                            : DATE_TIME.format(moment),
                    false);
        }
        if (format.contains("%")) {
            return new XlsxCell(number.movePointRight(2).toPlainString() + "%", true);
        }
        String plain = number.toPlainString();
        boolean padded = format.matches("00+") && plain.matches("\\d+") && plain.length() < format.length();
        return new XlsxCell(padded ? "0".repeat(format.length() - plain.length()) + plain : plain, true);
    }

    /** The ranges that the file format reserves for dates, those of East Asian and Thai editions included. */
    private static boolean isBuiltInDate(@Nullable Integer id) {
        return id != null
                && ((id >= 14 && id <= 17)
                        || id == 22
                        || (id >= 27 && id <= 31)
                        || (id >= 50 && id <= 58)
                        || (id >= 71 && id <= 74)
                        || id == 77
                        || id == 81);
    }
}
