package org.invoicerelay.intake;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One answer to what a profile leaves open. Any but the plain one counts only if it gives the document's own total.
 *
 * @param fractions the rate columns in which 0.07 means 7%
 */
record Interpretation(Set<String> fractions, boolean taxIncluded, boolean taxByLine) {
    static final Interpretation PLAIN = new Interpretation(Set.of(), false, false);

    static List<Interpretation> alternatives(Set<String> smallRates, boolean strict) {
        List<Interpretation> all = new ArrayList<>(List.of(PLAIN));
        for (String column : smallRates) {
            branch(
                    all,
                    one -> new Interpretation(
                            Stream.concat(one.fractions.stream(), Stream.of(column))
                                    .collect(Collectors.toSet()),
                            false,
                            false));
        }
        if (strict) {
            branch(all, one -> new Interpretation(one.fractions, false, true));
            branch(all, one -> new Interpretation(one.fractions, true, one.taxByLine));
        }
        return all.subList(1, all.size());
    }

    private static void branch(List<Interpretation> all, UnaryOperator<Interpretation> change) {
        all.addAll(all.stream().map(change).toList());
    }
}
