package org.invoicerelay.profile.draft;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What a draft dares to take from the best guess. A total proves only as much as it is surely the invoice's own.
 *
 * @param questions by the index of a column, what a person must say about it
 * @param harmless by the index of a column, the figure that it repeats
 */
record Conclusion(Guess guess, boolean proved, Map<Integer, String> questions, Map<Integer, String> harmless) {
    private static final List<String> TAXES = List.of("tax_rate", "tax_amount", "document_tax");
    private static final List<String> DISCOUNTS = List.of("discount_rate", "discount_amount", "unit_discount");

    static Conclusion of(Search.Found found, Sample sample, boolean taxIsFlagged) {
        Guess guess = found.guess();
        int total = guess.indexOf("total");
        int rank = total < 0 ? 0 : sample.figure(total).rankAsTotal();
        boolean proved = total >= 0 && found.fits() > 0;
        boolean trusted = (proved || guess.columns().size() == 1)
                && (rank == 3 || (rank == 2 && sample.tellsInvoicesFromLines()));
        Map<Integer, String> questions = new TreeMap<>();
        Map<Integer, String> harmless = new TreeMap<>(found.restated());
        harmless.keySet().removeIf(index -> sample.figure(index) == Figure.DUE);
        found.left().stream()
                .filter(index -> !trusted || (rank < 3 && sample.figure(index) == Figure.TAX))
                .filter(index -> sample.figure(index) != Figure.ASIDE || !proved)
                .forEach(index -> questions.put(index, "does it change what is owed?"));
        boolean taxIsShown = taxIsFlagged
                || (proved && !guess.flags().contains("tax_included"))
                || trusted
                || isTaxShownBesideTotal(found, sample);
        if (!taxIsShown) {
            guess = ask(
                    guess, TAXES, "is the tax in the price or on top of it? Map it, and give tax_included.", questions);
        }
        if (!proved && !isDiscountShown(found, sample)) {
            guess = ask(
                    guess, DISCOUNTS, "is it a rate or an amount, and of a unit, a line or the invoice?", questions);
        }
        if (total < 0) {
            // Where there is no total, the figures that the file states twice are the only check.
            guess = check(
                    guess,
                    "unit_price",
                    "line_amount",
                    List.of("line before discount", "line after discount"),
                    harmless);
            guess = check(guess, "tax_rate", "tax_amount", List.of("tax of the line"), harmless);
            guess = check(guess, "tax_rate", "document_tax", List.of("tax of the invoice"), harmless);
        }
        return new Conclusion(guess, proved, questions, harmless);
    }

    private static Guess check(
            Guess guess, String checked, String column, List<String> figures, Map<Integer, String> harmless) {
        Optional<Integer> index = harmless.keySet().stream()
                .filter(one -> guess.columns().containsKey(checked) && figures.contains(harmless.get(one)))
                .findFirst();
        index.ifPresent(harmless::remove);
        return index.isEmpty() ? guess : guess.and(Guess.of(column, Guess.Source.of(index.get())));
    }

    private static boolean isTaxShownBesideTotal(Search.Found found, Sample sample) {
        Guess guess = found.guess();
        int base = Math.max(guess.indexOf("unit_price"), guess.indexOf("line_amount"));
        String heading = base < 0 ? "" : sample.header().get(base);
        boolean rateAndAmount = guess.columns().containsKey("tax_rate")
                && found.restated().values().stream().anyMatch(name -> name.startsWith("tax of"));
        return rateAndAmount
                || found.restated().containsValue("line with tax")
                || (guess.flags().contains("tax_included")
                        ? Figure.saysWithTax(heading)
                        : Figure.saysWithoutTax(heading));
    }

    private static boolean isDiscountShown(Search.Found found, Sample sample) {
        int rate = found.guess().indexOf("discount_rate");
        boolean saysSo = rate >= 0 && (Figure.saysRate(sample.header().get(rate)) || sample.isMarkedPercent(rate));
        return found.guess().columns().containsKey("unit_price")
                && (saysSo
                        || found.restated().containsValue("line after discount")
                        || found.restated().containsValue("line with tax"));
    }

    private static Guess ask(Guess guess, List<String> columns, String question, Map<Integer, String> questions) {
        guess.columns().forEach((column, source) -> {
            if (columns.contains(column)) {
                source.indexes().forEach(index -> questions.put(index, question));
            }
        });
        return guess.without(columns);
    }

    boolean hasTax() {
        return TAXES.stream().anyMatch(guess.columns()::containsKey);
    }
}
