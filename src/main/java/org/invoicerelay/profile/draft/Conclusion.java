package org.invoicerelay.profile.draft;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.invoicerelay.profile.vocabulary.Heading;

/**
 * What a draft dares to take from the best guess. A total proves only as much as it is surely the invoice's own.
 *
 * @param questions by the index of a column, what a person must say about it
 * @param harmless by the index of a column, the figure that it repeats
 * @param likeliest the best guess whole, with what is still to be confirmed
 */
record Conclusion(
        Guess guess, boolean proved, Map<Integer, String> questions, Map<Integer, String> harmless, Guess likeliest) {
    static final String WHAT_IS_IT = "what is it?";

    private static final List<String> TAXES = List.of("tax_rate", "tax_amount", "document_tax");
    private static final List<String> DISCOUNTS = List.of("discount_rate", "discount_amount", "unit_discount");
    /** A payment can pass for a discount, a charge or an amount of tax, but not for one of these. */
    private static final List<String> PROVABLE = List.of("unit_price", "line_amount", "quantity", "tax_rate");

    static Conclusion of(Search.Found found, Trial trial, boolean taxIsFlagged) {
        Sample sample = trial.sample();
        Guess guess = found.guess();
        int total = guess.indexOf("total");
        int rank = total < 0 ? 0 : sample.figure(total).rankAsTotal();
        boolean proved = total >= 0 && found.fits() > 0;
        boolean hasSubtotal = found.left().stream().anyMatch(index -> sample.figure(index) == Figure.SUBTOTAL)
                || (total >= 0 && sample.says(total, Heading.Mark.WITH_TAX));
        boolean trusted = (proved || guess.columns().size() == 1)
                && (rank == 3 || (rank == 2 && (sample.tellsInvoicesFromLines() || (hasSubtotal && !proved))));
        Map<Integer, String> questions = new TreeMap<>();
        Map<Integer, String> harmless = new TreeMap<>(found.restated());
        harmless.keySet()
                .removeIf(index -> sample.figure(index) == Figure.DUE
                        || sample.figure(index) == Figure.WITHHELD
                        || (sample.figure(index) == Figure.UNKNOWN && trial.mayBeAPayment(found.guess(), index)));
        found.left().stream()
                .filter(index -> !trusted
                        || (rank < 3 && sample.figure(index) == Figure.TAX && !hasSubtotal)
                        || sample.figure(index) == Figure.WITHHELD)
                .filter(index -> sample.figure(index) != Figure.ASIDE || !proved)
                .forEach(index -> questions.put(index, WHAT_IS_IT));
        guess = ask(
                guess,
                guess.columns().keySet().stream()
                        .filter(column -> needsConfirming(column, found, trial))
                        .toList(),
                WHAT_IS_IT,
                sample,
                questions);
        boolean taxIsShown = taxIsFlagged
                || (proved && !guess.flags().contains("tax_included"))
                || trusted
                || isTaxShownBesideTotal(found, sample);
        if (!taxIsShown) {
            guess = ask(guess, TAXES, "is the tax in the price or on top of it?", sample, questions);
        }
        if (!proved && !isDiscountShown(found, sample)) {
            guess = ask(
                    guess,
                    DISCOUNTS,
                    "is it a rate or an amount, and of a unit, a line or the invoice?",
                    sample,
                    questions);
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
        return new Conclusion(guess, proved, questions, harmless, found.guess());
    }

    /** A column whose heading does not say what it is may be used unasked only where most totals come out by it alone. */
    private static boolean needsConfirming(String column, Search.Found found, Trial trial) {
        Guess guess = found.guess();
        Sample sample = trial.sample();
        int index = guess.indexOf(column);
        BooleanSupplier needed = () -> guess.indexOf("total") >= 0
                && found.fits() * 2 > sample.invoices().size()
                && trial.fits(guess.without(List.of(column)), found.fits()) < found.fits();
        return switch (sample.figure(index)) {
            case UNKNOWN -> !PROVABLE.contains(column) || !needed.getAsBoolean() || trial.mayBeAPayment(guess, index);
            case WITHHELD -> !needed.getAsBoolean();
            case DUE -> found.fits() <= 0;
            default ->
                requireNonNull(guess.columns().get(column)).indexes().stream()
                        .anyMatch(one -> sample.figure(one) == Figure.UNKNOWN);
        };
    }

    private static Guess check(
            Guess guess, String checked, String column, List<String> figures, Map<Integer, String> harmless) {
        Optional<Integer> index = harmless.keySet().stream()
                .filter(one -> guess.columns().containsKey(checked)
                        && !guess.columns().containsKey(column)
                        && figures.contains(harmless.get(one)))
                .findFirst();
        index.ifPresent(harmless::remove);
        return index.isEmpty() ? guess : guess.and(Guess.of(column, Guess.Source.of(index.get())));
    }

    private static boolean isTaxShownBesideTotal(Search.Found found, Sample sample) {
        Guess guess = found.guess();
        int base = Math.max(guess.indexOf("unit_price"), guess.indexOf("line_amount"));
        boolean rateAndAmount = guess.columns().containsKey("tax_rate")
                && found.restated().values().stream().anyMatch(name -> name.startsWith("tax of"));
        return rateAndAmount
                || found.restated().containsValue("line with tax")
                || (base >= 0
                        && sample.says(
                                base,
                                guess.flags().contains("tax_included")
                                        ? Heading.Mark.WITH_TAX
                                        : Heading.Mark.WITHOUT_TAX));
    }

    private static boolean isDiscountShown(Search.Found found, Sample sample) {
        int rate = found.guess().indexOf("discount_rate");
        return found.guess().columns().containsKey("unit_price")
                && ((rate >= 0 && sample.isRate(rate))
                        || found.restated().containsValue("line after discount")
                        || found.restated().containsValue("line with tax"));
    }

    private static Guess ask(
            Guess guess, List<String> columns, String question, Sample sample, Map<Integer, String> questions) {
        List<String> open = columns.stream()
                .filter(column -> guess.indexOf(column) >= 0 && sample.figure(guess.indexOf(column)) != Figure.ANSWERED)
                .toList();
        open.forEach(column ->
                requireNonNull(guess.columns().get(column)).indexes().forEach(index -> questions.put(index, question)));
        return guess.without(open);
    }

    boolean hasTax() {
        return TAXES.stream().anyMatch(guess.columns()::containsKey);
    }
}
