package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.FormatSurvey;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;

/**
 * Decides which document each row belongs to. Where damage hides that, every document the row might belong to is
 * marked, so that none is billed short of a line.
 */
final class Grouping {
    private static final int MOST_DAMAGED_ROWS = 100_000;

    private final Layout layout;
    private final Fallbacks fallbacks;
    private final Accounts accounts;
    private final RowSpool spool;
    private final boolean ordered;
    private final boolean delimited;
    private final boolean guarded;
    private final Layout.Place reference;
    private final List<Layout.Place> surveyed;
    private final List<Layout.Place> documentLevel;

    private final FormatSurvey survey = new FormatSurvey();
    private final Map<String, Suspicion> suspicions = new HashMap<>();
    private final Map<String, String> referenceByGroup = new HashMap<>();
    private final FooterRows footer;
    private final Namesakes namesakes;
    private final ColumnSurvey columnSurvey;
    private final List<Row> footRows = new ArrayList<>();
    private final List<Row> fillerRows = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private @Nullable GroupKey above;
    private Row rowAbove = new Row(0, List.of());
    private long rows;
    private long shortRows;
    private long blankRows;
    private long skippedRows;
    private boolean setOff;
    private boolean skipping;
    private String referenceAbove = "";

    /** A damaged row that may be a line of the document with some reference. */
    record Suspicion(long row, String problem) {}

    Grouping(
            Layout layout,
            Fallbacks fallbacks,
            Accounts accounts,
            RowSpool spool,
            boolean ordered,
            boolean delimited,
            ColumnSurvey columnSurvey) {
        this.columnSurvey = columnSurvey;
        this.footer = new FooterRows(layout);
        this.namesakes = new Namesakes(layout);
        this.accounts = accounts;
        this.layout = layout;
        this.fallbacks = fallbacks;
        this.spool = spool;
        this.ordered = ordered;
        this.delimited = delimited;
        this.guarded = delimited && Headers.keys(layout.header()).contains("relaymessage");
        this.reference = requireNonNull(layout.places().get("reference"));
        this.surveyed = layout.places().values().stream()
                .filter(place -> place.column().type().isNumeric()
                        || place.column().type().isDate())
                .toList();
        this.documentLevel = layout.places().values().stream()
                .filter(place -> place.column().scope() == Column.Scope.DOCUMENT)
                .toList();
    }

    void add(Row read) {
        Row row = guarded
                ? new Row(
                        read.number(),
                        read.cells().stream().map(FormulaGuard::unguard).toList(),
                        read.exact(),
                        read.unfinished())
                : read;
        if (row.isBlank()) {
            blankRows++;
            setOff = true;
        } else if (ordered && fillerRows.size() < MOST_DAMAGED_ROWS && row.isFiller()) {
            fillerRows.add(row);
        } else if (ordered
                && footRows.size() < 100
                && (footer.isTotal(row, referenceOf(row)) || footer.isText(row, setOff))) {
            footRows.add(row);
            setOff = true;
        } else {
            // Such rows are skipped only at the foot. Further up, one may be a mislabelled line.
            if (!footRows.isEmpty() || !fillerRows.isEmpty()) {
                Stream.concat(footRows.stream(), fillerRows.stream())
                        .sorted(Comparator.comparingLong(Row::number))
                        .forEach(this::placeStray);
                footRows.clear();
                fillerRows.clear();
            }
            setOff = false;
            if (isPassedOver(row)) {
                skippedRows++;
            } else {
                place(row);
            }
        }
    }

    private void placeStray(Row row) {
        if (row.isFiller() && isPassedOver(row)) {
            skippedRows++;
            return;
        } else if (!footer.isTotal(row, referenceOf(row))) {
            place(row);
            return;
        }
        if (above != null
                && referenceOf(row).isEmpty()
                && !layout.cell(row.cells(), "quantity").isEmpty()) {
            suspect(above.reference(), row, "is labelled as a total, but may be a line");
        }
        store(GroupKey.alone(row.number()), row, "is a total in the middle of the file, and was not sent");
    }

    /** A later line that leaves the deciding cells empty goes with the row above. A damaged row is never passed over. */
    private boolean isPassedOver(Row row) {
        if (layout.filter().isEmpty()
                || (delimited
                        && row.cells().size() != layout.header().size()
                        && (row.unfinished()
                                || row.cells().size() > layout.header().size()))) {
            return false;
        }
        String named = referenceOf(row);
        if (!layout.filter().isSilent(row) || !(named.isEmpty() || named.equals(referenceAbove))) {
            skipping = !layout.filter().takes(row);
        }
        referenceAbove = named.isEmpty() ? referenceAbove : named;
        return skipping;
    }

    void finish() {
        spool.finish();
        footRows.forEach(row -> notes.add("row " + row.number()
                + (footer.isTotal(row, referenceOf(row))
                        ? " is a total at the foot and was skipped"
                        : " is text under the table and was skipped: "
                                + Words.quote(String.join(" ", row.cells()).strip()))));
        if (skippedRows > 0) {
            notes.add(Words.count(skippedRows, "row") + " skipped, as the profile's only and skip say");
        }
        if (!fillerRows.isEmpty()) {
            notes.add(Words.count(fillerRows.size(), "row") + " of zeros and formula errors under the table skipped");
        }
        if (blankRows > 0) {
            notes.add(Words.count(blankRows, "blank row") + " skipped");
        }
        if (shortRows > 0) {
            notes.add(Words.count(shortRows, "row")
                    + " with fewer cells than the header; the missing cells count as empty");
        }
    }

    private void place(Row row) {
        footer.refuseSectionTitle(row);
        String damage = damage(row);
        GroupKey key = keyOf(row);
        if (!damage.isEmpty() && delimited) {
            suspectEveryPossibleReference(row);
        } else if (key.account().isEmpty()
                && (layout.has("provider")
                        || fallbacks.customers() != null
                        || !fallbacks.accountByCurrency().isEmpty())) {
            suspect(key.reference(), row, "has the same reference but no provider");
        } else if (isMistyped(key)) {
            suspect(key.reference(), row, "has the same reference, with a provider or operation that may be mistyped");
        }
        if (above != null && key.reference().isEmpty() && layout.groupBy() >= 0 && agreesWithRowAbove(row)) {
            suspect(above.reference(), row, "belongs to no numbered invoice, and may be one of its lines");
        }
        if (damage.isEmpty()) {
            columnSurvey.see(row);
            namesakes.see(row);
            for (Layout.Place place : surveyed) {
                for (int index : place.indexes()) {
                    if (!row.exact().get(index) && !row.cell(index).isEmpty()) {
                        survey.see(row.number(), place.column(), row.cell(index));
                    }
                }
            }
            boolean unnamedAmount = referenceOf(row).isEmpty()
                    && layout.has("description")
                    && layout.cell(row.cells(), "description").isEmpty();
            damage = unnamedAmount && key.equals(above)
                    ? "has neither a reference nor a description, so it may be a sum rather than a line"
                    : "";
        }
        store(key, row, damage);
        above = key;
        rowAbove = row;
    }

    private boolean isMistyped(GroupKey key) {
        Account account = accounts.find(key.account()).orElse(null);
        if (account != null) {
            return !account.mapping().operations().containsKey(key.operation());
        }
        String typed = Normalizer.normalize(Words.shorten(key.account(), 80), Normalizer.Form.NFKC);
        return !typed.isEmpty() && accounts.names().stream().anyMatch(name -> Words.distance(typed, name) <= 2);
    }

    private boolean agreesWithRowAbove(Row row) {
        return documentLevel.stream()
                .allMatch(place ->
                        List.of("", Layout.cell(rowAbove.cells(), place)).contains(Layout.cell(row.cells(), place)));
    }

    private void store(GroupKey key, Row row, String damage) {
        rows++;
        // In a sheet, cells beyond the header are marginal notes; in a dead-letter CSV they would look like damage.
        int width = delimited
                ? row.cells().size()
                : Math.min(row.cells().size(), layout.header().size());
        Row kept = width == row.cells().size()
                ? row
                : new Row(
                        row.number(), row.cells().subList(0, width), row.exact().get(0, width), false);
        spool.add(key, new RowSpool.Entry(kept, damage));
    }

    private GroupKey keyOf(Row row) {
        String account = layout.cell(row.cells(), "provider").toLowerCase(Locale.ROOT);
        String operation = layout.cell(row.cells(), "operation").toLowerCase(Locale.ROOT);
        String named = referenceOf(row);
        String group = row.cell(layout.groupBy());
        if (!group.isEmpty()) {
            String first = named.isEmpty() ? referenceByGroup.get(group) : referenceByGroup.putIfAbsent(group, named);
            named = first != null && Layout.ownCell(row.cells(), reference).isEmpty() ? first : named;
        }
        GroupKey previous = ordered ? above : null;
        if (previous != null
                && (account.isEmpty() || account.equals(previous.account()))
                && (operation.isEmpty() || operation.equals(previous.operation()))) {
            boolean bare = group.isEmpty()
                    && documentLevel.stream()
                            .allMatch(place -> Layout.cell(row.cells(), place).isEmpty());
            if (named.isEmpty() ? bare : named.equals(previous.reference())) {
                return previous;
            }
        }
        return new GroupKey(
                account.isEmpty() ? fallbacks.account(layout, row.cells()).toLowerCase(Locale.ROOT) : account,
                operation.isEmpty()
                        ? fallbacks.defaults().getOrDefault("operation", Columns.DEFAULT_OPERATION)
                        : operation,
                named,
                named.isEmpty() && ordered ? row.number() : 0);
    }

    private String referenceOf(Row row) {
        return CellReader.plainCode(reference.column(), Layout.cell(row.cells(), reference));
    }

    private String damage(Row row) {
        int width = layout.header().size();
        if (delimited && row.cells().size() > width) {
            return "has " + row.cells().size() + " cells, but the header has " + width
                    + "; a cell that holds the separator must be in quotes";
        }
        for (int i = 0; i < row.cells().size(); i++) {
            // Re-saving a file pads its header, so a stray cell may also stand under a blank heading at the end.
            if (delimited
                    && !row.cell(i).isEmpty()
                    && layout.header().get(i).isEmpty()
                    && layout.header().subList(i, width).stream().allMatch(String::isEmpty)) {
                return "has " + Words.quote(row.cell(i))
                        + " beyond the last heading; a cell that holds the separator must be in quotes";
            }
        }
        if (delimited && row.cells().size() < width) {
            if (row.unfinished() && shortRows == 0 && rows > 0) {
                return "ends before its last cell, so the file may have been cut short";
            }
            shortRows++;
        }
        return "";
    }

    /** A stray separator before the reference moves it to the right. */
    private void suspectEveryPossibleReference(Row row) {
        if (above != null && !reference.parts().isEmpty()) {
            suspect(above.reference(), row, "has the wrong number of cells, and may be one of its lines");
        }
        int index = reference.indexes().get(0);
        boolean followsFreeText = IntStream.range(0, index)
                .anyMatch(i -> !Set.of("provider", "operation")
                        .contains(Headers.key(layout.header().get(i))));
        int furthest = followsFreeText
                ? Math.max(1, row.cells().size() - layout.header().size())
                : 0;
        for (int shift = 0; shift <= furthest; shift++) {
            String candidate = CellReader.plainCode(reference.column(), row.cell(index + shift));
            suspect(
                    candidate.isEmpty() && above != null ? above.reference() : candidate,
                    row,
                    "has the wrong number of cells, and may be one of its lines");
        }
    }

    private void suspect(String suspected, Row row, String problem) {
        if (!suspected.isEmpty()) {
            suspicions.putIfAbsent(suspected, new Suspicion(row.number(), problem));
        }
        if (suspicions.size() > MOST_DAMAGED_ROWS) {
            throw new Refusal("more than " + Words.count(MOST_DAMAGED_ROWS, "row")
                    + " lack a known provider or have the wrong number of cells, such as row " + row.number());
        }
    }

    /** The rows that the profile passes over. */
    long skippedRows() {
        return skippedRows;
    }

    Namesakes namesakes() {
        return namesakes;
    }

    FormatSurvey survey() {
        return survey;
    }

    @Nullable
    Suspicion suspicionOf(String documentReference) {
        return suspicions.get(documentReference);
    }

    List<String> notes() {
        return notes;
    }

    long rows() {
        return rows;
    }
}
