package org.invoicerelay.profile.vocabulary;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Phrases with their meanings. Of two meanings that fit, the one that its enum lists first wins. */
final class Phrases<M extends Enum<M>> {
    private static final Pattern CHOICE = Pattern.compile("\\(([^()\\[\\]]*)\\)|\\[([^()\\[\\]]*)]");
    /** A shorter phrase would be found inside other words by chance. */
    private static final int SHORTEST_INSIDE_A_WORD = 6;

    private final Map<String, M> whole = new HashMap<>();
    private final List<Part<M>> parts = new ArrayList<>();

    /** A phrase that may have other words before or after it. */
    private record Part<M>(String text, boolean anyBefore, boolean anyAfter, M meaning) {
        boolean isIn(String other) {
            return (anyBefore && anyAfter)
                    ? other.contains(text)
                    : anyBefore ? other.endsWith(text) : other.startsWith(text);
        }
    }

    /** Every phrase that a pattern such as {@code [unit] (price|rate)} stands for. */
    static Stream<String> expand(String pattern) {
        Matcher choice = CHOICE.matcher(pattern);
        if (!choice.find()) {
            return Stream.of(pattern.strip());
        }
        String options = choice.group(1) == null ? choice.group(2) + "|" : choice.group(1);
        return Stream.of(options.split("\\|", -1))
                .flatMap(option ->
                        expand(pattern.substring(0, choice.start()) + option + pattern.substring(choice.end())));
    }

    /** @param phrase tells by its stars where other words may stand */
    void add(String phrase, List<String> words, M meaning) {
        if (words.isEmpty()) {
            return;
        }
        String joined = String.join("", words);
        whole.merge(joined, meaning, Phrases::first);
        whole.merge(inAnyOrder(words), meaning, Phrases::first);
        if (phrase.startsWith("*") || phrase.endsWith("*")) {
            boolean inside = joined.length() >= SHORTEST_INSIDE_A_WORD || Folding.isThai(joined.charAt(0));
            parts.add(
                    new Part<>(inside ? joined : spaced(words), phrase.startsWith("*"), phrase.endsWith("*"), meaning));
        }
    }

    @Nullable
    M asWhole(List<String> words) {
        M meaning = whole.get(String.join("", words));
        return meaning == null && words.size() > 1 ? whole.get(inAnyOrder(words)) : meaning;
    }

    @Nullable
    M inPart(List<String> words) {
        String joined = String.join("", words);
        String spaced = spaced(words);
        return parts.stream()
                .filter(part -> part.isIn(joined) || part.isIn(spaced))
                .map(Part::meaning)
                .reduce(Phrases::first)
                .orElse(null);
    }

    private static String spaced(List<String> words) {
        return " " + String.join(" ", words) + " ";
    }

    private static String inAnyOrder(List<String> words) {
        return words.stream().sorted().collect(joining(" "));
    }

    private static <M extends Enum<M>> M first(M one, M other) {
        return one.compareTo(other) <= 0 ? one : other;
    }
}
