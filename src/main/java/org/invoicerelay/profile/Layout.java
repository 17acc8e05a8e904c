package org.invoicerelay.profile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/**
 * Which cells of a file's rows hold which column.
 *
 * @param header the headings as the file has them
 * @param ignored the headings that nothing reads
 * @param groupBy the index of a cell that ties rows without a reference to the row that has one; -1 if none
 * @param unreadCoding by index, the unread headings that are about booking, each with the column that could take it, if any
 */
public record Layout(
        List<String> header,
        Map<String, Place> places,
        List<String> ignored,
        int groupBy,
        Map<Integer, List<String>> refusals,
        RowFilter filter,
        Roles roles,
        SideBySide across,
        Map<Integer, String> unreadCoding) {
    /** Headings that mean money. Ignoring one would change a bill, so each is refused with the column it may mean. */
    private static final Map<String, String> TELLTALES = new TreeMap<>(Map.of(
            "discount.*",
            "discount_amount",
            "qty",
            "quantity",
            "price|rate",
            "unit_price",
            "amount",
            "line_amount",
            "(tax|vat)(rate|percent)?%?",
            "tax_rate",
            "vatamount",
            "tax_amount",
            "vatincluded",
            "tax_included",
            "withholding.*|wht",
            "withholding_rate"));

    /** Where one column stands.
     *
     * @param parts the cells that it is composed of where its own are empty
     * @param categoryAt for tracking: by the index of an option, that of the cell which names its category
     */
    public record Place(
            Column column,
            List<Integer> indexes,
            ColumnSource source,
            List<Integer> parts,
            Map<Integer, Integer> categoryAt) {
        public Place(Column column, List<Integer> indexes, ColumnSource source) {
            this(column, indexes, source, List.of(), Map.of());
        }

        /** Whether a profile put it here, rather than its heading. */
        public boolean isMapped() {
            return !source.headings().isEmpty() || !parts.isEmpty();
        }
    }

    /** @throws Refusal if the header cannot be read safely with this profile */
    public static Layout of(List<String> header, Profile profile, Map<String, Column> columns) {
        return of(header, profile, columns, Vocabulary.PACKED);
    }

    public static Layout of(List<String> header, Profile profile, Map<String, Column> columns, Vocabulary vocabulary) {
        List<String> keys = Headers.keys(header);
        SideBySide across = new SideBySide(profile.yaml()
                .path("across")
                .valueStream()
                .map(part -> Json.texts(part).stream()
                        .map(heading -> required(heading, "a line", header))
                        .toList())
                .filter(part -> !part.isEmpty())
                .toList());
        Map<String, Place> places = mapped(header, profile, columns, across);
        Map<Integer, List<String>> refusals = new TreeMap<>();
        profile.refusals().forEach((heading, words) -> refusals.put(indexOf(heading, header, keys), words));
        refusals.remove(-1);
        String grouping = profile.text("group-by");
        int groupBy = grouping == null ? -1 : indexOf(grouping, header, keys);

        RowFilter filter = new RowFilter(rules(profile, "only", header), rules(profile, "skip", header));
        Set<Integer> taken = new HashSet<>(filter.indexes());
        taken.add(groupBy);
        places.values().forEach(place -> taken.addAll(place.indexes()));
        places.values().forEach(place -> taken.addAll(place.parts()));
        places.values().forEach(place -> taken.addAll(place.categoryAt().values()));
        List<String> ignored = new ArrayList<>();
        Map<String, Column> byKey = byKey(columns);
        for (int i = 0; i < header.size(); i++) {
            String heading = header.get(i);
            if (taken.contains(i)
                    || refusals.containsKey(i)
                    || heading.isEmpty()
                    || keys.get(i).startsWith("relay")) {
                continue;
            }
            Column column = profile.isForeignExport() ? columns.get(heading) : byKey.get(keys.get(i));
            boolean unwanted = Headers.keys(profile.ignored()).contains(keys.get(i));
            if (column != null
                    && !unwanted
                    && goesByHeading(column, heading, profile)
                    && !(profile.columns().containsKey(column.name()) && isPlacedByProfile(places, column))) {
                ColumnSource own = new ColumnSource(List.of(), false, Map.of(), false);
                if (places.put(column.name(), new Place(column, List.of(i), own)) != null) {
                    throw new Refusal("the header has " + column.name() + " twice");
                }
                taken.add(i);
                continue;
            }
            if (!unwanted && profile.headings().isEmpty()) {
                refuseNearMiss(
                        heading,
                        keys.get(i),
                        columns.values().stream()
                                .filter(known -> !Columns.ONLY_BY_PROFILE.contains(known.name())
                                        && !Coding.COLUMNS.contains(known.name()))
                                .toList());
            }
            ignored.add(heading);
        }
        profile.wordsByHeading("means").keySet().forEach(heading -> required(heading, "what is paid or due", header));
        profile.wordsByHeading("bill").forEach((heading, words) -> {
            if (!words.equals(List.of(""))) {
                required(heading, "the words to bill", header);
            }
        });
        Roles roles = Roles.of(header, taken, refusals.keySet(), profile, vocabulary);
        if (roles.strict()) {
            watchMapped(roles, header, places, vocabulary);
        }
        Map<Integer, String> unreadCoding = unreadCoding(roles, taken, vocabulary);
        return new Layout(header, places, ignored, groupBy, refusals, filter, roles, across, unreadCoding);
    }

    private static void watchMapped(
            Roles roles, List<String> header, Map<String, Place> places, Vocabulary vocabulary) {
        places.values().stream()
                .filter(place -> place.column().type() == Column.Type.MONEY)
                .flatMap(place -> place.indexes().stream())
                .forEach(index -> roles.ofAmounts().put(index, vocabulary.heading(header.get(index))));
        // Notes are read, but only as text, so a bare "Paid" among them still counts.
        Stream.of("notes", "private_note", Coding.ORDER_NUMBER)
                .flatMap(column -> Stream.ofNullable(places.get(column)))
                .flatMap(notes -> notes.indexes().stream())
                .forEach(index -> roles.unread()
                        .add(new Roles.Watch(
                                index, header.get(index), Term.NOTES, false, false, false, null, vocabulary)));
    }

    private static Map<Integer, String> unreadCoding(Roles roles, Set<Integer> taken, Vocabulary vocabulary) {
        Map<Integer, String> columns = new TreeMap<>();
        roles.unread().stream()
                .filter(watch -> !taken.contains(watch.index()))
                .forEach(watch -> codingUnder(watch.heading(), vocabulary)
                        .ifPresent(column -> columns.put(watch.index(), column)));
        return columns;
    }

    private static Optional<String> codingUnder(String heading, Vocabulary vocabulary) {
        String key = Words.shorten(Headers.key(heading), 60);
        return vocabulary
                .codingColumn(heading)
                .filter(Coding.BOOKING_LABELS::containsKey)
                .or(() -> Coding.BOOKING_LABELS.keySet().stream()
                        .filter(column -> Words.distance(key, Headers.key(column)) <= 1)
                        .findFirst())
                .or(() -> Optional.of("").filter(any -> vocabulary.isOtherCoding(heading)));
    }

    private static Map<String, Place> mapped(
            List<String> header, Profile profile, Map<String, Column> columns, SideBySide across) {
        List<String> keys = Headers.keys(header);
        Map<String, Place> places = new LinkedHashMap<>();
        profile.columns().forEach((name, source) -> {
            List<Integer> indexes = source.headings().stream()
                    .filter(heading -> !(Coding.COLUMNS.contains(name) && profile.lists("ignore", heading)))
                    .map(heading -> indexOf(heading, header, keys))
                    .filter(index -> index >= 0)
                    .flatMap(index -> across.alike(index).stream())
                    .distinct()
                    .toList();
            List<Integer> parts = source.composed().stream()
                    .map(heading -> required(heading, name, header))
                    .toList();
            Map<Integer, Integer> categoryAt = new HashMap<>();
            for (int i = 0;
                    i < Math.min(source.headings().size(), source.categoryFrom().size());
                    i++) {
                categoryAt.put(
                        indexOf(source.headings().get(i), header, keys),
                        indexOf(source.categoryFrom().get(i), header, keys));
            }
            categoryAt.entrySet().removeIf(pair -> !indexes.contains(pair.getKey()) || pair.getValue() < 0);
            if (!indexes.isEmpty() || !parts.isEmpty()) {
                places.put(
                        name,
                        new Place(
                                requireNonNull(columns.get(name)),
                                indexes.isEmpty() ? parts : indexes,
                                source,
                                parts,
                                categoryAt));
            } else if (!source.optional()
                    && source.headings().stream().anyMatch(heading -> indexOf(heading, header, keys) < 0)) {
                throw lacking(source.headings().get(0), name, header);
            }
        });
        return places;
    }

    /** A draft names every shared column that it reads, and no profile gains an amount that it does not name. */
    private static boolean goesByHeading(Column column, String heading, Profile profile) {
        if (Coding.COLUMNS.contains(column.name()) && !profile.columns().isEmpty() && !heading.equals(column.name())) {
            return false;
        }
        if (profile.isStrict() && !profile.isForeignExport()) {
            return column.vendor() != null || column.scope() == Column.Scope.IDENTITY;
        }
        return !Columns.ONLY_BY_PROFILE.contains(column.name())
                && (profile.columns().isEmpty()
                        || !(Columns.DOCUMENT_AMOUNTS.contains(column.name())
                                || column.name().equals("base_quantity")));
    }

    private static Map<Integer, List<String>> rules(Profile profile, String setting, List<String> header) {
        Map<Integer, List<String>> rules = new TreeMap<>();
        profile.wordsByHeading(setting)
                .forEach((heading, words) -> rules.put(required(heading, "its " + setting + " rule", header), words));
        return rules;
    }

    private static int required(String heading, String use, List<String> header) {
        int index = indexOf(heading, header, Headers.keys(header));
        if (index < 0) {
            throw lacking(heading, use, header);
        }
        return index;
    }

    private static Refusal lacking(String heading, String use, List<String> header) {
        return new Refusal("the profile takes " + use + " from " + Words.quote(heading) + ", which the header lacks"
                + Words.suggestion(heading, header));
    }

    private static boolean isPlacedByProfile(Map<String, Place> places, Column column) {
        Place place = places.get(column.name());
        return place != null && place.isMapped();
    }

    public static Map<String, Column> byKey(Map<String, Column> columns) {
        return columns.values().stream()
                .collect(Collectors.toMap(column -> Headers.key(column.name()), column -> column));
    }

    private static int indexOf(String heading, List<String> header, List<String> keys) {
        String key = Headers.key(heading);
        if (keys.indexOf(key) == keys.lastIndexOf(key)) {
            return keys.indexOf(key);
        }
        if (!header.contains(heading) || header.indexOf(heading) != header.lastIndexOf(heading)) {
            throw new Refusal("the header has " + Words.quote(heading) + " twice");
        }
        return header.indexOf(heading);
    }

    private static void refuseNearMiss(String heading, String key, Collection<Column> columns) {
        List<String> names = columns.stream().map(Column::name).toList();
        String nearest = Words.nearest(heading.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_"), names)
                .orElseThrow();
        String nearestKey = Headers.key(nearest);
        boolean vendors = columns.stream()
                .anyMatch(column -> column.vendor() != null
                        && heading.toLowerCase(Locale.ROOT).startsWith(column.vendor() + "."));
        boolean close = Words.distance(Words.shorten(key, 60), nearestKey) <= (nearestKey.length() <= 5 ? 1 : 2);
        Optional<String> meant = close || vendors
                ? Optional.of(nearest)
                : TELLTALES.entrySet().stream()
                        .filter(telltale -> key.matches(telltale.getKey()))
                        .map(Map.Entry::getValue)
                        .findFirst();
        if (meant.isPresent()) {
            throw new Refusal(UserMessage.of(
                    "the column " + Words.quote(heading) + " is not known; did you mean " + meant.get() + "? ",
                    Phrase.RENAME_OR_IGNORE));
        }
    }

    public boolean isRequiredByProfile(String column) {
        Place place = places.get(column);
        return place != null
                && !place.source().headings().isEmpty()
                && !place.source().optional();
    }

    /** What the heading of a column that is not read names. */
    public Term termAt(int index) {
        return roles.watches().stream()
                .filter(watch -> watch.index() == index)
                .map(Roles.Watch::term)
                .findFirst()
                .orElseGet(() -> roles.vocabulary().heading(header.get(index)).term());
    }

    public boolean has(String column) {
        return places.containsKey(column);
    }

    /** Whether that heading is neither read nor ignored on purpose. */
    public boolean isUnread(int index) {
        return roles.unread().stream().anyMatch(watch -> watch.index() == index)
                && places.values().stream().noneMatch(place -> place.indexes().contains(index));
    }

    /** The first filled cell of a column, in the profile's words; empty if there is none. */
    public String cell(List<String> cells, String column) {
        Place place = places.get(column);
        return place == null ? "" : cell(cells, place);
    }

    public static String cell(List<String> cells, Place place) {
        String own = ownCell(cells, place);
        if (!own.isEmpty() || place.parts().isEmpty()) {
            return own;
        }
        List<String> parts =
                place.parts().stream().map(index -> cellAt(cells, index)).toList();
        return parts.contains("") ? "" : String.join("-", parts);
    }

    /** Trimmed, and empty if the row is too short. */
    public static String cellAt(List<String> cells, int index) {
        return index < cells.size() ? Row.trim(cells.get(index)) : "";
    }

    /** The same, but never composed. */
    public static String ownCell(List<String> cells, Place place) {
        for (int index : place.indexes().equals(place.parts()) ? List.<Integer>of() : place.indexes()) {
            String cell = cellAt(cells, index);
            String value = cell.isEmpty() ? cell : place.source().values().getOrDefault(cell, cell);
            if (!value.isEmpty()) {
                return value;
            }
        }
        return "";
    }

    /** A row's tracking cells as one, such as {@code Region=North|Team=Sales}. */
    public String tracking(List<String> cells, Place place) {
        List<String> options = new ArrayList<>();
        for (int index : place.indexes()) {
            String heading = header.get(index);
            String typed = cellAt(cells, index);
            String option = place.source().values().getOrDefault(typed, typed);
            Integer named = place.categoryAt().get(index);
            String category = named != null
                    ? cellAt(cells, named)
                    : option.contains("=") || Headers.key(heading).equals(Coding.TRACKING)
                            ? ""
                            : place.source().categories().entrySet().stream()
                                    .filter(given -> Headers.key(given.getKey()).equals(Headers.key(heading)))
                                    .map(Map.Entry::getValue)
                                    .findFirst()
                                    .orElse(heading);
            if (!option.isEmpty()) {
                options.add(category.isEmpty() ? option : category + "=" + option);
            }
        }
        return String.join("|", options);
    }

    /** A column's name for a message: with the file's own heading, where that is another word. */
    public String label(String column) {
        return label(column, List.of());
    }

    /** The same, by the heading of the cell that the row has filled. */
    public String label(String column, List<String> cells) {
        String heading = headingOf(column, cells);
        return Headers.key(heading).equals(Headers.key(column)) ? column : column + " (" + heading + ")";
    }

    /** The heading of the cell that a row has filled for this column; the column's own name if the file has none. */
    public String headingOf(String column, List<String> cells) {
        Place place = places.get(column);
        return place == null
                ? column
                : header.get(place.indexes().stream()
                        .filter(index ->
                                index < cells.size() && !cells.get(index).isBlank())
                        .findFirst()
                        .orElse(place.indexes().get(0)));
    }
}
