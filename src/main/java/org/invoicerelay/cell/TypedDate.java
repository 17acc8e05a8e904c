package org.invoicerelay.cell;

import java.time.DateTimeException;
import java.time.LocalTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it was typed, taken apart. Unless the year comes first or the month is a word, which number is the day
 * depends on the file.
 *
 * @param ordered whether {@code first} is known to be the day and {@code second} the month
 * @param year as typed: it may have two digits or be of the Buddhist era
 * @param time null if the cell has none
 */
public record TypedDate(
        int first,
        int second,
        int year,
        boolean shortYear,
        boolean ordered,
        @Nullable LocalTime time) {
    private static final Pattern TIME = Pattern.compile(
            "(?i)(?:T|,?\\h+)(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,]\\d+)?)?\\h*(am|pm|น\\.)?\\h*(?:Z|UTC|[+-]\\d{2}(?::?\\d{2})?)?$");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d{1,2})\\2(\\d{1,2})");
    private static final Pattern COMPACT = Pattern.compile("((?:19|20|25)\\d{2})()(\\d{2})(\\d{2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/. ])(\\d{1,2})\\2(\\d{4}|\\d{2})");
    private static final String WORD = "([\\p{L}][\\p{L}\\p{M}.]*)";
    private static final Pattern DAY_WORD_YEAR =
            Pattern.compile("(\\d{1,2})(?:st|nd|rd|th)?[-/. ]*" + WORD + "[-/, ]*(?:พ\\.ศ\\. ?)?(\\d{4}|\\d{2})");
    private static final Pattern WORD_DAY_YEAR =
            Pattern.compile(WORD + "[-/ ]*(\\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\\d{4}|\\d{2})");
    private static final Pattern YEAR_WORD_DAY = Pattern.compile("(\\d{4})[-/ ]" + WORD + "[-/ ](\\d{1,2})");
    private static final Pattern DECORATION =
            Pattern.compile("(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +| ?(?:г|года|ж)\\.?$");

    /** Null if the text has the shape of no date. */
    public static @Nullable TypedDate of(String cell) {
        if (cell.length() == 10
                && cell.charAt(4) == '-'
                && cell.charAt(7) == '-'
                && Digits.only(cell.substring(0, 4) + cell.substring(5, 7) + cell.substring(8))) {
            return new TypedDate(
                    Integer.parseInt(cell, 8, 10, 10),
                    Integer.parseInt(cell, 5, 7, 10),
                    Integer.parseInt(cell, 0, 4, 10),
                    false,
                    true,
                    null);
        }
        if (cell.length() > 60) {
            return null;
        }
        String text = Digits.ascii(cell).replaceAll("\\h+", " ");
        Matcher clock = TIME.matcher(text);
        if (!clock.find()) {
            return day(text, null);
        }
        try {
            return day(text.substring(0, clock.start()), time(clock));
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static LocalTime time(Matcher clock) {
        int hour = Integer.parseInt(clock.group(1));
        if ("am".equalsIgnoreCase(clock.group(4)) || "pm".equalsIgnoreCase(clock.group(4))) {
            hour = hour % 12 + ("pm".equalsIgnoreCase(clock.group(4)) ? 12 : 0);
        }
        return LocalTime.of(
                hour, Integer.parseInt(clock.group(2)), clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3)));
    }

    private static @Nullable TypedDate day(String typed, @Nullable LocalTime time) {
        String text = DECORATION.matcher(typed).replaceAll("");
        for (Pattern yearFirst : List.of(YEAR_FIRST, COMPACT)) {
            Matcher parts = yearFirst.matcher(text);
            if (parts.matches()) {
                return from(parts.group(4), Integer.parseInt(parts.group(3)), parts.group(1), true, time);
            }
        }
        Matcher parts = YEAR_LAST.matcher(text);
        if (parts.matches()) {
            return from(parts.group(1), Integer.parseInt(parts.group(3)), parts.group(4), false, time);
        } else if (parts.usePattern(DAY_WORD_YEAR).matches()) {
            return named(parts.group(1), parts.group(2), parts.group(3), time);
        } else if (parts.usePattern(WORD_DAY_YEAR).matches()) {
            return named(parts.group(2), parts.group(1), parts.group(3), time);
        }
        return parts.usePattern(YEAR_WORD_DAY).matches()
                ? named(parts.group(3), parts.group(2), parts.group(1), time)
                : null;
    }

    private static @Nullable TypedDate named(String day, String monthName, String year, @Nullable LocalTime time) {
        Integer month = MonthNames.number(monthName);
        return month == null ? null : from(day, month, year, true, time);
    }

    private static TypedDate from(String first, int second, String year, boolean ordered, @Nullable LocalTime time) {
        return new TypedDate(
                Integer.parseInt(first), second, Integer.parseInt(year), year.length() == 2, ordered, time);
    }

    public boolean provesDayFirst() {
        return !ordered && first > 12 && first <= 31 && second <= 12;
    }

    public boolean provesMonthFirst() {
        return !ordered && second > 12 && second <= 31 && first <= 12;
    }

    public boolean isAmbiguous() {
        return !ordered && first != second && first >= 1 && first <= 12 && second >= 1 && second <= 12;
    }
}
