package org.invoicerelay.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A workbook cell as text that means what the sheet shows. */
record SheetCell(String text, boolean exact) {
    static final SheetCell EMPTY = text("");
    /** A formula that was saved without its result must not pass for an empty cell. */
    static final SheetCell NO_RESULT = text("#N/A");

    /** Excel keeps 15 digits; what follows them in the file is the noise of binary fractions. */
    private static final MathContext EXCEL_PRECISION = new MathContext(15, RoundingMode.HALF_UP);

    private static final DateTimeFormatter DATE_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    /** What a number format says about a number. */
    record Format(boolean date, boolean percent, int paddedTo) {
        static final Format GENERAL = new Format(false, false, 0);
        private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)");
        private static final Pattern DATE_LETTERS = Pattern.compile("[dyDYวป]|[mM]{3}");

        /** Built-in formats have only an id. Those of East Asian and Thai editions are included. */
        static Format of(int id, @Nullable String code) {
            String bare = LITERALS.matcher(requireNonNullElse(code, "")).replaceAll("");
            boolean builtInDate = (id >= 14 && id <= 17)
                    || id == 22
                    || (id >= 27 && id <= 31)
                    || (id >= 50 && id <= 58)
                    || (id >= 71 && id <= 74)
                    || id == 77
                    || id == 81;
            return new Format(
                    code == null ? builtInDate : DATE_LETTERS.matcher(bare).find(),
                    code == null ? List.of(9, 10, 67, 68).contains(id) : bare.contains("%"),
                    bare.matches("00+") ? bare.length() : 0);
        }
    }

    static SheetCell text(String text) {
        return new SheetCell(text.replace('\0', '\ufffd'), false);
    }

    static SheetCell number(BigDecimal stored, Format format, boolean from1904) {
        BigDecimal number = stored.round(EXCEL_PRECISION).stripTrailingZeros();
        if (number.precision() - (long) number.scale() > 15 || number.scale() > 40) {
            return text(String.format(Locale.ROOT, "%.14E", number));
        } else if (format.date && Math.abs(number.longValue()) < 3_000_000) {
            LocalDateTime epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
            return moment(epoch.plusSeconds(number.multiply(BigDecimal.valueOf(86_400))
                    .setScale(0, RoundingMode.HALF_UP)
                    .longValue()));
        } else if (format.percent) {
            return new SheetCell(number.movePointRight(2).toPlainString() + "%", true);
        }
        String plain = number.toPlainString();
        return new SheetCell(
                (plain.length() < format.paddedTo && plain.matches("\\d+"))
                        ? "0".repeat(format.paddedTo - plain.length()) + plain
                        : plain,
                true);
    }

    /** A date in ISO 8601, with or without a time. */
    static SheetCell isoDate(String iso) {
        return iso.matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d.*")
                ? moment(LocalDateTime.parse(iso.substring(0, 19)))
                : text(iso);
    }

    private static SheetCell moment(LocalDateTime moment) {
        return text(
                moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                        ? moment.toLocalDate().toString()
                        : DATE_TIME.format(moment));
    }
}
