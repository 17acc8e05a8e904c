package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.table.Row;

/** In an export of a general ledger each invoice stands twice: as income, and as what the customer owes. */
record Bookings(int side, Set<String> owingWords, List<List<Row>> income) {
    static Optional<Bookings> in(List<String> header, List<List<Row>> invoices) {
        return IntStream.range(0, header.size())
                .filter(index -> Meaning.of(header.get(index)) == Meaning.SIDE)
                .mapToObj(index -> of(index, invoices))
                .filter(bookings -> !bookings.owingWords.isEmpty())
                .findFirst();
    }

    private static Bookings of(int side, List<List<Row>> invoices) {
        Set<String> owing = invoices.stream()
                .flatMap(List::stream)
                .map(row -> row.cell(side))
                .filter(word -> Headers.key(word).matches(".*(asset|receivable).*"))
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
