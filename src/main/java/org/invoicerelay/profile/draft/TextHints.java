package org.invoicerelay.profile.draft;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.vocabulary.Heading;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.WordKind;

/** Guesses from their headings the columns that arithmetic cannot prove. */
final class TextHints {
    /** Tried in this order; a heading serves one column at most. */
    private static final List<Map.Entry<String, Term>> HINTS = List.of(
            Map.entry("reference", Term.REFERENCE),
            Map.entry("reference", Term.NUMBER),
            Map.entry("reference", Term.ID),
            Map.entry("due_date", Term.DUE_DATE),
            Map.entry("issue_date", Term.ISSUE_DATE),
            Map.entry("customer_name", Term.CUSTOMER),
            Map.entry("customer_name", Term.NAME),
            Map.entry("customer_email", Term.EMAIL),
            Map.entry("customer_phone", Term.PHONE),
            Map.entry("customer_tax_id", Term.TAX_ID),
            Map.entry("address_line", Term.ADDRESS),
            Map.entry("address_postcode", Term.POSTCODE),
            Map.entry("currency", Term.CURRENCY),
            Map.entry("tax_included", Term.TAX_INCLUDED),
            Map.entry("description", Term.DESCRIPTION),
            Map.entry("description", Term.ITEM),
            Map.entry("notes", Term.NOTES));

    private TextHints() {}

    /** By column, the index of its heading. */
    static Map<String, Integer> byHeading(List<Heading> headings, Set<Integer> passedOver) {
        Map<String, Integer> guessed = new LinkedHashMap<>();
        for (Map.Entry<String, Term> hint : HINTS) {
            IntStream.range(0, headings.size())
                    .filter(i -> !passedOver.contains(i) && headings.get(i).term() == hint.getValue())
                    .findFirst()
                    .ifPresent(i -> guessed.putIfAbsent(hint.getKey(), i));
        }
        return guessed;
    }

    /** The same, as far as the values and a person's answers agree. */
    static Map<String, Integer> guess(
            Export export,
            List<ColumnValues> values,
            Map<Integer, List<ColumnAnswer>> answers,
            Map<String, Column> columns) {
        Set<Integer> passedOver = new HashSet<>(answers.keySet());
        int customer = byHeading(export.headings(), passedOver).getOrDefault("customer_name", -1);
        boolean severalCustomers = customer >= 0 && values.get(customer).words().size() > 1;
        for (int i = 0; i < export.width(); i++) {
            // What is the same for every customer is the seller's.
            boolean sellers = severalCustomers
                    && List.of(Term.EMAIL, Term.PHONE, Term.TAX_ID, Term.ADDRESS)
                            .contains(export.term(i))
                    && values.get(i).words().size() == 1
                    && !values.get(i).hasGaps();
            boolean misnamed = export.term(i) == Term.NAME
                    ? values.get(i).looksLikeReferences()
                    : List.of(Term.REFERENCE, Term.NUMBER, Term.ID).contains(export.term(i))
                            && namesDocuments(export, values.get(i));
            if (sellers || misnamed || export.repeatsAnother(i)) {
                passedOver.add(i);
            }
        }
        Map<String, Integer> guessed = byHeading(export.headings(), passedOver);
        List<String> header = export.header().cells();
        // Another program's "Customer ID" is not ours, and neither is its "template" unless it names our operations
        // too.
        for (Column column : columns.values()) {
            int index = header.indexOf(column.name());
            if (index >= 0
                    && !passedOver.contains(index)
                    && !guessed.containsValue(index)
                    && !Choices.isFigure(column)
                    && !column.name().equals("customer_id")
                    && (!Columns.BINDING.contains(column.name()) || header.contains("operation"))) {
                guessed.putIfAbsent(column.name(), index);
            }
        }
        for (int i = 0; i < export.width(); i++) {
            if (!passedOver.contains(i)) {
                guessCoding(export, i, values.get(i), guessed);
            }
        }
        IntStream.range(0, export.width())
                .filter(i -> !passedOver.contains(i)
                        && export.term(i) == Term.WITHHELD
                        && export.headings().get(i).has(Heading.Mark.RATE))
                .findFirst()
                .ifPresent(i -> guessed.put("withholding_rate", i));
        answers.forEach((index, given) -> {
            Column column = columns.get(given.get(0).role());
            if (column != null && !Choices.isFigure(column)) {
                guessed.put(column.name(), index);
            }
        });
        return guessed;
    }

    /** A column of coding is known by its heading, and one that says whether prices include tax by its words. */
    private static void guessCoding(Export export, int index, ColumnValues values, Map<String, Integer> guessed) {
        if (guessed.containsValue(index)) {
            return;
        }
        boolean isAboutTax = values.words().stream().allMatch(CellReader::isAboutTax)
                && values.words().stream().anyMatch(word -> word.matches("(?i).*(incl|excl).*"));
        (isAboutTax
                        ? Optional.of("tax_included")
                        : export.vocabulary().codingColumn(export.header().cell(index)))
                .filter(column -> !column.startsWith("service_") || values.shape() == ColumnValues.Shape.DATES)
                .ifPresent(column -> guessed.putIfAbsent(column, index));
    }

    /** Whether it holds types such as "Invoice" and "Credit note", which a heading like "Document" may stand over too. */
    static boolean namesDocuments(Export export, ColumnValues values) {
        return values.shape() == ColumnValues.Shape.WORDS
                && values.words().stream()
                        .map(export.vocabulary()::wholeWord)
                        .anyMatch(kind -> kind == WordKind.SALE || kind == WordKind.CREDIT_NOTE);
    }

    /** The column that looks most like invoice numbers, among those that nothing explains. */
    static Optional<Integer> likeliestReference(Export export, List<ColumnValues> values, Set<Integer> taken) {
        return IntStream.range(0, export.width())
                .boxed()
                .filter(i -> !taken.contains(i)
                        && !export.header().cell(i).isEmpty()
                        && List.of(Term.UNKNOWN, Term.LABEL, Term.ID, Term.NUMBER, Term.NAME)
                                .contains(export.term(i))
                        && !values.get(i).hasFractions()
                        && List.of(ColumnValues.Shape.TEXT, ColumnValues.Shape.WORDS, ColumnValues.Shape.FIGURES)
                                .contains(values.get(i).shape()))
                .max(Comparator.<Integer, Boolean>comparing(i -> values.get(i).looksLikeReferences())
                        .thenComparing(i -> values.get(i).shape() != ColumnValues.Shape.FIGURES)
                        .thenComparingInt(i -> values.get(i).words().size()));
    }
}
