package org.invoicerelay.profile.draft;

import java.util.List;
import java.util.function.Predicate;
import org.invoicerelay.profile.ColumnAnswer;

/**
 * What a draft asks about one column. It is answered by naming the words to bill, or else by one of the other choices.
 *
 * @param words the column's values, if they may say which invoices are to be billed
 * @param holds whether invoices are held back until it is answered
 * @param answers what was answered; empty while it is open
 */
public record ColumnQuestion(
        int index,
        String heading,
        String text,
        List<Choice> words,
        List<Choice> choices,
        boolean holds,
        List<ColumnAnswer> answers) {
    /** @param assumed whether the vocabulary or the profile says already that invoices with this word are billed */
    public record Choice(ColumnAnswer answer, String label, boolean assumed) {}

    public boolean isOpen() {
        return answers.isEmpty();
    }

    public boolean billsNone() {
        return !isOpen() && answers.stream().allMatch(answer -> answer.role().equals(ColumnAnswer.HOLD));
    }

    public boolean isChosen(Choice choice) {
        return isOpen() ? choice.assumed() : answers.contains(choice.answer());
    }

    /** The answer that bills these of the words, and holds back the others. */
    public List<ColumnAnswer> billing(Predicate<Choice> billed) {
        return words.stream()
                .map(word -> billed.test(word)
                        ? word.answer()
                        : new ColumnAnswer(
                                ColumnAnswer.HOLD + " " + word.answer().rest()))
                .toList();
    }
}
