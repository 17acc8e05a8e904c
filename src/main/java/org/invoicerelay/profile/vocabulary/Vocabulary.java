package org.invoicerelay.profile.vocabulary;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.cell.Digits;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** Says what a heading or a status word means, in any of the listed languages. The lists are read when first needed. */
public final class Vocabulary {
    public static final String FILES = "mappings/vocabulary/*.yaml";
    public static final Vocabulary PACKED = new Vocabulary(List.of());

    private static final int LONGEST_WORD = 40;
    private static final int LONGEST_HEADING = 120;
    /** In "VAT 20%" the column holds the tax at that rate, and no rate. */
    private static final Pattern STATED_RATE = Pattern.compile("(?<=\\D)\\b\\d+([.,]\\d+)? ?%");

    private static final Pattern CURRENCY = Pattern.compile("[ ,_(\\[]+([^ ,_()\\[\\]]{1,6})[)\\]]?$");
    private static final Pattern REMARK = Pattern.compile("\\([^()]*\\)");

    private final Supplier<Lists> lists;

    private Vocabulary(List<Map.Entry<String, String>> ownFiles) {
        this.lists = SingletonSupplier.of(() -> new Lists(Stream.concat(
                        Bundle.listPacked(FILES).stream()
                                .map(file ->
                                        Map.entry(file, Bundle.findPacked(file).orElseThrow())),
                        ownFiles.stream())
                .toList()));
    }

    /** The home folder's files add to the packed ones, so that no word which holds an invoice back is lost. */
    public static Vocabulary of(Bundle bundle) {
        List<Map.Entry<String, String>> own = bundle.listInHome(FILES).stream()
                .map(file -> Map.entry(file, bundle.read(file)))
                .toList();
        return own.isEmpty() ? PACKED : new Vocabulary(own);
    }

    public WordKind word(String cell) {
        WordKind kind = wholeWord(cell);
        return kind != WordKind.UNKNOWN || cell.isEmpty()
                ? kind
                : requireNonNullElse(lists.get().words.inPart(lists.get().wordsOf(cell)), kind);
    }

    /** The same, but only if the cell holds nothing else. */
    public WordKind wholeWord(String cell) {
        return cell.isEmpty() || cell.length() > LONGEST_WORD || Character.isDigit(cell.charAt(0))
                ? WordKind.UNKNOWN
                : requireNonNullElse(lists.get().words.asWhole(lists.get().wordsOf(cell)), WordKind.UNKNOWN);
    }

    public boolean isYes(String cell) {
        return CellReader.isYes(cell) || wholeWord(cell) == WordKind.YES;
    }

    /** Whether the cell is a word such as "Total" and nothing else. */
    public boolean namesATotal(String cell) {
        Term term = cell.length() > LONGEST_WORD
                ? null
                : lists.get().headings.asWhole(lists.get().wordsOf(cell));
        return term == Term.TOTAL || term == Term.GRAND_TOTAL || term == Term.SUBTOTAL;
    }

    /** The batch column, such as {@code account_code}, that a heading stands for; empty if it says nothing about booking. */
    public Optional<String> codingColumn(String heading) {
        String text = Words.shorten(heading, LONGEST_HEADING);
        List<String> words = lists.get().wordsOf(text);
        return Optional.ofNullable(lists.get().coding.asWhole(words))
                .or(() -> Optional.ofNullable(lists.get().coding.asWhole(wordsOf(text))))
                .filter(column -> column != CodingColumn.OF_CHARGE)
                .map(column -> column.name().toLowerCase(Locale.ROOT));
    }

    /** Whether it is about booking, though no column can take it: as "Shipping Item" is, or "Second Tax Code". */
    public boolean isOtherCoding(String heading) {
        List<String> words = wordsOf(Words.shorten(heading, LONGEST_HEADING));
        return IntStream.range(0, words.size() - 1)
                .mapToObj(start -> lists.get().coding.asWhole(words.subList(start, words.size())))
                .anyMatch(column -> column != null && CodingColumn.OF_BOOKING.contains(column));
    }

    public Heading heading(String heading) {
        String text = Words.shorten(heading, LONGEST_HEADING).replaceFirst("^lines/", "");
        Matcher last = CURRENCY.matcher(text);
        String currency =
                last.find() && last.start() > 0 && CurrencySigns.standsAlone(last.group(1)) ? last.group(1) : "";
        String name = STATED_RATE
                .matcher(currency.isEmpty() ? text : text.substring(0, last.start()))
                .replaceAll("");
        List<String> words = wordsOf(name);
        Set<Heading.Mark> marks = EnumSet.noneOf(Heading.Mark.class);
        String stem = " " + String.join(" ", takenApart(words)) + " ";
        String all = stem;
        for (Map.Entry<List<String>, Set<Heading.Mark>> mark : lists.get().marks.entrySet()) {
            boolean thai = Folding.isThai(mark.getKey().get(0).charAt(0));
            String phrase = thai
                    ? String.join(" ", mark.getKey()).replaceAll(" (?=\\p{IsThai})", "")
                    : " " + String.join(" ", mark.getKey()) + " ";
            if (all.contains(phrase)) {
                marks.addAll(mark.getValue());
                stem = Collections.disjoint(mark.getValue(), Set.of(Heading.Mark.WITH_TAX, Heading.Mark.WITHOUT_TAX))
                        ? stem
                        : stem.replace(phrase, " ");
            }
        }
        Term term = lists.get().headings.asWhole(words);
        return new Heading(term == null ? termOf(name, Folding.words(stem), marks) : term, marks, currency);
    }

    /** @param stem its words without those that say whether tax is included */
    private Term termOf(String name, List<String> stem, Set<Heading.Mark> marks) {
        Phrases<Term> headings = lists.get().headings;
        Term term = requireNonNullElse(headings.asWhole(stem), requireNonNullElse(headings.inPart(stem), Term.UNKNOWN));
        if (term.isVague()) {
            term = requireNonNullElse(shortened(name), term);
        }
        if (marks.contains(Heading.Mark.WITHOUT_TAX)
                && List.of(Term.GRAND_TOTAL, Term.TOTAL, Term.AMOUNT).contains(term)) {
            return Term.SUBTOTAL;
        } else if (marks.contains(Heading.Mark.WITH_TAX)
                && List.of(Term.TOTAL, Term.AMOUNT).contains(term)) {
            return term == Term.TOTAL ? Term.GRAND_TOTAL : Term.TOTAL;
        }
        return term;
    }

    /** By the end of a path, or without a remark in brackets. A remark may change what a figure is, so it stays on one. */
    private @Nullable Term shortened(String name) {
        Phrases<Term> headings = lists.get().headings;
        List<String> path = List.of(name.split("/|\\.(?=\\p{L})", -1));
        for (int steps = Math.min(2, path.size() - 1); steps > 0; steps--) {
            Term term = headings.asWhole(wordsOf(String.join(" ", path.subList(path.size() - steps, path.size()))));
            if (term != null && term != Term.NAME && term != Term.ID) {
                return term;
            }
        }
        Term term = headings.asWhole(wordsOf(REMARK.matcher(name).replaceAll("")));
        return term != null && term.isText() ? term : null;
    }

    private List<String> wordsOf(String heading) {
        return lists.get().wordsOf(heading).stream()
                .filter(word -> !Digits.only(word))
                .toList();
    }

    /** Splits a compound such as "salestax" into two known words. */
    private List<String> takenApart(List<String> words) {
        Set<String> known = lists.get().known;
        return words.stream()
                .flatMap(word -> IntStream.range(2, known.contains(word) ? 0 : word.length() - 1)
                        .mapToObj(cut -> List.of(word.substring(0, cut), word.substring(cut)))
                        .filter(known::containsAll)
                        .findFirst()
                        .orElse(List.of(word))
                        .stream())
                .toList();
    }
}
