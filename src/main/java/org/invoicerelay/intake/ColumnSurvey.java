package org.invoicerelay.intake;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/** Looks down the columns whose meaning the header leaves open: those without a role, and foreign rates. */
final class ColumnSurvey {
    private static final Pattern BELOW_ONE = Pattern.compile("0*[.,]\\d*[1-9]\\d*");
    private static final Pattern ZERO_OR_ONE = Pattern.compile("0*[01]?([.,]0*)?");

    private final Layout layout;
    private final boolean billsBalances;
    private final List<Layout.Place> rates;
    private final Set<String> belowOne = new TreeSet<>();
    private final Set<String> aboveOne = new TreeSet<>();
    private final Map<Roles.Watch, String> examples = new LinkedHashMap<>();

    private boolean hasTaxCodes;

    ColumnSurvey(Layout layout, Profile profile) {
        this.layout = layout;
        this.billsBalances = profile.billsBalances();
        this.rates = layout.places().values().stream()
                .filter(place -> place.column().type() == Column.Type.PERCENT
                        && place.isMapped()
                        && place.source().rates() == null
                        && profile.text("rates") == null)
                .toList();
    }

    void see(Row row) {
        hasTaxCodes = hasTaxCodes || !layout.cell(row.cells(), Coding.TAX).isEmpty();
        for (Layout.Place place : rates) {
            String cell = Layout.cell(row.cells(), place);
            Numeral numeral = cell.isEmpty() ? null : Numeral.of(cell);
            if (numeral != null
                    && numeral.unit().isEmpty()
                    && !ZERO_OR_ONE.matcher(numeral.digits()).matches()) {
                (BELOW_ONE.matcher(numeral.digits()).matches() ? belowOne : aboveOne)
                        .add(place.column().name());
            }
        }
        for (Roles.Watch watch : layout.roles().watches()) {
            if (!examples.containsKey(watch) && watch.billable() == null && watch.touches(row.cell(watch.index()))) {
                examples.put(watch, Words.quote(row.cell(watch.index())) + " in row " + row.number());
            }
        }
    }

    boolean hasTaxCodes() {
        return hasTaxCodes;
    }

    /** The rate columns that may hold fractions. */
    Set<String> smallRates() {
        Set<String> small = new TreeSet<>(belowOne);
        small.removeAll(aboveOne);
        return small;
    }

    /** Whether the file shows that its rates below 1 are per cent, which a few of its rows might not. */
    boolean provesPercent() {
        return !belowOne.isEmpty() && smallRates().isEmpty();
    }

    List<UserMessage> warnings() {
        return layout.roles().strict()
                ? List.of()
                : examples.entrySet().stream()
                        .filter(example -> !(billsBalances && example.getKey().isAboutPayment()))
                        .map(example -> UserMessage.of(
                                "warning: the column "
                                        + Words.quote(example.getKey().heading())
                                        + " is not read, but may change what is owed ("
                                        + example.getValue() + "); ",
                                Phrase.MAP_OR_IGNORE.with("it")))
                        .toList();
    }

    /** Every heading, by its role. */
    Map<String, String> roles(Profile profile) {
        Map<String, List<String>> roles = new LinkedHashMap<>();
        BiConsumer<String, String> add = (role, heading) ->
                roles.computeIfAbsent(role, none -> new ArrayList<>()).add(heading);
        layout.places()
                .forEach((column, place) -> add.accept(
                        place.isMapped() || profile.columns().isEmpty() ? "columns read" : "read by its heading alone",
                        column
                                + Stream.of(
                                                place.indexes(),
                                                place.parts(),
                                                place.categoryAt().values())
                                        .flatMap(Collection::stream)
                                        .distinct()
                                        .map(layout.header()::get)
                                        .filter(heading -> !heading.equals(column))
                                        .collect(Collectors.collectingAndThen(
                                                joining(", "), all -> all.isEmpty() ? "" : " (" + all + ")"))));
        Stream.concat(layout.filter().indexes().stream(), Stream.of(layout.groupBy()))
                .filter(index -> index >= 0)
                .forEach(index ->
                        add.accept("choose or group rows", layout.header().get(index)));
        layout.refusals()
                .keySet()
                .forEach(index ->
                        add.accept("may hold an invoice back", layout.header().get(index)));
        List<String> coding = layout.unreadCoding().keySet().stream()
                .map(layout.header()::get)
                .toList();
        coding.forEach(heading -> add.accept("not read, but about booking", heading));
        layout.roles().harmless().stream()
                .filter(heading -> !coding.contains(heading))
                .forEach(heading -> add.accept("harmless", heading));
        layout.roles().ignored().forEach(heading -> add.accept("ignored on purpose", heading));
        layout.roles().watches().stream()
                .filter(watch -> !watch.refusing() && !coding.contains(watch.heading()))
                .forEach(watch -> add.accept(roleOf(watch), watch.heading()));
        Map<String, String> described = new LinkedHashMap<>();
        roles.forEach((role, headings) ->
                described.put(role, Words.shorten(Words.oneLine(String.join(", ", headings)), 4000)));
        return described;
    }

    private String roleOf(Roles.Watch watch) {
        if (watch.undecided()) {
            return "undecided";
        } else if (watch.billable() != null
                || (watch.isGuard() && layout.roles().strict())) {
            return "may hold an invoice back";
        }
        return watch.meaning() == Meaning.UNKNOWN && !examples.containsKey(watch) ? "harmless" : "no role";
    }
}
