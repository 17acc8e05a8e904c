package org.invoicerelay.profile.draft;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.table.ReadLimits;

/** Looks through an export once, and then drafts its profile anew for each set of answers. */
public final class Drafting {
    private final Profile given;
    private final Map<String, Column> columns;
    private final Export export;
    private final List<ColumnValues> values;
    private final Optional<Profile> recognised;

    public Drafting(Path file, Profile given, Profiles profiles, Map<String, Column> columns, ReadLimits limits) {
        this.given = given;
        this.columns = columns;
        this.export = Export.of(file, given, profiles.vocabulary(), limits);
        this.values = ColumnValues.of(export);
        this.recognised = Profiles.bestAmong(
                profiles.recognisable(), Headers.keys(export.header().cells()));
    }

    /** @param answers by the index of a column, what a person has said of it */
    public Draft draft(Map<Integer, List<ColumnAnswer>> answers) {
        Map<Integer, List<ColumnAnswer>> ordered = new TreeMap<>(answers);
        ordered.entrySet()
                .removeIf(answer -> answer.getValue().isEmpty()
                        || export.header().cell(answer.getKey()).isEmpty());
        Findings findings = new Findings(export, values, ordered, columns, given);
        if (given.yaml().has("bill") || given.yaml().has("undecided")) {
            return Draft.continuing(findings, given);
        }
        return recognised
                .map(profile -> Draft.extending(findings, profile, given))
                .orElseGet(() -> Draft.anew(findings, given));
    }

    public List<String> header() {
        return export.header().cells();
    }

    /** The first values of a column, each once. */
    public List<String> examples(int index) {
        return values.get(index).words();
    }

    /** Of {@code date-format} and {@code decimal-separator}, those that neither the profile nor the columns it reads settle. */
    public List<String> openFormats(Profile drafted) {
        List<String> read = Headers.keys(drafted.columns().entrySet().stream()
                .filter(column -> requireNonNull(columns.get(column.getKey()))
                                .type()
                                .isNumeric()
                        || requireNonNull(columns.get(column.getKey())).type().isDate())
                .flatMap(column -> column.getValue().headings().stream())
                .toList());
        List<ColumnValues> own = IntStream.range(0, values.size())
                .filter(i -> read.contains(Headers.key(header().get(i))))
                .mapToObj(values::get)
                .toList();
        return Stream.of("decimal-separator", "date-format")
                .filter(setting -> drafted.text(setting) == null && ColumnValues.leaveOpen(setting, own))
                .toList();
    }
}
