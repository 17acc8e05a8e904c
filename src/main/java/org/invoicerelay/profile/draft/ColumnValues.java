package org.invoicerelay.profile.draft;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.cell.Digits;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.cell.TypedDate;
import org.invoicerelay.table.Row;

/** What one column holds, over the whole file. */
final class ColumnValues {
    private static final int MOST_WORDS = 30;
    private static final int LONGEST_WORD = 40;
    /** Telling dates from numbers is slow, so a column's first cells decide which it holds. */
    private static final int CELLS_TYPED = 1000;

    private static final Pattern SERIAL = Pattern.compile("0\\d+|\\+?\\d{11,}");
    private static final Pattern IDENTIFIER = Pattern.compile(".*(\\d.*\\d.*\\d|@).*");

    enum Shape {
        EMPTY,
        ZEROS,
        FIGURES,
        DATES,
        CURRENCIES,
        /** A few words or letters, which may sort the invoices into groups. */
        WORDS,
        /** Free text, or numbers that only identify something. */
        TEXT
    }

    private final Set<String> distinct = new LinkedHashSet<>();
    private long rows;
    private long filled;
    private int numbers;
    private int dates;
    private int serials;
    private boolean nonZero;
    private boolean fractions;
    private boolean buddhist;
    private boolean counting = true;
    private boolean eitherOrder;
    private boolean orderShown;
    private boolean eitherSeparator;
    private boolean separatorShown;

    static List<ColumnValues> of(Export export) {
        List<ColumnValues> all =
                Stream.generate(ColumnValues::new).limit(export.width()).toList();
        export.readLines(row -> {
            for (int i = 0; i < all.size(); i++) {
                all.get(i).see(row.cell(i), row.exact().get(i));
            }
        });
        return all;
    }

    private void see(String cell, boolean exact) {
        rows++;
        counting = counting && cell.equals(Long.toString(rows));
        if (cell.isEmpty()) {
            return;
        }
        filled++;
        nonZero = nonZero || !Row.isEmptyOrZero(cell);
        if (distinct.size() <= MOST_WORDS) {
            distinct.add(cell);
        }
        boolean open = (eitherOrder && !orderShown) || (eitherSeparator && !separatorShown);
        if ((filled <= CELLS_TYPED || open) && cell.chars().anyMatch(Character::isDigit)) {
            type(cell, exact, filled <= CELLS_TYPED ? 1 : 0);
        }
    }

    private void type(String cell, boolean exact, int weight) {
        TypedDate date = TypedDate.of(cell);
        Numeral numeral = Numeral.of(cell);
        if (date != null && date.first() <= 31 && date.second() <= 31 && Math.min(date.first(), date.second()) > 0) {
            dates += weight;
            buddhist |= date.year() >= 2540 && date.year() < 2640;
            eitherOrder |= date.isAmbiguous();
            orderShown |= date.provesDayFirst() || date.provesMonthFirst();
        } else if (numeral != null && (numeral.fits('.') || numeral.fits(','))) {
            numbers += weight;
            serials += SERIAL.matcher(cell).matches() ? weight : 0;
            fractions |= !numeral.unit().isEmpty() || !Digits.only(numeral.digits());
            eitherSeparator |= !exact && numeral.isAmbiguous();
            separatorShown |= !exact && numeral.fits('.') != numeral.fits(',');
        }
    }

    Shape shape() {
        long typed = Math.min(filled, CELLS_TYPED);
        if (!nonZero) {
            return filled == 0 ? Shape.EMPTY : Shape.ZEROS;
        } else if (dates * 2L > typed) {
            return Shape.DATES;
        } else if (numbers * 2L > typed) {
            return (serials == typed && !isShortCodes()) || (counting && rows >= 10) ? Shape.TEXT : Shape.FIGURES;
        } else if (distinct.stream().allMatch(CurrencySigns::standsAlone)) {
            return Shape.CURRENCIES;
        }
        return isFew() && !distinct.stream().allMatch(IDENTIFIER.asMatchPredicate()) ? Shape.WORDS : Shape.TEXT;
    }

    boolean isFew() {
        return distinct.size() <= MOST_WORDS && distinct.stream().allMatch(word -> word.length() <= LONGEST_WORD);
    }

    /** Such as 1, 2 and 3, or THB, which may be a status or a currency. */
    boolean isShortCodes() {
        return distinct.size() <= 6 && distinct.stream().allMatch(word -> word.length() <= 3);
    }

    /** All of its values if they are few, and else the first ones. */
    List<String> words() {
        return List.copyOf(distinct);
    }

    /** As invoice numbers do: each is one word with a digit. */
    boolean looksLikeReferences() {
        return !distinct.isEmpty() && distinct.stream().allMatch(word -> word.matches("\\S*\\d\\S*"));
    }

    boolean hasBuddhistYears() {
        return buddhist;
    }

    boolean repeats() {
        return distinct.size() < filled;
    }

    boolean hasGaps() {
        return filled < rows;
    }

    boolean hasFractions() {
        return fractions;
    }

    /** Whether the cells of these columns can be read in two ways under a setting, and none of them shows which. */
    static boolean leaveOpen(String setting, List<ColumnValues> columns) {
        boolean dates = setting.equals("date-format");
        return columns.stream().anyMatch(one -> dates ? one.eitherOrder : one.eitherSeparator)
                && columns.stream().noneMatch(one -> dates ? one.orderShown : one.separatorShown);
    }
}
