package org.invoicerelay.intake;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.FormatSurvey;
import org.invoicerelay.cell.Formats;
import org.invoicerelay.profile.CarriedProfile;
import org.invoicerelay.profile.CustomerTable;
import org.invoicerelay.profile.Join;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Catalogue;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.JoinedTable;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.invoicerelay.table.Tables;

/** The one way in: every file and table, from every source, is read here. */
public final class BatchReader {
    private final Catalogue catalogue;
    private final Accounts accounts;
    private final Profiles profiles;
    private final ReadLimits limits;
    private final Clock clock;

    public BatchReader(Catalogue catalogue, Accounts accounts, Profiles profiles, ReadLimits limits, Clock clock) {
        this.catalogue = catalogue;
        this.accounts = accounts;
        this.profiles = profiles;
        this.limits = limits;
        this.clock = clock;
    }

    /**
     * @param name what messages call the file
     * @throws Refusal if the file cannot be read as a whole
     */
    public ReadBatch read(Path file, String name, Profile profile) {
        return naming(name, () -> {
            long size = file.toFile().length();
            HeaderSearch search = new HeaderSearch(profile, profiles, catalogue.columns());
            ReadBatch batch = read(file, name, profile, search);
            if (file.toFile().length() != size) {
                batch.close();
                // No refusal: the inbox reads it again once it is whole.
                throw new StillGrowing(name);
            } else if (batch.rows() == 0) {
                batch.close();
                throw new Refusal(
                        batch.skippedRows() == 0
                                ? "it has a header but no rows"
                                : "the profile's only and skip pass over every row");
            }
            return batch;
        });
    }

    private ReadBatch read(Path file, String name, Profile profile, HeaderSearch search) {
        Optional<Join> join = Join.of(file, profile);
        if (join.isPresent() && !isDeadLetters(file, profile)) {
            JoinedTable joined = join.get().open(limits);
            return read(joined, name, search.of(joined.header()), true);
        }
        Table table = Tables.open(file, profile.charset(), profile.text("sheet"), search::score, limits);
        return read(table, name, search.findIn(table), true);
    }

    /** Their lines are joined to their invoices already. */
    private boolean isDeadLetters(Path file, Profile profile) {
        return Tables.openAll(file, profile.charset(), null, row -> row.cells().size(), limits).values().stream()
                .flatMap(table -> Tables.head(table).stream().limit(1))
                .anyMatch(row -> CarriedProfile.indexIn(row) >= 0);
    }

    /**
     * Reads rows whose header is known.
     *
     * @param ordered whether a row may continue the one above it, as in a file and unlike in a database
     */
    public ReadBatch read(Table table, List<String> header, String name, Profile profile, boolean ordered) {
        return naming(
                name,
                () -> read(
                        table,
                        name,
                        new HeaderSearch(profile, profiles, catalogue.columns()).of(new Row(0, header)),
                        ordered));
    }

    /** Where a profile finds its columns in a header. */
    public Layout layoutOf(List<String> header, Profile profile) {
        return layoutOf(new HeaderSearch(profile, profiles, catalogue.columns()).of(new Row(0, header)));
    }

    private Layout layoutOf(HeaderSearch.Header header) {
        Layout layout = Layout.of(header.headings(), header.profile(), catalogue.columns());
        if (!layout.has("reference")) {
            throw new Refusal(
                    "the header has no reference column; a profile can say which column holds the invoice number");
        }
        return layout;
    }

    private ReadBatch read(Table table, String name, HeaderSearch.Header header, boolean ordered) {
        Profile profile = header.profile();
        Layout layout = layoutOf(header);
        if (!ordered && (!layout.filter().isEmpty() || profile.yaml().has("join"))) {
            throw new Refusal(
                    "only, skip and join are for files; a table's rows must each get a status, so use a view");
        }
        Fallbacks fallbacks = new Fallbacks(profile, CustomerTable.of(profile, catalogue.columns(), limits));
        RowSpool spool = new RowSpool(limits);
        try {
            ColumnSurvey columns = new ColumnSurvey(layout, profile);
            Grouping grouping = new Grouping(layout, fallbacks, accounts, spool, ordered, table.isDelimited(), columns);
            table.read(row -> {
                if (row.number() > header.row()) {
                    grouping.add(row);
                }
                return true;
            });
            grouping.finish();
            Formats formats = grouping.survey()
                    .decide(profile.decimalSeparator(), profile.text("date-format"), profile.isBuddhist());

            Map<String, String> decisions = new LinkedHashMap<>(table.decisions());
            decisions.put("header row", Long.toString(header.row()));
            decisions.put("decimal separator", String.valueOf(formats.decimalSeparator()));
            decisions.put(
                    "dates", grouping.survey().describeDates(formats) + (formats.buddhist() ? ", Buddhist era" : ""));
            decisions.put("profile", requireNonNullElse(profile.name(), "none"));
            decisions.put(
                    "ignored columns",
                    layout.ignored().isEmpty() ? "none" : Words.shorten(String.join(", ", layout.ignored()), 400));
            decisions.putAll(columns.roles(profile));
            List<String> notes = new ArrayList<>(header.notes());
            notes.addAll(table.notes());
            notes.addAll(grouping.notes());
            notes.addAll(columns.warnings());
            Reading reading = new Reading(
                    name,
                    layout,
                    new CellReader(formats),
                    fallbacks,
                    catalogue.columns(),
                    accounts,
                    clock.instant(),
                    new Reading.Rates(profile.text("rates"), columns.smallRates()));
            return new ReadBatch(
                    new ReadBatch.Description(
                            name,
                            layout.header(),
                            settled(
                                    (columns.provesPercent() ? profile.with("rates", "percent") : profile)
                                            .without("join", "only", "skip"),
                                    formats,
                                    grouping.survey()),
                            decisions,
                            notes),
                    reading,
                    formats,
                    grouping,
                    spool);
        } catch (RuntimeException | Error e) {
            spool.close();
            throw e;
        }
    }

    /** The profile with what the file settled, so that a few of its rows can be read again in the same way. */
    private static Profile settled(Profile profile, Formats formats, FormatSurvey survey) {
        Profile settled = formats.numbersDisputed() || !survey.sawFractions()
                ? profile
                : profile.with("decimal-separator", String.valueOf(formats.decimalSeparator()));
        if (formats.datePattern() != null || !survey.sawOrderOfDates()) {
            return settled;
        }
        return settled.with(
                "date-format", formats.datesDisputed() ? "yyyy-MM-dd" : formats.dayFirst() ? "d/M/yyyy" : "M/d/yyyy");
    }

    private static ReadBatch naming(String name, Supplier<ReadBatch> reading) {
        try {
            return reading.get();
        } catch (Refusal e) {
            throw new Refusal(Words.oneLine(name) + ": " + e.getMessage(), e);
        } catch (StillGrowing e) {
            throw e;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            throw unreadable(name, e);
        }
    }

    /** Reading it again would fail again, so a source must set it aside. */
    static Refusal unreadable(String name, Throwable cause) {
        return new Refusal(Words.oneLine(name) + ": it cannot be read: " + Words.oneLine(Words.cause(cause)), cause);
    }

    private static final class StillGrowing extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        StillGrowing(String name) {
            super(name + " grew while it was read");
        }
    }
}
