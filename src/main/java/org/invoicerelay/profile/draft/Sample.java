package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.document.Money;
import org.invoicerelay.profile.RowFilter;
import org.invoicerelay.profile.vocabulary.Heading;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;

/** Some of a file's invoices with their numbers read: the first ones, and later ones that show something new. */
final class Sample {
    private static final int FIRST_INVOICES = 30;
    private static final int EXAMPLES_OF_EACH = 3;
    static final int MOST_LINES = 500;

    private final Export export;
    private final char separator;
    private final List<List<Row>> invoices;
    private final List<List<Map<Integer, BigDecimal>>> numbers;
    private final List<Figure> figures;

    Sample(Export export, List<Figure> figures, List<List<Row>> invoices, @Nullable Character statedSeparator) {
        this.export = export;
        this.invoices = invoices;
        this.figures = figures;
        this.separator = statedSeparator == null ? commonSeparator() : statedSeparator;
        this.numbers = invoices.stream()
                .map(rows -> rows.stream().map(this::numbersOf).toList())
                .toList();
    }

    static List<List<Row>> invoicesOf(Export export, int reference, List<Figure> figures, RowFilter filter) {
        int[] ofFigures = IntStream.range(0, figures.size())
                .filter(i -> figures.get(i) != Figure.NONE)
                .toArray();
        Map<String, List<Row>> kept = new LinkedHashMap<>();
        Map<Integer, Integer> examples = new HashMap<>();
        List<Row> current = new ArrayList<>();
        Runnable close = () -> {
            if (!current.isEmpty()) {
                String name = current.get(0).cell(reference);
                if (showsSomethingNew(current, ofFigures, examples)
                        || kept.size() < FIRST_INVOICES
                        || kept.containsKey(name)) {
                    List<Row> rows = kept.computeIfAbsent(name, none -> new ArrayList<>());
                    current.stream().limit(MOST_LINES - rows.size()).forEach(rows::add);
                }
                current.clear();
            }
        };
        export.readLines(row -> {
            String name = row.cell(reference);
            if (IntStream.of(ofFigures).anyMatch(i -> isNonZero(row.cell(i))) && filter.takes(row)) {
                if (!current.isEmpty()
                        && !name.isEmpty()
                        && !name.equals(current.get(0).cell(reference))) {
                    close.run();
                }
                if (current.size() < MOST_LINES) {
                    current.add(row);
                }
            }
        });
        close.run();
        return List.copyOf(kept.values());
    }

    private static boolean showsSomethingNew(List<Row> invoice, int[] ofFigures, Map<Integer, Integer> examples) {
        Set<Integer> shown = new HashSet<>(invoice.size() > 1 ? Set.of(-1) : Set.of());
        for (Row row : invoice) {
            IntStream.of(ofFigures)
                    .filter(i -> examples.getOrDefault(i, 0) < EXAMPLES_OF_EACH && isNonZero(row.cell(i)))
                    .forEach(shown::add);
        }
        return shown.stream().map(what -> examples.merge(what, 1, Integer::sum)).toList().stream()
                .anyMatch(seen -> seen <= EXAMPLES_OF_EACH);
    }

    private static boolean isNonZero(String cell) {
        return cell.chars().anyMatch(digit -> Character.digit(digit, 10) > 0) && Numeral.ofAmount(cell) != null;
    }

    private char commonSeparator() {
        long forComma = 0;
        for (Row row : rows().toList()) {
            for (int i = 0; i < export.width(); i++) {
                Numeral numeral =
                        row.exact().get(i) || figures.get(i) == Figure.NONE ? null : Numeral.ofAmount(row.cell(i));
                forComma += numeral == null ? 0 : Boolean.compare(numeral.fits(','), numeral.fits('.'));
            }
        }
        return forComma > 0 ? ',' : '.';
    }

    private Map<Integer, BigDecimal> numbersOf(Row row) {
        Map<Integer, BigDecimal> read = new HashMap<>();
        IntStream.range(0, export.width()).forEach(i -> read.compute(i, (index, none) -> numberIn(row, index)));
        return read;
    }

    @Nullable
    BigDecimal numberIn(Row row, int index) {
        String cell = row.cell(index);
        Numeral numeral =
                cell.isEmpty() ? null : figures.get(index) == Figure.NONE ? Numeral.of(cell) : Numeral.ofAmount(cell);
        char own = numeral != null && row.exact().get(index) ? '.' : separator;
        return numeral != null && numeral.fits(own) ? numeral.value(own) : null;
    }

    int width() {
        return export.width();
    }

    boolean says(int index, Heading.Mark mark) {
        return export.headings().get(index).has(mark);
    }

    boolean isRate(int index) {
        return says(index, Heading.Mark.RATE) || isMarkedPercent(index);
    }

    Figure figure(int index) {
        return figures.get(index);
    }

    List<List<Row>> invoices() {
        return invoices;
    }

    /** For each row of an invoice, its numbers by the index of their cell. */
    List<Map<Integer, BigDecimal>> numbers(int invoice) {
        return numbers.get(invoice);
    }

    Stream<Row> rows() {
        return invoices.stream().flatMap(List::stream);
    }

    Stream<String> cells(int index) {
        return rows().map(row -> row.cell(index)).filter(cell -> !cell.isEmpty());
    }

    Stream<BigDecimal> values(int index) {
        return numbers.stream().flatMap(List::stream).map(row -> row.get(index)).filter(Objects::nonNull);
    }

    /** Mostly numbers, for one mistyped cell does not make a column text. */
    boolean isNumeric(int index) {
        return values(index).count() * 2 > cells(index).count();
    }

    boolean isZero(int index) {
        return values(index).allMatch(value -> value.signum() == 0);
    }

    boolean isMarkedPercent(int index) {
        return cells(index).anyMatch(cell -> cell.contains("%"));
    }

    /** Whether the file could show the difference between a figure of an invoice and one of a line. */
    boolean tellsInvoicesFromLines() {
        return !export.ofLines().isEmpty() || invoices.stream().anyMatch(rows -> rows.size() > 1);
    }

    /** Whether the rows of an invoice state one value, or nearly always do. */
    boolean isOfInvoice(int index) {
        if (!export.ofLines().isEmpty()) {
            return !export.ofLines().contains(index);
        }
        List<List<Map<Integer, BigDecimal>>> longer =
                numbers.stream().filter(rows -> rows.size() > 1).toList();
        long varying = longer.stream()
                .filter(rows -> rows.stream()
                                .map(row -> row.get(index))
                                .filter(Objects::nonNull)
                                .map(Money::plain)
                                .distinct()
                                .count()
                        > 1)
                .count();
        return varying * 5 <= longer.size();
    }

    boolean mayBeOfLine(int index) {
        return export.ofLines().isEmpty() || export.ofLines().contains(index);
    }
}
