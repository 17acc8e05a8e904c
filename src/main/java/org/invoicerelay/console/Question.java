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
                        "Through which account, if the file does not say?",
                        accounts.stream().map(name -> Map.entry(name, name)).toList()),
                new Question(
                        "date-format",
                        "Which day is 03/04/2027?",
                        List.of(Map.entry("d/M/yyyy", "3 April"), Map.entry("M/d/yyyy", "4 March"))),
                new Question(
                        "decimal-separator",
                        "Which way does the file write amounts?",
                        List.of(Map.entry(".", "1,000.50"), Map.entry(",", "1.000,50"))),
                new Question(
                        "rates",
                        "How is a rate of seven per cent written?",
                        List.of(Map.entry("percent", "7"), Map.entry("fraction", "0.07"))),
                new Question(
                        "tax_included",
                        "Do the prices include tax?",
                        List.of(Map.entry("yes", "Yes"), Map.entry("no", "No"))));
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
