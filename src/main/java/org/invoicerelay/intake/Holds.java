package org.invoicerelay.intake;

import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Totals;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Holds a document back for what its export says beside the columns that are read.
 *
 * @param asCredit whether it is to go as a credit note, so that being one does not hold it back
 */
record Holds(Reading reading, List<SourceRow> rows, FaultList faults, boolean asCredit) {
    private static final String NOT_TO_BILL = "marks it as not to be billed";

    /** Any other word that holds a document back, such as Disputed or Draft, leaves something for a person to do. */
    private static final Set<WordKind> SETTLED = Set.of(WordKind.PAID, WordKind.CANCELLED, WordKind.OTHER_DOCUMENT);

    void checkRefusals() {
        Layout.Place total = reading.layout().places().get("total");
        if (total != null
                && !asCredit
                && total.indexes().size() > 1
                && !total.source().summed()
                && reading.layout().roles().strict()) {
            // Of an export's several totals, only one may carry the sign.
            total.indexes()
                    .forEach(index -> hold(
                            index,
                            cell -> cell.startsWith("-"),
                            UserMessage.of("marks it as a credit note; ", Phrase.AS_CREDIT_NOTE)));
        }
        reading.layout()
                .refusals()
                .forEach((index, words) ->
                        holdAsNotToBill(index, cell -> words.stream().anyMatch(cell::equalsIgnoreCase)));
    }

    /**
     * @param totals null if they could not be worked out
     * @param proved whether a control total agrees with them
     * @param partPaid whether what was paid of it is to be taken off
     */
    void checkWatched(@Nullable Totals totals, boolean proved, boolean partPaid) {
        Roles roles = reading.layout().roles();
        for (Roles.Watch watch : roles.watches()) {
            Meaning meaning = watch.meaning();
            Predicate<String> unexplained = cell -> !partPaid || !PartPayment.explains(watch, cell);
            if (watch.billable() != null) {
                checkWords(watch, unexplained);
            } else if (watch.undecided()) {
                faults.addToRow(
                        rows.get(0).number(),
                        "is held, as the profile lists " + watch.heading()
                                + " under undecided; map that column, or list it under ignore");
            } else if ((roles.strict() || reading.billsBalances()) && meaning == Meaning.DUE) {
                hold(
                        watch.index(),
                        unexplained.and(cell -> totals != null && watch.touches(cell) && !isWhole(cell, totals)),
                        isNothingDue(watch.index())
                                ? Phrase.NOT_OWED.with("means that nothing is due")
                                : "is not its total, so some of it may be paid");
                if (watch.stated() && isLeftEmpty(watch)) {
                    hold(watch.index(), String::isEmpty, "may mean that nothing is due");
                }
            } else if (roles.strict() || (reading.billsBalances() && watch.isAboutPayment())) {
                Predicate<String> forbids = unexplained.and(watch::forbids);
                holdAsNotToBill(
                        watch.index(),
                        forbids.and(cell -> meaning != Meaning.SETTLED
                                || (watch.vocabulary().isYes(cell) && saysSettled(watch.index(), cell))));
                hold(watch.index(), forbids, "means that it may not be owed in full");
                boolean accountedFor = proved
                        || watch.term() == Term.COMPANY_TOTAL
                        || watch.refusing()
                        || (meaning == Meaning.TAXED
                                && totals != null
                                && totals.tax().signum() != 0);
                hold(
                        watch.index(),
                        unexplained.and(cell -> !accountedFor && watch.touches(cell)),
                        UserMessage.of(
                                "is not read, but may change what is owed; ",
                                Phrase.MAP_OR_IGNORE.with("that column")));
            }
        }
        if (roles.strict()) {
            checkPlainWords(partPaid);
        }
    }

    private void checkWords(Roles.Watch watch, Predicate<String> unexplained) {
        Vocabulary vocabulary = watch.vocabulary();
        Predicate<String> barred = unexplained.and(cell -> !cell.isEmpty() && !watch.allows(cell));
        holdAsNotToBill(
                watch.index(),
                barred.and(cell -> vocabulary.word(cell).isNotOwed() || saysSettled(watch.index(), cell)));
        UserMessage unknown =
                UserMessage.of("is not known to mean that it is to be billed; ", Phrase.ANSWER_THE_QUESTION);
        hold(watch.index(), barred, unknown);
        if (!watch.allows("") && isLeftEmpty(watch)) {
            hold(watch.index(), String::isEmpty, unknown);
        }
    }

    /** A word such as "Paid" that stands alone holds it back under any heading. It may be about a deposit, so a person must look. */
    private void checkPlainWords(boolean partPaid) {
        for (Roles.Watch watch : reading.layout().roles().unread()) {
            if (watch.billable() == null) {
                hold(
                        watch.index(),
                        cell -> watch.vocabulary().wholeWord(cell).isPlainlyNotOwed()
                                && !(partPaid && PartPayment.explains(watch, cell))
                                && !(asCredit && watch.vocabulary().wholeWord(cell) == WordKind.CREDIT_NOTE),
                        NOT_TO_BILL);
            }
        }
    }

    /** Nothing is owed only if the whole document is settled. Some exports give its status on the first row alone. */
    private void holdAsNotToBill(int index, Predicate<String> marks) {
        boolean byWord = isSettledWord(cell(rows.get(0), index));
        boolean settled = rows.stream()
                .map(row -> cell(row, index))
                .allMatch(cell -> cell.isEmpty() ? byWord : marks.test(cell) && saysSettled(index, cell));
        hold(index, marks, settled ? Phrase.NOT_OWED.with(NOT_TO_BILL) : NOT_TO_BILL);
    }

    /** By its own word, or by a yes under a heading such as Paid. */
    private boolean saysSettled(int index, String cell) {
        Vocabulary vocabulary = reading.layout().roles().vocabulary();
        return isSettledWord(cell)
                || (vocabulary.isYes(cell)
                        && Set.of(WordKind.PAID, WordKind.CANCELLED)
                                .contains(vocabulary.wholeWord(
                                        reading.layout().header().get(index))));
    }

    private boolean isSettledWord(String cell) {
        return SETTLED.contains(reading.layout().roles().vocabulary().wholeWord(cell));
    }

    private boolean isNothingDue(int index) {
        return rows.stream()
                .map(row -> cell(row, index))
                .filter(cell -> !cell.isEmpty())
                .allMatch(cell ->
                        reading.amountIn(cell).filter(due -> due.signum() == 0).isPresent());
    }

    private boolean isLeftEmpty(Roles.Watch watch) {
        return rows.stream().allMatch(row -> cell(row, watch.index()).isEmpty());
    }

    private boolean isWhole(String due, Totals totals) {
        return reading.amountIn(due)
                .map(amount -> (asCredit ? amount.abs() : amount)
                        .setScale(totals.total().scale(), RoundingMode.HALF_UP))
                .filter(amount -> amount.compareTo(totals.total()) == 0 || amount.compareTo(totals.payable()) == 0)
                .isPresent();
    }

    private void hold(int index, Predicate<String> holds, Object reason) {
        for (SourceRow row : rows) {
            String cell = cell(row, index);
            if (holds.test(cell)) {
                boolean marksCredit = CreditMarks.isMark(
                        reading.layout().termAt(index),
                        cell,
                        reading.layout().roles().vocabulary());
                if (!(marksCredit && asCredit)) {
                    faults.addUnder(
                            row,
                            index,
                            describe(
                                    reading,
                                    row,
                                    index,
                                    UserMessage.of(
                                            reason, marksCredit ? UserMessage.of("; ", Phrase.AS_CREDIT_NOTE) : "")));
                    return;
                }
            }
        }
    }

    static UserMessage describe(Reading reading, SourceRow row, int index, Object reason) {
        String heading = reading.layout().header().get(index);
        return UserMessage.of(
                "has " + Words.quote(cell(row, index))
                        + (heading.isEmpty() ? " in column " + (index + 1) : " under " + heading) + ", which ",
                reason);
    }

    static String cell(SourceRow row, int index) {
        return Layout.cellAt(row.cells(), index);
    }
}
