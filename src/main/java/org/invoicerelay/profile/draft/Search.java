package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds the guess that fits the most invoices, and of those the one that leaves the least unexplained. */
final class Search {
    private static final int MOST_TRIALS = 40_000;
    private static final int MOST_UNKNOWN_HEADINGS = 6;
    private static final Comparator<Found> BETTER =
            Comparator.comparingInt(Found::fits).thenComparingInt(Found::merit);

    private final Sample sample;
    private final Trial trial;
    private final Guess answered;
    private final List<Integer> figures;
    private Found best = Found.NOTHING;
    private int trialsLeft;

    /**
     * @param restated see {@link Trial#restated}
     * @param left the columns of figures that it neither reads nor explains
     */
    record Found(Guess guess, int fits, int merit, Map<Integer, String> restated, List<Integer> left) {
        static final Found NOTHING = new Found(Guess.NOTHING, -1, 0, Map.of(), List.of());
    }

    /** @param answered the columns that a person has placed */
    Search(Trial trial, Guess answered) {
        this.sample = trial.sample();
        this.trial = trial;
        this.answered = answered;
        this.figures = IntStream.range(0, sample.width())
                .filter(i -> sample.figure(i) != Figure.NONE
                        && sample.figure(i) != Figure.ANSWERED
                        && sample.isNumeric(i)
                        && !sample.isZero(i))
                .boxed()
                .toList();
    }

    /** A column that plainly names the total is the judge even if nothing comes to it, or a subtotal would be billed. */
    Found find() {
        if (answered.columns().containsKey("total")) {
            return best(answered);
        }
        List<Integer> totals = figures.stream()
                .filter(i -> sample.isOfInvoice(i)
                        && (rank(i) > 0 || sample.figure(i) == Figure.UNKNOWN)
                        && !sample.isMarkedPercent(i))
                .sorted(Comparator.comparing(this::rank)
                        .thenComparing(i -> sample.values(i).reduce(BigDecimal.ZERO, BigDecimal::add))
                        .reversed())
                .limit(4)
                .toList();
        Found chosen = Found.NOTHING;
        for (int total : totals) {
            Found found = best(answered.and(Guess.of("total", Guess.Source.of(total))));
            boolean named = rank(total) > 1
                    || (rank(total) == 1 && (sample.tellsInvoicesFromLines() || sample.figure(total) == Figure.DUE));
            boolean shown = found.fits * 2 > sample.invoices().size()
                    && (found.guess.columns().size() > 2 || sample.tellsInvoicesFromLines());
            if (chosen.fits < 0
                    ? named || shown
                    : shown
                            && found.fits >= chosen.fits
                            && rank(chosen.guess.indexOf("total")) < 3
                            && found.left.size() < chosen.left.size()) {
                chosen = found;
            }
        }
        return chosen.fits < 0 ? best(answered) : chosen;
    }

    private int rank(int index) {
        return sample.figure(index).rankAsTotal();
    }

    private Found best(Guess start) {
        boolean withTotal = start.columns().containsKey("total");
        List<List<Guess>> parts = new Options(
                        sample,
                        figures.stream()
                                .filter(i -> !start.indexes().contains(i))
                                .toList(),
                        start)
                .all();
        best = Found.NOTHING;
        trialsLeft = MOST_TRIALS;
        for (int unknown = 0;
                unknown <= MOST_UNKNOWN_HEADINGS
                        && best.fits < sample.invoices().size();
                unknown++) {
            walk(start, parts, unknown);
        }
        boolean listsTotals = best.fits * 2 < sample.invoices().size()
                && !sample.tellsInvoicesFromLines()
                && start.columns().size() == 1
                && figures.stream().noneMatch(i -> sample.figure(i) == Figure.PRICE);
        return best.fits < 0 || (withTotal && listsTotals) ? weigh(start, 0) : best;
    }

    /** @param unknown how many more columns with unknown headings the guess must use */
    private void walk(Guess guess, List<List<Guess>> parts, int unknown) {
        if (parts.isEmpty()) {
            if (unknown == 0) {
                trialsLeft--;
                int fits = trial.fits(guess, best.fits);
                if (fits > best.fits || (fits == best.fits && fits > 0)) {
                    Found found = weigh(guess, fits);
                    best = BETTER.compare(found, best) > 0 ? found : best;
                }
            }
            return;
        }
        Set<Integer> taken = guess.indexes();
        for (Guess option : parts.get(0)) {
            Set<Integer> wanted = option.indexes();
            int unnamed = (int) wanted.stream()
                    .filter(i -> sample.figure(i) == Figure.UNKNOWN)
                    .count();
            if (trialsLeft > 0 && unnamed <= unknown && Collections.disjoint(taken, wanted)) {
                walk(guess.and(option), parts.subList(1, parts.size()), unknown - unnamed);
            }
        }
    }

    private Found weigh(Guess guess, int fits) {
        List<Integer> unread = figures.stream()
                .filter(i -> !guess.indexes().contains(i) && i != guess.indexOf("shipping_tax_rate"))
                .toList();
        Map<Integer, String> restated = fits == 0
                ? Map.of()
                : trial.restated(
                        guess,
                        unread.stream()
                                .filter(i ->
                                        sample.figure(i) != Figure.SHIPPING && sample.figure(i) != Figure.ADJUSTMENT)
                                .toList());
        List<Integer> left = unread.stream()
                .filter(i -> !restated.containsKey(i) && sample.figure(i) != Figure.DUE)
                .toList();
        int merit = -10 * left.size()
                + (guess.columns().containsKey("unit_price") ? 2 : 0)
                + (guess.columns().containsKey("tax_rate") ? 1 : 0)
                - (isSwapped(guess) ? 1 : 0);
        return new Found(guess, fits, merit, restated, left);
    }

    /** A price and a quantity multiply either way round, and the quantity is mostly the smaller. */
    private boolean isSwapped(Guess guess) {
        Function<String, BigDecimal> sum =
                column -> sample.values(guess.indexOf(column)).reduce(BigDecimal.ZERO, BigDecimal::add);
        return guess.indexOf("unit_price") >= 0 && sum.apply("quantity").compareTo(sum.apply("unit_price")) > 0;
    }
}
