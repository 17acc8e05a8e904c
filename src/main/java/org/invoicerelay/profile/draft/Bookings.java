package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.invoicerelay.table.Row;

/** In an export of a general ledger each invoice stands twice: as income, and as what the customer owes. */
record Bookings(int side, Set<String> owingWords, List<List<Row>> income) {
    static Optional<Bookings> in(Export export, List<List<Row>> invoices) {
        return IntStream.range(0, export.width())
                .filter(index -> export.term(index) == Term.SIDE)
                .mapToObj(index -> of(index, invoices, export.vocabulary()))
                .filter(bookings -> !bookings.owingWords.isEmpty())
                .findFirst();
    }

    private static Bookings of(int side, List<List<Row>> invoices, Vocabulary vocabulary) {
        Set<String> owing = invoices.stream()
                .flatMap(List::stream)
                .map(row -> row.cell(side))
                .filter(word -> vocabulary.word(word) == WordKind.RECEIVABLE)
                .collect(Collectors.toCollection(TreeSet::new));
        return new Bookings(
                side,
                owing,
                invoices.stream()
                        .map(rows -> rows.stream()
                                .filter(row -> !owing.contains(row.cell(side)))
                                .toList())
                        .filter(rows -> !rows.isEmpty())
                        .toList());
    }

    /** Whether each invoice has one owing row, which equals its other rows. A payment or a discount upsets that. */
    boolean balance(Sample whole, int amount) {
        return IntStream.range(0, whole.invoices().size()).allMatch(invoice -> {
            List<Row> rows = whole.invoices().get(invoice);
            BigDecimal difference = BigDecimal.ZERO;
            for (int i = 0; i < rows.size(); i++) {
                BigDecimal value = whole.numbers(invoice).get(i).getOrDefault(amount, BigDecimal.ZERO);
                difference = difference.add(owingWords.contains(rows.get(i).cell(side)) ? value.negate() : value);
            }
            return difference.signum() == 0
                    && rows.stream()
                                    .filter(row -> owingWords.contains(row.cell(side)))
                                    .count()
                            == 1;
        });
    }
}
