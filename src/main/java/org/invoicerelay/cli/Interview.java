package org.invoicerelay.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.console.Question;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.draft.ColumnQuestion;
import org.invoicerelay.profile.draft.Draft;
import org.invoicerelay.profile.draft.Drafting;
import org.invoicerelay.support.Words;

/** Asks a draft's questions in a terminal. The questions go to standard error, so that the profile can be redirected. */
record Interview(Terminal terminal, BufferedReader in) {
    private static final String NONE = "0";

    /** Gives the profile, in which what was skipped or left at the end of the input is still open. */
    String conduct(Relay relay, Path file, Profile given) throws IOException {
        Map<Integer, List<ColumnAnswer>> answers = new HashMap<>();
        Set<Integer> asked = new HashSet<>();
        Drafting drafting = drafting(relay, file, given);
        Draft draft = drafting.draft(answers);
        for (Optional<ColumnQuestion> next = next(draft, asked); next.isPresent(); next = next(draft, asked)) {
            asked.add(next.get().index());
            answers.put(next.get().index(), ask(next.get()));
            draft = drafting.draft(answers);
        }
        Profile withFormats = given;
        for (Question question : Question.all(List.of())) {
            if (drafting.openFormats(relay.profiles().ofText(draft.yaml(), "draft"))
                    .contains(question.key())) {
                show(
                        question.text(),
                        question.choices().stream().map(Map.Entry::getValue).toList());
                for (int chosen :
                        read(question.choices().size(), numbers -> numbers.size() == 1 && numbers.get(0) > 0)) {
                    withFormats = withFormats.with(
                            question.key(), question.choices().get(chosen - 1).getKey());
                }
            }
        }
        return (withFormats.equals(given)
                        ? draft
                        : drafting(relay, file, withFormats).draft(answers))
                .yaml();
    }

    private static Drafting drafting(Relay relay, Path file, Profile given) {
        return new Drafting(
                file,
                given,
                relay.profiles(),
                relay.catalogue().columns(),
                relay.settings().limits());
    }

    private static Optional<ColumnQuestion> next(Draft draft, Set<Integer> asked) {
        return draft.questions().stream()
                .filter(question -> question.isOpen() && !asked.contains(question.index()))
                .findFirst();
    }

    private List<ColumnAnswer> ask(ColumnQuestion question) throws IOException {
        int words = question.words().size();
        show(
                question.text(),
                Stream.concat(
                                question.words().stream().map(word -> "Bill: " + word.label()),
                                question.choices().stream()
                                        .map(choice -> (words == 0 ? "" : "The column is: ") + choice.label()))
                        .toList());
        if (words > 0) {
            terminal.note("Type the number of each word to bill, with spaces between them, or " + NONE
                    + " to bill none of them.");
        }
        List<Integer> chosen = read(
                words + question.choices().size(),
                numbers -> numbers.size() == 1
                        ? words > 0 || numbers.get(0) > 0
                        : numbers.stream().allMatch(number -> number > 0 && number <= words));
        if (chosen.isEmpty()) {
            return List.of();
        }
        return chosen.get(0) > words
                ? List.of(question.choices().get(chosen.get(0) - words - 1).answer())
                : question.billing(word -> chosen.contains(question.words().indexOf(word) + 1));
    }

    private void show(String question, List<String> choices) {
        terminal.note("");
        terminal.note(question);
        IntStream.range(0, choices.size())
                .forEach(i -> terminal.note(String.format(Locale.ROOT, "%4d  %s", i + 1, choices.get(i))));
    }

    /** Empty if the person leaves the question open. */
    private List<Integer> read(int choices, Predicate<List<Integer>> sensible) throws IOException {
        terminal.note("Your answer (Enter leaves it open):");
        for (String line = in.readLine(); line != null && !line.isBlank(); line = in.readLine()) {
            if (line.strip().matches("\\d{1,3}([ ,]+\\d{1,3})*")) {
                List<Integer> numbers = Stream.of(line.strip().split("[ ,]+", -1))
                        .map(Integer::valueOf)
                        .toList();
                if (Collections.max(numbers) <= choices && sensible.test(numbers)) {
                    return numbers;
                }
            }
            terminal.note(Words.quote(line) + " is not one of the answers. Type a number from the list:");
        }
        return List.of();
    }
}
