package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.internal.RemainingTax;
import org.invoicerelay.document.internal.TaxShares;
import org.invoicerelay.support.Words;

/** What is left of an invoice's lines and taxes after some credit notes. A line is known by its description. */
final class Uncredited {
    private static final Sums NOTHING = new Sums(BigDecimal.ZERO, BigDecimal.ZERO);

    private final Document invoice;
    private final List<Document> credits;
    private final Map<String, Sums> byLine = new HashMap<>();
    private final Map<BigDecimal, Sums> byRate = new TreeMap<>();

    /** Each document's tax is rounded by itself, by up to one minor unit. */
    private final BigDecimal rounding;

    private record Sums(BigDecimal net, BigDecimal tax) {
        static Sums of(Document document, Line line, BigDecimal tax) {
            return new Sums(
                    line.amount(document.currency()).subtract(document.taxIncluded() ? tax : BigDecimal.ZERO), tax);
        }

        Sums plus(Sums other) {
            return new Sums(net.add(other.net), tax.add(other.tax));
        }

        Sums negated() {
            return new Sums(net.negate(), tax.negate());
        }

        BigDecimal asIn(Document document) {
            return document.taxIncluded() ? net.add(tax) : net;
        }
    }

    Uncredited(Document invoice, List<Document> credits) {
        this.invoice = invoice;
        this.credits = credits;
        this.rounding = BigDecimal.valueOf(credits.size() + 2L, Money.decimals(invoice.currency()));
        forEachLine(invoice, (line, sums) -> {
            byLine.merge(keyOf(line), sums, Sums::plus);
            byRate.merge(line.taxRate(), sums, Sums::plus);
        });
        // A discount is no line to credit, and a line without a description cannot be told from another.
        byLine.values().removeIf(sums -> sums.net.signum() <= 0);
        byLine.remove("");
        credits.forEach(credit -> forEachLine(credit, this::take));
    }

    private static void forEachLine(Document document, BiConsumer<Line, Sums> each) {
        Iterator<BigDecimal> taxes = TaxShares.of(document).iterator();
        document.lines().forEach(line -> each.accept(line, Sums.of(document, line, taxes.next())));
    }

    private void take(Line line, Sums sums) {
        byLine.computeIfPresent(keyOf(line), (key, left) -> left.plus(sums.negated()));
        byRate.merge(line.taxRate(), sums.negated(), Sums::plus);
    }

    private static String keyOf(Line line) {
        return Words.fold(requireNonNullElse(line.description(), ""));
    }

    /** In the invoice's order and terms. Empty if some credit names none of its lines. */
    Optional<List<BigDecimal>> leftOfEachLine() {
        Map<String, BigDecimal> credited = new HashMap<>();
        credits.forEach(credit ->
                forEachLine(credit, (line, sums) -> credited.merge(keyOf(line), sums.asIn(invoice), BigDecimal::add)));
        List<BigDecimal> left = new ArrayList<>();
        for (Line line : invoice.lines()) {
            BigDecimal whole = line.amount(invoice.currency());
            BigDecimal open = credited.getOrDefault(keyOf(line), BigDecimal.ZERO);
            BigDecimal taken = open.signum() != whole.signum()
                    ? BigDecimal.ZERO
                    : open.abs().compareTo(whole.abs()) < 0 ? open : whole;
            credited.put(keyOf(line), open.subtract(taken));
            left.add(whole.subtract(taken));
        }
        return credited.values().stream().allMatch(rest -> rest.signum() == 0) ? Optional.of(left) : Optional.empty();
    }

    /** A line that finishes one of the invoice's, or all of those at its rate, takes the tax that remains of it. */
    Document withRemainingTax(Document credit) {
        Uncredited left = new Uncredited(invoice, credits);
        List<BigDecimal> taxes = new ArrayList<>();
        forEachLine(credit, (line, own) -> {
            BigDecimal tax = Stream.of(left.byRate.get(line.taxRate()), left.byLine.get(keyOf(line)))
                    .filter(rest -> rest != null
                            && line.taxAmount() == null
                            && line.taxRate().signum() != 0
                            && rest.asIn(credit).compareTo(own.asIn(credit)) == 0
                            && rest.tax.subtract(own.tax).abs().compareTo(rounding) <= 0)
                    .findFirst()
                    .orElse(own)
                    .tax;
            taxes.add(tax);
            left.take(line, Sums.of(credit, line, tax));
        });
        return taxes.stream()
                                .reduce(BigDecimal.ZERO, BigDecimal::add)
                                .compareTo(credit.totals().tax())
                        == 0
                ? credit
                : RemainingTax.with(credit, taxes);
    }

    /** @param name the invoice's, for the message */
    Optional<String> objection(Document credit, String name) {
        Uncredited after = new Uncredited(
                invoice, Stream.concat(credits.stream(), Stream.of(credit)).toList());
        for (Line line : credit.lines()) {
            if (isOverdrawn(after.byLine.getOrDefault(keyOf(line), NOTHING).net)) {
                return Optional.of("description: only "
                        + display(requireNonNull(byLine.get(keyOf(line))).asIn(credit)) + " of the line "
                        + Words.quote(String.valueOf(line.description())) + " of " + name
                        + " is not yet credited; lower the amount");
            }
        }
        // A stated amount of tax need not come with the invoice's own rate.
        boolean byAmount = Stream.of(invoice, credit)
                .flatMap(one -> one.lines().stream())
                .anyMatch(line -> line.taxAmount() != null);
        for (Line line : credit.lines()) {
            boolean ofRate = !byAmount || byRate.containsKey(line.taxRate());
            Function<Uncredited, BigDecimal> tax = left -> ofRate
                    ? left.byRate.getOrDefault(line.taxRate(), NOTHING).tax
                    : left.byRate.values().stream().reduce(NOTHING, Sums::plus).tax;
            if (isOverdrawn(tax.apply(after)) && tax.apply(after).compareTo(tax.apply(this)) < 0) {
                return Optional.of("tax_rate: only " + display(tax.apply(this)) + " of the tax"
                        + (ofRate ? " at " + Money.plain(line.taxRate()) + "%" : "") + " on " + name
                        + " is not yet credited; check the rate and the amount");
            }
        }
        return Optional.empty();
    }

    private boolean isOverdrawn(BigDecimal left) {
        return left.add(rounding).signum() < 0;
    }

    private String display(BigDecimal amount) {
        return new Money(Money.round(amount.max(BigDecimal.ZERO), invoice.currency()), invoice.currency()).display();
    }
}
