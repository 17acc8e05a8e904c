package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.RowFilter;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.invoicerelay.table.Row;

/** What is known of an export's columns, given the answers so far. */
final class Findings {
    final Export export;
    final List<ColumnValues> values;
    final Map<Integer, List<ColumnAnswer>> answers;
    /** By column, the index of each heading that arithmetic says nothing about. */
    final Map<String, Integer> texts;
    /** The column that is taken for the invoice number until a person confirms it. */
    final Optional<Integer> likeliestReference;
    /** By the index of a cell, the words of the rows that are no part of an invoice. */
    final Map<Integer, Set<String>> skipped = new TreeMap<>();

    final Sample sample;
    final Conclusion conclusion;

    Findings(
            Export export,
            List<ColumnValues> values,
            Map<Integer, List<ColumnAnswer>> answers,
            Map<String, Column> columns,
            Profile given) {
        this.export = export;
        this.values = values;
        this.answers = answers;
        this.texts = TextHints.guess(export, values, answers, columns);
        this.likeliestReference = findReference();
        List<Figure> figures = IntStream.range(0, export.width())
                .mapToObj(index -> figure(index, columns))
                .toList();
        skipOtherDocuments();
        List<List<Row>> invoices = Sample.invoicesOf(
                export,
                textsWithReference().getOrDefault("reference", 0),
                figures,
                new RowFilter(
                        Map.of(),
                        skipped.entrySet().stream()
                                .collect(toMap(Map.Entry::getKey, words -> List.copyOf(words.getValue())))));
        Sample whole = new Sample(export, figures, invoices, given.decimalSeparator());
        Optional<Bookings> bookings = Bookings.in(export, invoices);
        this.sample = bookings.map(ledger -> new Sample(export, figures, ledger.income(), given.decimalSeparator()))
                .orElse(whole);
        Trial trial = new Trial(sample, texts);
        this.conclusion =
                Conclusion.of(new Search(trial, answered(figures)).find(), trial, texts.containsKey("tax_included"));
        bookings.ifPresent(ledger -> {
            if (ledger.balance(whole, conclusion.guess().indexOf("line_amount"))) {
                skipped.put(ledger.side(), ledger.owingWords());
            } else {
                conclusion
                        .questions()
                        .put(ledger.side(), "which rows are the invoice's lines? Say so with only or skip.");
            }
        });
        IntStream.range(0, export.width())
                .filter(i -> !conclusion.hasTax()
                        && export.term(i) == Term.TAXED
                        && !answers.containsKey(i)
                        && sample.cells(i).anyMatch(cell -> cell.contains("%"))
                        && conclusion.guess().columns().containsKey("total"))
                .findFirst()
                .ifPresent(i -> texts.put("tax_name", i));
    }

    Map<String, Integer> textsWithReference() {
        Map<String, Integer> all = new HashMap<>(texts);
        likeliestReference.ifPresent(index -> all.put("reference", index));
        return all;
    }

    /** A heading such as "ID" may be the program's own, so a column that looks more like invoice numbers is asked about. */
    private Optional<Integer> findReference() {
        Integer named = texts.get("reference");
        if (named != null && (answers.containsKey(named) || export.term(named) != Term.ID)) {
            return Optional.empty();
        }
        Set<Integer> taken = new HashSet<>(texts.values());
        taken.addAll(answers.keySet());
        return TextHints.likeliestReference(export, values, taken)
                .filter(index -> named == null
                        || (export.term(index) == Term.UNKNOWN
                                && values.get(index).shape() == ColumnValues.Shape.TEXT
                                && values.get(index).looksLikeReferences()));
    }

    private Figure figure(int index, Map<String, Column> columns) {
        if (answers.containsKey(index)) {
            Column column = columns.get(answers.get(index).get(0).role());
            return column != null && Choices.isFigure(column) ? Figure.ANSWERED : Figure.NONE;
        } else if (export.term(index) == Term.COMPANY_TOTAL) {
            return export.headings().stream()
                            .anyMatch(heading -> Figure.of(heading.term()).rankAsTotal() > 0)
                    ? Figure.NONE
                    : Figure.ASIDE;
        }
        Figure figure = Figure.of(export.term(index));
        // Beside "Total", "Total (EUR)" is the same amount converted.
        if (figure != Figure.UNKNOWN
                && !export.headings().get(index).currency().isEmpty()
                && texts.containsKey("currency")
                && export.headings().stream()
                        .anyMatch(other -> other.term() == export.term(index)
                                && other.currency().isEmpty())) {
            return Figure.NONE;
        }
        boolean noFigure = figure == Figure.UNKNOWN && values.get(index).shape() != ColumnValues.Shape.FIGURES;
        return noFigure
                        || export.header().cell(index).isEmpty()
                        || textsWithReference().containsValue(index)
                ? Figure.NONE
                : figure;
    }

    private Guess answered(List<Figure> figures) {
        Guess guess = Guess.NOTHING;
        for (Map.Entry<Integer, List<ColumnAnswer>> answer : answers.entrySet()) {
            guess = figures.get(answer.getKey()) == Figure.ANSWERED
                    ? guess.with(answer.getKey(), answer.getValue().get(0))
                    : guess;
        }
        return guess;
    }

    /** A day book numbers each type of voucher by itself, so a receipt may have an invoice's number. */
    private void skipOtherDocuments() {
        for (int i = 0; i < export.width(); i++) {
            Map<WordKind, Set<String>> words = values.get(i).words().stream()
                    .collect(Collectors.groupingBy(
                            export.vocabulary()::wholeWord, Collectors.toCollection(TreeSet::new)));
            if (export.term(i) == Term.TYPE
                    && words.containsKey(WordKind.SALE)
                    && words.containsKey(WordKind.OTHER_DOCUMENT)) {
                skipped.put(i, words.get(WordKind.OTHER_DOCUMENT));
            }
        }
    }

    boolean isPlaced(int index) {
        return texts.containsValue(index)
                || conclusion.guess().indexes().contains(index)
                || index == conclusion.guess().indexOf("shipping_tax_rate")
                || conclusion.harmless().containsKey(index)
                || export.repeatsAnother(index)
                || export.header().cell(index).isEmpty();
    }
}
