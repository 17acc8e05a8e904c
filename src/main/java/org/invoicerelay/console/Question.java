package org.invoicerelay.console;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Something that an export may leave open, with each answer as a setting's value and in plain words. */
public record Question(String key, String text, List<Map.Entry<String, String>> choices) {
    public static List<Question> all(Collection<String> accounts) {
        return List.of(
                new Question(
                        "provider",
                        Texts.of("match.account"),
                        accounts.stream().map(name -> Map.entry(name, name)).toList()),
                new Question(
                        "date-format",
                        Texts.of("match.date"),
                        List.of(
                                Map.entry("d/M/yyyy", Texts.of("match.date.dayFirst")),
                                Map.entry("M/d/yyyy", Texts.of("match.date.monthFirst")))),
                new Question(
                        "decimal-separator",
                        Texts.of("match.decimals"),
                        List.of(Map.entry(".", "1,000.50"), Map.entry(",", "1.000,50"))),
                new Question(
                        "rates",
                        Texts.of("match.rates"),
                        List.of(Map.entry("percent", "7"), Map.entry("fraction", "0.07"))),
                new Question(
                        "tax_included",
                        Texts.of("match.tax"),
                        List.of(Map.entry("yes", Texts.of("match.yes")), Map.entry("no", Texts.of("match.no")))));
    }

    /** A draft may hold an answer of its own, which must stay on offer. */
    public List<Map.Entry<String, String>> choicesWith(String answer) {
        return answer.isEmpty()
                        || choices.stream().anyMatch(choice -> choice.getKey().equals(answer))
                ? choices
                : Stream.concat(choices.stream(), Stream.of(Map.entry(answer, answer)))
                        .toList();
    }
}
