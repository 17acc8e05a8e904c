package org.invoicerelay.monthend;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.profile.ColumnAnswer;

/**
 * What the page for matching columns sends, by the index N of a column. {@code answer-N} answers its question, and
 * {@code word-N-M} is its word number M, to be billed if {@code bill-N-M} comes too. {@code role-N} corrects its role,
 * unless it is still the {@code drafted-N} that the page showed.
 */
record MatchingForm(Map<String, String> fields, int width) {
    Map<Integer, List<ColumnAnswer>> answers() {
        Set<String> correctedRoles = IntStream.range(0, width)
                .filter(this::isCorrected)
                .mapToObj(this::role)
                .collect(Collectors.toSet());
        Map<Integer, List<ColumnAnswer>> answers = new HashMap<>();
        for (int i = 0; i < width; i++) {
            List<ColumnAnswer> own = answerTo(i);
            // Giving a second heading a role that holds a sum or a text adds it to the first.
            boolean shares = own.isEmpty()
                    && correctedRoles.contains(role(i))
                    && (role(i).equals("description") || role(i).matches("(tax|discount)_.*|adjustment"));
            answers.put(
                    i,
                    isCorrected(i) || shares
                            ? List.of(
                                    new ColumnAnswer(role(i).equals(Matching.IGNORED) ? ColumnAnswer.IGNORE : role(i)))
                            : own);
        }
        return answers;
    }

    boolean isCorrected(int index) {
        return !List.of("", Matching.OPEN).contains(role(index)) && !role(index).equals(fields.get("drafted-" + index));
    }

    private String role(int index) {
        return fields.getOrDefault("role-" + index, "");
    }

    private List<ColumnAnswer> answerTo(int index) {
        String answer = fields.getOrDefault("answer-" + index, "");
        if (!answer.isEmpty() && !answer.equals(Matching.NONE)) {
            return List.of(new ColumnAnswer(answer));
        }
        List<ColumnAnswer> words = new ArrayList<>();
        for (int word = 0; fields.containsKey("word-" + index + "-" + word); word++) {
            boolean billed = answer.isEmpty() && fields.containsKey("bill-" + index + "-" + word);
            words.add(new ColumnAnswer(
                    (billed ? ColumnAnswer.BILL : ColumnAnswer.HOLD) + " " + fields.get("word-" + index + "-" + word)));
        }
        return answer.isEmpty() && words.stream().allMatch(word -> word.role().equals(ColumnAnswer.HOLD))
                ? List.of()
                : words;
    }
}
