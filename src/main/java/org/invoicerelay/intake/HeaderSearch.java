package org.invoicerelay.intake;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.CarriedProfile;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;

/** Finds the header among a file's first rows, and the profile that goes with it. */
final class HeaderSearch {
    private static final int RECOGNISED = 1000;

    private final Profile given;
    private final Profiles profiles;
    private final Map<String, Column> columns;
    private final List<Profile> exports;
    private final Set<String> known;

    record Header(long row, List<String> headings, Profile profile, List<Row> titles) {
        List<String> notes() {
            return titles.stream()
                    .map(row -> "row " + row.number() + " stands above the header and was skipped: "
                            + Words.quote(String.join(" ", row.cells()).strip()))
                    .toList();
        }

        /** The codes that the titles name, as "All amounts in USD" does. */
        List<String> currencies() {
            return titles.stream()
                    .flatMap(row -> row.cells().stream())
                    .flatMap(CurrencySigns::codesIn)
                    .distinct()
                    .toList();
        }
    }

    HeaderSearch(Profile given, Profiles profiles, Map<String, Column> columns) {
        this.given = given;
        this.profiles = profiles;
        this.columns = columns;
        this.exports = given.columns().isEmpty() ? profiles.recognisable() : List.of();
        this.known = new HashSet<>(Layout.byKey(columns).keySet());
        known.addAll(Headers.keys(given.headings()));
    }

    /** The recognisable profiles that say how to open their file, which must be tried before there is a header to recognise. */
    List<Profile> withOwnWayIn() {
        return given.text("sheet") != null
                ? List.of()
                : exports.stream()
                        .filter(export -> export.text("sheet") != null)
                        .toList();
    }

    /** Zero for a row that is no header. One known word is not enough: a title may read "Total". */
    int score(Row row) {
        Set<String> keys = new HashSet<>(Headers.keys(row.cells()));
        if (keys.contains(Headers.key(CarriedProfile.HEADING))
                || exports.stream().anyMatch(export -> export.recognises(keys))) {
            return RECOGNISED;
        }
        keys.retainAll(known);
        return keys.size() >= 2 ? keys.size() : 0;
    }

    Header findIn(Table table) {
        // The search stops at the first header, so that a fault further down is reported as itself.
        List<Row> above = new ArrayList<>();
        List<Row> found = new ArrayList<>();
        table.read(row ->
                row.isBlank() || ((score(row) > 0 ? found : above).add(row) && found.isEmpty() && above.size() < 30));
        if (found.isEmpty()) {
            throw new Refusal(
                    above.isEmpty()
                            ? UserMessage.of("the file is empty")
                            : UserMessage.of(
                                    "no header was recognised; it starts with "
                                            + Words.quote(String.join(
                                                    ", ", above.get(0).cells())),
                                    Phrase.NAME_THE_COLUMNS));
        }
        Row first = found.get(0);
        Header header = CarriedProfile.indexIn(first) < 0
                ? of(first)
                : new HeaderSearch(CarriedProfile.under(given, table, first, profiles), profiles, columns).of(first);
        return new Header(header.row(), header.headings(), header.profile(), above);
    }

    Header of(Row row) {
        List<String> keys = Headers.keys(row.cells());
        Profile profile = Profiles.bestAmong(exports, keys)
                .map(export -> export.overriddenBy(given))
                .orElse(given);
        return new Header(
                row.number(),
                row.cells().stream().map(Row::trim).map(FormulaGuard::unguard).toList(),
                profile,
                List.of());
    }
}
