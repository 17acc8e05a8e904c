package org.invoicerelay.profile.draft;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/** For each word in some columns, how many invoices have it and what they come to. */
final class WordCounts {
    private final Map<Integer, Map<String, Count>> counts = new HashMap<>();
    private final Map<String, Integer> texts;
    private final Guess guess;
    private final Sample sample;
    private final List<Row> invoice = new ArrayList<>();

    private static final class Count {
        private final Map<String, BigDecimal> sums = new TreeMap<>();
        private long invoices;
    }

    /** @param guess where the amounts are; without a total, the sums are those of the lines before tax and discounts */
    WordCounts(Export export, Collection<Integer> indexes, Map<String, Integer> texts, Guess guess, Sample sample) {
        this.texts = texts;
        this.guess = guess;
        this.sample = sample;
        indexes.forEach(index -> counts.put(index, new LinkedHashMap<>()));
        int reference = texts.getOrDefault("reference", -1);
        if (!indexes.isEmpty()) {
            export.readLines(row -> {
                if (!invoice.isEmpty()
                        && (reference < 0
                                || invoice.size() >= Sample.MOST_LINES
                                || !List.of("", invoice.get(0).cell(reference)).contains(row.cell(reference)))) {
                    count();
                }
                invoice.add(row);
            });
            count();
        }
    }

    private void count() {
        Optional<BigDecimal> amount = guess.indexOf("total") >= 0
                ? invoice.stream().flatMap(row -> figure(row, "total").stream()).findFirst()
                : invoice.stream()
                        .flatMap(row -> figure(row, "line_amount")
                                .or(() -> figure(row, "unit_price")
                                        .map(figure(row, "quantity").orElse(BigDecimal.ONE)::multiply))
                                .stream())
                        .reduce(BigDecimal::add);
        counts.forEach((index, byWord) -> {
            List<String> words = invoice.stream()
                    .map(row -> row.cell(index))
                    .filter(cell -> !cell.isEmpty())
                    .distinct()
                    .toList();
            for (String word : words.isEmpty() && !invoice.isEmpty() ? List.of("") : words) {
                Count count = byWord.computeIfAbsent(word, none -> new Count());
                count.invoices++;
                String currency = invoice.get(0).cell(texts.getOrDefault("currency", -1));
                amount.ifPresent(one ->
                        count.sums.merge(CurrencySigns.standsAlone(currency) ? currency : "", one, BigDecimal::add));
            }
        });
        invoice.clear();
    }

    private Optional<BigDecimal> figure(Row row, String column) {
        return Optional.ofNullable(sample.numberIn(row, guess.indexOf(column)));
    }

    /** An empty word stands for the invoices that have none. */
    Set<String> words(int index) {
        return counts.getOrDefault(index, Map.of()).keySet();
    }

    /** Such as "Sent (12 invoices, 8,400.00)". */
    String describe(int index, String word) {
        Count count = requireNonNull(counts.getOrDefault(index, Map.of()).get(word));
        return (word.isEmpty() ? "Left empty" : Words.oneLine(word)) + " (" + Words.count(count.invoices, "invoice")
                + count.sums.entrySet().stream()
                        .map(sum -> ", "
                                + (Words.amount(sum.getValue().setScale(2, RoundingMode.HALF_UP)) + " " + sum.getKey())
                                        .strip())
                        .collect(joining())
                + ")";
    }
}
