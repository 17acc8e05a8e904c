package org.invoicerelay.profile.draft;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.SideBySide;
import org.invoicerelay.profile.vocabulary.Heading;
import org.invoicerelay.profile.vocabulary.Term;

/** Finds lines that stand side by side, as under Item 1, Price 1, Item 2 and Price 2. */
final class NumberedColumns {
    private static final Pattern NUMBER = Pattern.compile("(?<!\\d)\\d{1,2}(?![\\d%])");
    private static final Set<Term> AMOUNTS = Set.of(Term.PRICE, Term.LINE_AMOUNT, Term.AMOUNT, Term.TOTAL);
    private static final Set<Term> GOODS = Set.of(Term.DESCRIPTION, Term.ITEM, Term.QUANTITY);

    private NumberedColumns() {}

    static SideBySide in(List<String> header, List<Heading> headings) {
        Map<String, SortedMap<Integer, Integer>> families = new LinkedHashMap<>();
        for (int i = 0; i < header.size(); i++) {
            Matcher number = NUMBER.matcher(header.get(i));
            int place = number.find() ? Integer.parseInt(number.group()) : 1;
            families.computeIfAbsent(Headers.key(number.replaceFirst("")), none -> new TreeMap<>())
                    .putIfAbsent(place, i);
        }
        Function<SortedMap<Integer, Integer>, Term> termOf =
                family -> headings.get(family.values().iterator().next()).term();
        Set<Integer> places = families.values().stream()
                .filter(family -> family.size() > 1 && AMOUNTS.contains(termOf.apply(family)))
                .map(Map::keySet)
                .findFirst()
                .orElse(Set.of());
        List<SortedMap<Integer, Integer>> parts = families.values().stream()
                .filter(family -> family.keySet().equals(places)
                        && (GOODS.contains(termOf.apply(family))
                                || !termOf.apply(family).isText()))
                .toList();
        // Prices alone may be the columns of a price list.
        return new SideBySide(
                parts.stream().map(termOf).anyMatch(GOODS::contains)
                        ? parts.stream()
                                .map(family -> List.copyOf(family.values()))
                                .toList()
                        : List.of());
    }
}
