package org.invoicerelay.profile.draft;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Decides, for each column that is not read, whether its heading or its values show it harmless, or a person must be asked. */
final class Questions {
    private static final Set<Term> SORTING = Set.of(Term.STATUS, Term.STATE, Term.TYPE);
    private static final Set<Term> FLAGS = Set.of(Term.PAID, Term.CALLED_OFF, Term.CREDIT_FLAG);
    private static final Pattern MANY_UNITS =
            Pattern.compile("(\\p{L}{1,4} |/ ?)1[., ]?0{1,3}( ?\\p{L}+\\.?)?|1[., ]?0{2,3} ?\\p{L}{1,6}\\.?");
    private static final int EXAMPLES = 3;

    final List<ColumnQuestion> all = new ArrayList<>();
    /** The open questions that hold every invoice. */
    final Set<Integer> undecided = new TreeSet<>();
    /** By the index of a column, the words that let an invoice pass. */
    final Map<Integer, List<String>> billable = new TreeMap<>();

    private final Findings findings;
    private final Export export;
    private final WordCounts counts;

    /** @param saved a profile that has its columns already, so that only its new words are asked about; null for a new draft */
    Questions(Findings findings, @Nullable Profile saved) {
        this.findings = findings;
        this.export = findings.export;
        List<Integer> indexes = IntStream.range(0, export.width())
                .boxed()
                .filter(index -> saved == null
                        ? findings.answers.containsKey(index) || !findings.isPlaced(index)
                        : saved.entryFor("bill", heading(index)) != null
                                || (saved.lists("undecided", heading(index)) && !saved.isForeignExport()))
                .sorted(Comparator.comparing((Integer index) -> !findings.likeliestReference.equals(Optional.of(index)))
                        .thenComparing(index ->
                                index != findings.conclusion.likeliest().indexOf("total")))
                .toList();
        this.counts = new WordCounts(
                export,
                indexes.stream()
                        .filter(index -> maySort(index)
                                || (saved != null && findings.values.get(index).isFew()))
                        .toList(),
                findings.textsWithReference(),
                findings.conclusion.likeliest(),
                findings.sample);
        for (int index : indexes) {
            if (saved == null) {
                judge(index);
            } else {
                askAgain(index, saved);
            }
        }
    }

    private boolean maySort(int index) {
        ColumnValues values = findings.values.get(index);
        Term term = export.term(index);
        return TextHints.namesDocuments(export, values)
                || switch (values.shape()) {
                    case WORDS ->
                        term == Term.LABEL
                                ? values.repeats() && values.words().stream().noneMatch(word -> word.matches(".*\\d.*"))
                                : !term.isText()
                                        && !List.of(Term.TAXED, Term.SIDE, Term.ASIDE, Term.DUE)
                                                .contains(term);
                    case FIGURES ->
                        SORTING.contains(term)
                                ? values.isFew()
                                : term == Term.UNKNOWN && values.isShortCodes() && !values.hasFractions();
                    default ->
                        SORTING.contains(term)
                                && values.isFew()
                                && !values.words().isEmpty();
                };
    }

    private void judge(int index) {
        ColumnValues values = findings.values.get(index);
        Term term = export.term(index);
        ColumnValues.Shape shape = values.shape();
        boolean unknown = term == Term.UNKNOWN || term == Term.MONEY;
        boolean isSettled = findings.answers.containsKey(index);
        if (findings.likeliestReference.equals(Optional.of(index))
                || findings.conclusion.questions().containsKey(index)
                || (shape == ColumnValues.Shape.FIGURES && (unknown || (term == Term.LABEL && values.hasFractions())))
                || (shape == ColumnValues.Shape.ZEROS && unknown && !tellsWhatIsPaid())
                || mayBeABaseQuantity(index)
                || (shape == ColumnValues.Shape.CURRENCIES && term != Term.ASIDE)) {
            if (!isSettled) {
                undecided.add(index);
            }
            ask(index, word -> false, true);
        } else if (!counts.words(index).isEmpty()) {
            judgeWords(index);
        } else if (shape == ColumnValues.Shape.DATES
                ? term.isVague() || (term == Term.HARMLESS && !findings.texts.containsKey("issue_date"))
                : isLongStatus(index)) {
            billable.put(index, List.of(""));
            ask(index, word -> false, true);
        } else if (isSettled
                || (shape == ColumnValues.Shape.TEXT
                        && unknown
                        && missingTexts(index).findAny().isPresent())) {
            ask(index, word -> false, false);
        } else if ((shape == ColumnValues.Shape.EMPTY || shape == ColumnValues.Shape.ZEROS)
                && (unknown || SORTING.contains(term))) {
            billable.put(index, List.of(""));
        }
    }

    /** Such as "per 100" or "100 pcs" under a heading that is harmless otherwise. */
    private boolean mayBeABaseQuantity(int index) {
        return !findings.conclusion.proved()
                && findings.conclusion.guess().indexOf("unit_price") >= 0
                && List.of(Term.BASE_QUANTITY, Term.HARMLESS, Term.UNKNOWN).contains(export.term(index))
                && findings.values.get(index).words().stream().anyMatch(MANY_UNITS.asMatchPredicate());
    }

    /** Too many different words to list, as in "Paid on 3 January". A State with that many is a place, unless a word is known. */
    private boolean isLongStatus(int index) {
        Term term = export.term(index);
        return findings.values.get(index).shape() == ColumnValues.Shape.TEXT
                && (term == Term.STATUS
                        || (SORTING.contains(term) && hasWord(index, kind -> kind.isOwed() || kind.isNotOwed())));
    }

    private boolean hasWord(int index, Predicate<WordKind> wanted) {
        return findings.values.get(index).words().stream()
                .map(export.vocabulary()::word)
                .anyMatch(wanted);
    }

    /** Without that, a column of zeros may be the amount due of invoices that are all paid. */
    private boolean tellsWhatIsPaid() {
        return IntStream.range(0, export.width())
                .anyMatch(index -> findings.answers.containsKey(index)
                        ? List.of("paid", "due")
                                .contains(findings.answers.get(index).get(0).role())
                        : hasWord(index, WordKind.PAID::equals)
                                || (List.of(Term.PAID, Term.DUE).contains(export.term(index))
                                        && !findings.values.get(index).words().isEmpty()));
    }

    private void judgeWords(int index) {
        Set<String> words = counts.words(index);
        boolean isFlag = FLAGS.contains(export.term(index));
        Function<String, WordKind> kind = export.vocabulary()::word;
        Predicate<String> owed = word ->
                isFlag ? kind.apply(word) == WordKind.NO : kind.apply(word).isOwed();
        boolean known = words.stream()
                .allMatch(word -> word.isEmpty()
                        || owed.test(word)
                        || kind.apply(word).isNotOwed()
                        || (isFlag && kind.apply(word) == WordKind.YES));
        Predicate<String> billed = owed.or(word -> known && word.isEmpty());
        billable.put(index, words.stream().filter(billed).toList());
        if (!known || findings.answers.containsKey(index)) {
            ask(index, billed, true);
        }
    }

    private void askAgain(int index, Profile saved) {
        Roles.Watch watch = new Roles.Watch(
                index,
                heading(index),
                export.term(index),
                false,
                false,
                false,
                requireNonNullElse(saved.entryFor("bill", heading(index)), List.of()),
                export.vocabulary());
        List<String> refused = requireNonNullElse(saved.entryFor("refuse", heading(index)), List.of());
        Predicate<String> billed =
                word -> watch.allows(word) && refused.stream().noneMatch(word::equalsIgnoreCase);
        Stream<String> words = counts.words(index).isEmpty()
                ? findings.values.get(index).words().stream()
                : counts.words(index).stream();
        if (findings.answers.containsKey(index)
                || words.anyMatch(word -> !watch.allows(word)
                        && refused.stream().noneMatch(word::equalsIgnoreCase)
                        && !export.vocabulary().word(word).isNotOwed())) {
            ask(index, billed, true);
        }
    }

    private void ask(int index, Predicate<String> assumed, boolean holds) {
        ColumnValues values = findings.values.get(index);
        List<ColumnQuestion.Choice> words = counts.words(index).stream()
                .map(word -> new ColumnQuestion.Choice(
                        new ColumnAnswer(ColumnAnswer.BILL + " " + word),
                        counts.describe(index, word),
                        assumed.test(word)))
                .toList();
        Stream<String> byShape = switch (values.shape()) {
            case FIGURES ->
                Stream.concat(
                        findings.conclusion.likeliest().answerFor(index).stream(),
                        Choices.forFigures(findings.sample, index));
            case ZEROS -> Stream.of(ColumnAnswer.BILL, "paid", "due");
            case DATES -> Stream.of("issue_date", "due_date", "paid");
            case CURRENCIES -> Stream.of("currency");
            default -> mayBeABaseQuantity(index) ? Stream.of("base_quantity") : missingTexts(index);
        };
        List<ColumnAnswer> answers = findings.answers.getOrDefault(index, List.of());
        boolean mayBeReference = findings.likeliestReference.isPresent()
                && !values.hasFractions()
                && values.shape() != ColumnValues.Shape.DATES;
        boolean isLikeliest = findings.likeliestReference.equals(Optional.of(index));
        String name = Words.quote(heading(index));
        String text = !words.isEmpty()
                        && !undecided.contains(index)
                        && (values.repeats()
                                || export.term(index) != Term.UNKNOWN
                                || missingTexts(index).noneMatch("customer_name"::equals))
                        && answers.stream().allMatch(ColumnAnswer::isAboutAWord)
                ? "Which of these, under " + name + ", are still to be billed?"
                : name + " holds "
                        + values.words().stream()
                                .limit(EXAMPLES)
                                .map(Words::quote)
                                .collect(joining(", ")) + ": "
                        + findings.conclusion
                                .questions()
                                .getOrDefault(index, isLikeliest ? "is it the invoice number?" : Conclusion.WHAT_IS_IT);
        all.add(new ColumnQuestion(
                index,
                heading(index),
                text,
                words,
                Choices.of(Stream.of(
                                Stream.of("reference").filter(any -> isLikeliest),
                                byShape,
                                Stream.of(Coding.TRACKING)
                                        .filter(any -> values.shape() == ColumnValues.Shape.WORDS
                                                && List.of(Term.UNKNOWN, Term.LABEL)
                                                        .contains(export.term(index))),
                                Stream.of("reference").filter(any -> mayBeReference),
                                answers.stream()
                                        .filter(answer -> !answer.isAboutAWord())
                                        .map(ColumnAnswer::text))
                        .flatMap(each -> each)),
                holds,
                answers));
    }

    /** The columns of text that nothing fills yet, and that these values could. */
    private Stream<String> missingTexts(int index) {
        List<String> words = findings.values.get(index).words();
        Stream<String> fitting = words.stream().allMatch(word -> word.contains("@"))
                ? Stream.of("customer_email")
                : Stream.of(
                                Stream.of("customer_name", "description"),
                                Stream.of("currency")
                                        .filter(any -> words.stream().allMatch(word -> word.length() <= 4)),
                                Stream.of("tax_included")
                                        .filter(any -> words.stream()
                                                .allMatch(word ->
                                                        CellReader.isYesOrNo(word) || CellReader.isAboutTax(word))))
                        .flatMap(each -> each);
        return fitting.filter(column -> !findings.texts.containsKey(column));
    }

    private String heading(int index) {
        return export.header().cell(index);
    }
}
