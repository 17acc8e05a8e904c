package org.invoicerelay.profile.vocabulary;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.YamlFiles;

/** The contents of every language's file, packed or in the home folder, taken together. */
final class Lists {
    private static final List<String> SECTIONS = List.of("marks", "headings", "coding", "words");

    final Phrases<Term> headings = new Phrases<>();
    final Phrases<CodingColumn> coding = new Phrases<>();
    final Phrases<WordKind> words = new Phrases<>();
    final Map<List<String>, Set<Heading.Mark>> marks = new LinkedHashMap<>();
    /** Every word of a heading, by which compounds are taken apart. */
    final Set<String> known = new HashSet<>();

    private final Set<String> fillers = new HashSet<>();

    private interface Reader<M> {
        void add(String phrase, List<String> words, M meaning);
    }

    /** @param files each file's name with its text */
    Lists(List<Map.Entry<String, String>> files) {
        List<Map.Entry<String, JsonNode>> parsed = files.stream()
                .map(file -> Map.entry(file.getKey(), YamlFiles.parse(file.getValue(), file.getKey())))
                .toList();
        parsed.forEach(file ->
                file.getValue().fieldNames().forEachRemaining(section -> require(section, SECTIONS, file.getKey())));
        // The fillers of all languages must be known before any phrase is read.
        read(parsed, "marks", Heading.Mark.values(), (phrase, own, mark) -> {
            if (mark == Heading.Mark.FILLER) {
                fillers.addAll(Folding.words(phrase));
            } else if (!own.isEmpty()) {
                marks.computeIfAbsent(own, none -> EnumSet.noneOf(Heading.Mark.class))
                        .add(mark);
                known.addAll(own);
            }
        });
        read(parsed, "headings", Term.values(), (phrase, own, term) -> {
            headings.add(phrase, own, term);
            known.addAll(own);
        });
        read(parsed, "coding", CodingColumn.values(), coding::add);
        read(parsed, "words", WordKind.values(), words::add);
    }

    /** A filler counts only between two words, since without its accent "montant dû" ends in one. */
    List<String> wordsOf(String text) {
        List<String> all = Folding.words(text);
        if (all.size() > 2) {
            all.subList(1, all.size() - 1).removeAll(fillers);
        }
        return all;
    }

    private <M extends Enum<M>> void read(
            List<Map.Entry<String, JsonNode>> files, String section, M[] meanings, Reader<M> reader) {
        List<String> names = Stream.of(meanings)
                .map(meaning -> meaning.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        for (Map.Entry<String, JsonNode> file : files) {
            for (Map.Entry<String, JsonNode> list :
                    file.getValue().path(section).properties()) {
                M meaning = meanings[require(list.getKey(), names, file.getKey() + ", " + section)];
                Json.texts(list.getValue()).stream()
                        .flatMap(patterns -> Stream.of(patterns.split(",", -1)))
                        .flatMap(Phrases::expand)
                        .forEach(phrase -> reader.add(phrase, wordsOf(phrase), meaning));
            }
        }
    }

    private static int require(String name, List<String> names, String where) {
        if (!names.contains(name)) {
            throw new Refusal(where + ": there is no list " + Words.quote(name) + Words.suggestion(name, names));
        }
        return names.indexOf(name);
    }
}
