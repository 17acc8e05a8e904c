package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.profile.draft.Guess.Source;
import org.invoicerelay.profile.vocabulary.Heading;

/** The plausible uses of a sample's columns, as one list of choices for each part of a bill. */
final class Options {
    private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

    private final Sample sample;
    private final List<Integer> free;
    private final Guess start;
    private final boolean withTotal;

    /** @param start what is settled already. Without a total to judge by, a column whose heading says nothing is not tried. */
    Options(Sample sample, List<Integer> free, Guess start) {
        this.sample = sample;
        this.free = free;
        this.start = start;
        this.withTotal = start.columns().containsKey("total");
    }

    List<List<Guess>> all() {
        List<List<Guess>> parts = new ArrayList<>(List.of(
                unlessSettled("unit_price|line_amount", bases()),
                unlessSettled("quantity", orNothing(quantities())),
                unlessSettled("discount_.*|unit_discount", orNothing(discounts())),
                unlessSettled("tax_.*|document_tax", orNothing(taxes()))));
        if (withTotal) {
            parts.addAll(List.of(
                    unlessSettled("document_discount.*", orNothing(documentDiscounts())),
                    unlessSettled("shipping_amount", orNothing(shipping())),
                    unlessSettled("adjustment", orNothing(adjustments())),
                    unlessSettled("base_quantity", each("base_quantity", Figure.BASE_QUANTITY)),
                    unlessSettled("withholding_amount", each("withholding_amount", Figure.WITHHELD))));
        }
        return parts;
    }

    private List<Guess> unlessSettled(String columns, List<Guess> options) {
        return start.columns().keySet().stream().anyMatch(column -> column.matches(columns))
                ? List.of(Guess.NOTHING)
                : options;
    }

    private List<Guess> each(String column, Figure figure) {
        return orNothing(named(figure).map(i -> Guess.of(column, Source.of(i))));
    }

    private List<Guess> bases() {
        Stream<Guess> prices =
                candidates(Figure.PRICE).filter(sample::mayBeOfLine).map(i -> Guess.of("unit_price", Source.of(i)));
        Stream<Guess> amounts = candidates(Figure.LINE_AMOUNT, Figure.AMOUNT, Figure.SUBTOTAL, Figure.TOTAL)
                .filter(sample::mayBeOfLine)
                .map(i -> Guess.of("line_amount", Source.of(i)));
        return Stream.concat(prices, amounts).toList();
    }

    private Stream<Guess> quantities() {
        return candidates(Figure.QUANTITY)
                .filter(i -> sample.figure(i) == Figure.QUANTITY
                        || sample.values(i).allMatch(value -> Money.plain(value).scale() < 2))
                .map(i -> Guess.of("quantity", Source.of(i)));
    }

    private Stream<Guess> discounts() {
        return Stream.concat(named(Figure.DISCOUNT), unknown())
                .flatMap(i -> Stream.of(
                                rates("discount_rate", List.of(i)),
                                amounts("discount_amount", i).filter(way -> sample.mayBeOfLine(i)),
                                amounts("unit_discount", i))
                        .flatMap(ways -> ways));
    }

    private Stream<Guess> taxes() {
        List<Integer> all = candidates(Figure.TAX).toList();
        List<List<Integer>> groups = new ArrayList<>(all.stream().map(List::of).toList());
        all.stream()
                .filter(i -> sample.figure(i) == Figure.TAX)
                .collect(Collectors.partitioningBy(sample::isRate))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                .forEach(groups::add);
        return groups.stream()
                .flatMap(group -> Stream.concat(
                        rates("tax_rate", group),
                        sample.isRate(group.get(0))
                                ? Stream.empty()
                                : Stream.of("tax_amount", "document_tax")
                                        .filter(column -> group.stream()
                                                .allMatch(
                                                        column.equals("tax_amount")
                                                                ? sample::mayBeOfLine
                                                                : sample::isOfInvoice))
                                        .map(column -> Guess.of(column, new Source(group, false, false)))))
                .flatMap(tax -> Stream.of(tax, tax.flagged("tax_included")));
    }

    private Stream<Guess> documentDiscounts() {
        return Stream.concat(named(Figure.DISCOUNT), unknown())
                .filter(sample::isOfInvoice)
                .flatMap(i ->
                        Stream.concat(amounts("document_discount", i), rates("document_discount_rate", List.of(i))))
                .flatMap(discount -> Stream.of(discount, discount.flagged("discount_after_tax")));
    }

    private Stream<Guess> shipping() {
        List<Guess> taxes = orNothing(Stream.concat(
                named(Figure.SHIPPING_TAX)
                        .filter(i -> !sample.isRate(i))
                        .map(i -> Guess.of("shipping_tax_amount", Source.of(i))),
                named(Figure.SHIPPING_TAX, Figure.TAX)
                        .filter(i -> sample.isOfInvoice(i) && !sample.isZero(i))
                        .flatMap(i -> rates("shipping_tax_rate", List.of(i)))));
        return named(Figure.SHIPPING)
                .filter(sample::isOfInvoice)
                .flatMap(i -> taxes.stream().map(Guess.of("shipping_amount", Source.of(i))::and));
    }

    private Stream<Guess> adjustments() {
        List<Integer> all = Stream.concat(named(Figure.ADJUSTMENT), unknown())
                .filter(i -> sample.isOfInvoice(i) && !sample.isRate(i))
                .limit(5)
                .toList();
        return IntStream.range(1, 1 << all.size())
                .mapToObj(chosen -> IntStream.range(0, all.size())
                        .filter(bit -> (chosen >> bit & 1) == 1)
                        .mapToObj(all::get)
                        .toList())
                .flatMap(group -> Stream.of(false, true)
                        .map(negated -> Guess.of("adjustment", new Source(group, false, negated))));
    }

    private Stream<Guess> rates(String column, List<Integer> indexes) {
        if ((sample.says(indexes.get(0), Heading.Mark.AMOUNT) && !sample.isRate(indexes.get(0)))
                || !within(indexes, HUNDRED)) {
            return Stream.empty();
        }
        boolean mayBeFraction =
                within(indexes, BigDecimal.ONE) && indexes.stream().noneMatch(sample::isMarkedPercent);
        return Stream.of(false, true)
                .filter(fraction -> mayBeFraction || !fraction)
                .map(fraction -> Guess.of(column, new Source(indexes, fraction, false)));
    }

    private Stream<Guess> amounts(String column, int index) {
        return sample.isRate(index)
                ? Stream.empty()
                : Stream.of(Guess.of(
                        column,
                        new Source(List.of(index), false, sample.values(index).anyMatch(value -> value.signum() < 0))));
    }

    private boolean within(List<Integer> indexes, BigDecimal most) {
        return indexes.stream()
                .flatMap(sample::values)
                .allMatch(value -> value.signum() >= 0 && value.compareTo(most) <= 0);
    }

    private Stream<Integer> candidates(Figure... figures) {
        return named(figures).findAny().isPresent() ? named(figures) : unknown();
    }

    private Stream<Integer> named(Figure... figures) {
        return Stream.of(figures).flatMap(figure -> free.stream().filter(i -> sample.figure(i) == figure));
    }

    private Stream<Integer> unknown() {
        return withTotal ? named(Figure.UNKNOWN) : Stream.empty();
    }

    private static List<Guess> orNothing(Stream<Guess> options) {
        return Stream.concat(Stream.of(Guess.NOTHING), options).toList();
    }
}
