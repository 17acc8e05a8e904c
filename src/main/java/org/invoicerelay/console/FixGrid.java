package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.intake.internal.CodeSource;
import org.invoicerelay.monthend.Correction;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.results.DeadLetterSheet;
import org.jspecify.annotations.Nullable;

/** A correction as a grid: a field for each cell that matters, with the faulty ones marked. */
public final class FixGrid {
    private static final int MOST_OFFERED = 2000;

    /** So many fit a window of 1280 pixels. */
    private static final int COLUMNS_IN_VIEW = 10;

    private final Correction correction;
    private final List<String> header;
    private final Map<Integer, String> columnAt = new HashMap<>();
    private final List<Integer> leading;
    private final List<Integer> shown;
    private final Map<String, List<String>> choices = new TreeMap<>();

    /** @param list the id of the list of values to offer; null if there is none */
    public record Cell(
            String field,
            String heading,
            String value,
            boolean faulty,
            @Nullable String list) {
        /** A one-line field would drop the line breaks. */
        public boolean isMultiline() {
            return value.contains("\n") || value.contains("\r");
        }
    }

    /** @param surplus what stands beyond the last heading */
    public record Line(long number, List<Cell> cells, String surplus) {}

    /** The columns that an earlier page of this grid began with. They stay there, so that none moves once it is corrected. */
    record Leading(List<Integer> columns) {}

    FixGrid(Correction correction, Accounts accounts, CodeSource lists, Leading earlier) {
        this.correction = correction;
        this.header = correction.layout().header();
        correction
                .layout()
                .places()
                .forEach((column, place) -> place.indexes()
                        .forEach(index -> columnAt.merge(
                                index,
                                column,
                                // One cell may feed two columns, and its faults are those of the code.
                                (first, other) -> Coding.COLUMNS.contains(other) ? other : first)));
        List<Integer> used = DeadLetterSheet.ownColumns(header).stream()
                .filter(i -> columnAt.containsKey(i)
                        || correction.items().stream()
                                .flatMap(item -> item.original().stream())
                                .anyMatch(row -> i < row.cells().size()
                                        && !row.cells().get(i).isBlank()))
                .toList();
        this.leading = used.stream()
                .filter(column ->
                        used.size() > COLUMNS_IN_VIEW && (earlier.columns.contains(column) || hasFault(column)))
                .toList();
        this.shown = Stream.concat(leading.stream(), used.stream()).distinct().toList();
        correction.items().stream()
                .flatMap(item -> accounts.find(item.entry().identity().account()).stream())
                .distinct()
                .forEach(account -> account.mapping().file().codes().keySet().stream()
                        .filter(correction.layout()::has)
                        .forEach(column -> lists.kept(account, column)
                                .ifPresent(list -> addChoices(
                                        account,
                                        requireNonNull(
                                                correction.layout().places().get(column)),
                                        list))));
    }

    private boolean hasFault(int column) {
        return correction.items().stream()
                .anyMatch(item -> item.rows().stream()
                        .anyMatch(row -> item.isFaulty(row.number(), columnAt.getOrDefault(column, ""))));
    }

    /** The columns that come first because they have marked cells. None, if all fit the window. */
    public List<Integer> leading() {
        return leading;
    }

    private void addChoices(Account account, Layout.Place place, CodeList list) {
        // Where the heading or another cell names the category, the cell holds only the option.
        boolean isOption = place.column().name().equals(Coding.TRACKING) && place.isMapped();
        place.indexes()
                .forEach(index -> choices.put(
                        listId(account.name(), index),
                        list.choices().stream()
                                .map(choice -> isOption ? choice.substring(choice.indexOf('=') + 1) : choice)
                                .distinct()
                                .limit(MOST_OFFERED)
                                .toList()));
    }

    private static String listId(String account, int column) {
        return "values-" + account + "-" + column;
    }

    /** By the id of a list, the values that the provider has. */
    public Map<String, List<String>> choices() {
        return choices;
    }

    public List<String> headings() {
        return shown.stream().map(header::get).toList();
    }

    public List<Line> linesOf(Correction.Item item) {
        return IntStream.range(0, item.rows().size())
                .mapToObj(i -> {
                    SourceRow row = item.rows().get(i);
                    return new Line(
                            row.number(),
                            shown.stream()
                                    .map(column -> new Cell(
                                            Correction.field(row.number(), column),
                                            header.get(column),
                                            row.cells().get(column),
                                            item.isFaulty(row.number(), columnAt.getOrDefault(column, "")),
                                            Optional.of(listId(
                                                            item.entry()
                                                                    .identity()
                                                                    .account(),
                                                            column))
                                                    .filter(choices::containsKey)
                                                    .orElse(null)))
                                    .toList(),
                            item.original().get(i).cells().stream()
                                    .skip(correction.batch().header().size())
                                    .collect(joining(", ")));
                })
                .toList();
    }
}
