package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.cell.TypedDate;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.SideBySide;
import org.invoicerelay.profile.vocabulary.Heading;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.JoinedTable;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.invoicerelay.table.Tables;

/**
 * The table of a file that holds its invoices, joined to their lines if those have a sheet of their own.
 *
 * @param ofLines the cells that belong to a line, where the layout tells; empty if it does not
 * @param settings the lines of a profile that lead to the same table
 */
record Export(
        Table table,
        Row header,
        List<Heading> headings,
        Set<Integer> ofLines,
        SideBySide across,
        String settings,
        Vocabulary vocabulary) {
    private record Sheet(String name, Table table, Row header, List<Heading> headings) {
        boolean hasPrices() {
            return headings.stream()
                    .anyMatch(heading -> heading.term() == Term.PRICE || heading.term() == Term.LINE_AMOUNT);
        }
    }

    static Export of(Path file, Profile given, Vocabulary vocabulary, ReadLimits limits) {
        List<Sheet> sheets = new ArrayList<>();
        Tables.openAll(
                        file,
                        given.charset(),
                        given.text("sheet"),
                        row -> isAllWords(row) && filled(row) > 1 ? filled(row) : 0,
                        limits)
                .forEach((name, table) -> headerOf(table, vocabulary)
                        .ifPresent(header -> sheets.add(new Sheet(name, table, header, read(header, vocabulary)))));
        sheets.sort(Comparator.comparingLong((Sheet sheet) -> known(sheet.headings))
                .thenComparingInt(sheet -> filled(sheet.header))
                .reversed());
        if (sheets.isEmpty()) {
            throw new Refusal("the file is empty");
        }
        for (Sheet invoices : sheets) {
            int key = TextHints.byHeading(invoices.headings, Set.of()).getOrDefault("reference", -1);
            for (Sheet lines : sheets) {
                int linesKey = key < 0
                        ? -1
                        : Headers.keys(lines.header.cells()).indexOf(Headers.key(invoices.header.cell(key)));
                if (linesKey >= 0 && lines.hasPrices() && !invoices.hasPrices()) {
                    JoinedTable joined = new JoinedTable(
                            new JoinedTable.Side(invoices.name, invoices.table, invoices.header, key),
                            new JoinedTable.Side(lines.name, lines.table, lines.header, linesKey));
                    return new Export(
                            joined,
                            joined.header(),
                            read(joined.header(), vocabulary),
                            IntStream.range(
                                            joined.firstCellOfLines(),
                                            joined.header().cells().size())
                                    .boxed()
                                    .collect(Collectors.toSet()),
                            new SideBySide(List.of()),
                            "sheet: " + Json.write(invoices.name) + "\njoin: {sheet: " + Json.write(lines.name)
                                    + ", by: " + Json.write(invoices.header.cell(key)) + "}\n",
                            vocabulary);
                }
            }
        }
        Sheet first = sheets.get(0);
        String others =
                sheets.stream().skip(1).map(sheet -> Words.quote(sheet.name)).collect(joining(", "));
        SideBySide across = NumberedColumns.in(first.header.cells(), first.headings);
        return new Export(
                first.table,
                first.header,
                first.headings,
                across.columns().stream().map(part -> part.get(0)).collect(Collectors.toSet()),
                across,
                others.isEmpty() && given.text("sheet") == null
                        ? ""
                        : "sheet: " + Json.write(first.name) + (others.isEmpty() ? "" : "  # not read: " + others)
                                + "\n",
                vocabulary);
    }

    /** The header is a wide row of words above the first wide row with figures. Known headings only choose among several such. */
    private static Optional<Row> headerOf(Table table, Vocabulary vocabulary) {
        List<Row> head = Tables.head(table);
        int widest = head.stream().mapToInt(Export::filled).max().orElse(0);
        List<Row> wide = head.stream().filter(row -> filled(row) * 2 > widest).toList();
        return wide.stream()
                .dropWhile(row -> !isAllWords(row))
                .takeWhile(Export::isAllWords)
                .max(Comparator.comparingLong((Row row) -> known(read(row, vocabulary)))
                        .thenComparingInt(Export::filled))
                .or(() -> wide.stream().findFirst())
                .map(row -> new Row(
                        row.number(), row.cells().stream().map(Row::trim).toList()));
    }

    private static boolean isAllWords(Row row) {
        return row.cells().stream()
                                .map(Row::trim)
                                .filter(cell -> Numeral.of(cell) != null || TypedDate.of(cell) != null)
                                .count()
                        * 10
                < filled(row);
    }

    private static int filled(Row row) {
        return (int) row.cells().stream().filter(cell -> !cell.isBlank()).count();
    }

    private static List<Heading> read(Row header, Vocabulary vocabulary) {
        return header.cells().stream().map(vocabulary::heading).toList();
    }

    private static long known(List<Heading> headings) {
        return headings.stream()
                .filter(heading -> heading.term() != Term.UNKNOWN)
                .count();
    }

    int width() {
        return headings.size();
    }

    Term term(int index) {
        return headings.get(index).term();
    }

    /** Whether the column belongs to the second or a later line of a row, and so goes with the first line's. */
    boolean repeatsAnother(int index) {
        return across.columns().stream().anyMatch(part -> part.indexOf(index) > 0);
    }

    /** Passes on each line as a row, without the totals and remarks under the table. */
    void readLines(Consumer<Row> reader) {
        table.read(row -> {
            if (row.number() > header.number() && !row.isFiller() && filled(row) > 1 && !isTotal(row)) {
                across.linesOf(row.cells())
                        .forEach(cells -> reader.accept(across.columns().isEmpty() ? row : inFirstPlace(row, cells)));
            }
            return true;
        });
    }

    private boolean isTotal(Row row) {
        int first = IntStream.range(0, row.cells().size())
                .filter(i -> !row.cell(i).isEmpty())
                .findFirst()
                .orElse(0);
        return row.cell(first).chars().noneMatch(Character::isDigit) && vocabulary.namesATotal(row.cell(first));
    }

    private Row inFirstPlace(Row row, List<String> line) {
        List<String> cells = new ArrayList<>(line);
        BitSet exact = (BitSet) row.exact().clone();
        for (List<Integer> part : across.columns()) {
            part.stream()
                    .skip(1)
                    .filter(index -> index < cells.size() && !cells.get(index).isEmpty())
                    .forEach(index -> {
                        Collections.swap(cells, part.get(0), index);
                        exact.set(part.get(0), exact.get(index));
                    });
        }
        return new Row(row.number(), cells, exact, false);
    }
}
