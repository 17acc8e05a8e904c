package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Profile;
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
 * @param settings the lines of a profile that lead to the same table
 */
record Export(Table table, Row header, int firstCellOfLines, String settings) {
    private record Sheet(String name, Table table, Row header, int score) {
        boolean hasPrices() {
            return header.cells().stream()
                    .map(Figure::of)
                    .anyMatch(figure -> figure == Figure.PRICE || figure == Figure.LINE_AMOUNT);
        }
    }

    static Export of(Path file, Profile given, Map<String, Column> columns, ReadLimits limits) {
        Map<String, Table> all = Tables.openAll(
                file, given.charset(), given.text("sheet"), row -> TextHints.score(row, columns), limits);
        List<Sheet> sheets = new ArrayList<>();
        all.forEach((name, table) -> Tables.head(table).stream()
                .max(Comparator.<Row>comparingInt(row -> TextHints.score(row, columns))
                        .thenComparingInt(row -> row.cells().size()))
                .ifPresent(header -> sheets.add(new Sheet(
                        name,
                        table,
                        new Row(
                                header.number(),
                                header.cells().stream().map(Row::trim).toList()),
                        TextHints.score(header, columns)))));
        sheets.sort(Comparator.comparingInt(Sheet::score).reversed());
        if (sheets.isEmpty()) {
            throw new Refusal("the file is empty");
        }
        for (Sheet invoices : sheets) {
            int key = TextHints.guess(invoices.header.cells(), columns).getOrDefault("reference", -1);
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
                            joined.firstCellOfLines(),
                            "sheet: " + Json.write(invoices.name) + "\njoin: {sheet: " + Json.write(lines.name)
                                    + ", by: " + Json.write(invoices.header.cell(key)) + "}\n");
                }
            }
        }
        Sheet first = sheets.get(0);
        String others =
                sheets.stream().skip(1).map(sheet -> Words.quote(sheet.name)).collect(joining(", "));
        return new Export(
                first.table,
                first.header,
                0,
                others.isEmpty() && given.text("sheet") == null
                        ? ""
                        : "sheet: " + Json.write(first.name) + (others.isEmpty() ? "" : "  # not read: " + others)
                                + "\n");
    }
}
