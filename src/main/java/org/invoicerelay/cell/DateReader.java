package org.invoicerelay.cell;

import static java.util.Objects.requireNonNullElse;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.support.Phrase;
import org.jspecify.annotations.Nullable;

/** Reads dates in one file's format. A day that does not exist is a fault, never the next one that does. */
public final class DateReader {
    private static final int BUDDHIST_OFFSET = 543;
    private static final int EARLIEST_YEAR = 1970;
    private static final int LATEST_YEAR = 2199;

    private final Formats formats;
    private final @Nullable DateTimeFormatter pattern;

    DateReader(Formats formats) {
        this.formats = formats;
        this.pattern = formats.datePattern() == null ? null : formatter(formats.datePattern());
    }

    /** @throws IllegalArgumentException if the pattern does not name a day, a month and a year */
    public static DateTimeFormatter formatter(String pattern) {
        if (!pattern.contains("d") || !pattern.contains("M") || !pattern.matches(".*[yu].*")) {
            throw new IllegalArgumentException("it needs d for the day, M for the month and y for the year");
        }
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern.replace('y', 'u'))
                .toFormatter(Locale.ENGLISH);
    }

    LocalDateTime read(String cell) {
        TypedDate typed = TypedDate.of(cell);
        TypedDate byPattern = byPattern(cell, typed == null ? null : typed.time());
        TypedDate date = byPattern != null ? byPattern : typed;
        if (date == null) {
            throw new BadCell("is not a date"
                    + (formats.datePattern() == null
                            ? " such as 2027-01-31"
                            : " in the form " + formats.datePattern()));
        }
        if (date.isAmbiguous() && formats.datesDisputed()) {
            throw new BadCell("may have its day or its month first; write it as year-month-day, or set date-format");
        }
        boolean dayFirst = date.ordered() || formats.dayFirst();
        try {
            return LocalDate.of(
                            year(date),
                            dayFirst ? date.second() : date.first(),
                            dayFirst ? date.first() : date.second())
                    .atTime(requireNonNullElse(date.time(), LocalTime.MIDNIGHT));
        } catch (DateTimeException e) {
            throw new BadCell("is not a day of the calendar"
                    + (date.ordered() ? "" : dayFirst ? " (read with the day first)" : " (read with the month first)"));
        }
    }

    /** Unresolved, because 29 February must be judged in the Western year. */
    private @Nullable TypedDate byPattern(String cell, @Nullable LocalTime time) {
        if (pattern == null) {
            return null;
        }
        String text = Digits.ascii(cell);
        ParsePosition position = new ParsePosition(0);
        TemporalAccessor fields = pattern.parseUnresolved(text, position);
        if (fields == null
                || position.getIndex() != text.length()
                || !Stream.of(ChronoField.YEAR, ChronoField.MONTH_OF_YEAR, ChronoField.DAY_OF_MONTH)
                        .allMatch(fields::isSupported)) {
            return null;
        }
        boolean shortYear = !String.valueOf(formats.datePattern()).matches(".*[yu]{3}.*")
                && String.valueOf(formats.datePattern()).matches(".*[yu]{2}.*");
        long year = fields.getLong(ChronoField.YEAR);
        return new TypedDate(
                (int) fields.getLong(ChronoField.DAY_OF_MONTH),
                (int) fields.getLong(ChronoField.MONTH_OF_YEAR),
                (int) (shortYear ? year % 100 : year),
                shortYear,
                true,
                time);
    }

    private int year(TypedDate date) {
        int year = date.year();
        if (date.shortYear()) {
            if (year >= 50 && !formats.buddhist()) {
                throw new BadCell(
                        "has a two-digit year that is not clear; write all four digits, or set calendar: buddhist");
            }
            year += formats.buddhist() ? 2500 : 2000;
        }
        if (year >= EARLIEST_YEAR + BUDDHIST_OFFSET && year <= LATEST_YEAR + BUDDHIST_OFFSET) {
            if (!formats.buddhist()) {
                throw new BadCell(
                        "is in the year " + year + "; if that is the Buddhist era, ",
                        Phrase.SET_IN_PROFILE.with("calendar: buddhist"));
            }
            year -= BUDDHIST_OFFSET;
        }
        if (year < EARLIEST_YEAR || year > LATEST_YEAR || (date.shortYear() && year < 2000)) {
            throw new BadCell("is in the year " + year + ", which cannot be meant");
        }
        return year;
    }
}
