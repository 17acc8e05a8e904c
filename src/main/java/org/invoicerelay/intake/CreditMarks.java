package org.invoicerelay.intake;

import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.profile.vocabulary.WordKind;

/** What an export says of its credit notes, beside a total below zero. */
final class CreditMarks {
    private CreditMarks() {}

    static boolean isMark(Term term, String cell, Vocabulary vocabulary) {
        return switch (term) {
            case TYPE, STATE, STATUS ->
                List.of(WordKind.CREDIT_NOTE, WordKind.PERHAPS_CREDIT_NOTE, WordKind.PERHAPS_ON_CREDIT)
                        .contains(vocabulary.wholeWord(cell));
            case CREDIT_FLAG -> vocabulary.isYes(cell);
            default -> false;
        };
    }

    /** Only a type or a flag makes a credit note. A status may mean that an invoice was credited, and a type of just "credit" a sale on credit. */
    static boolean areIn(Layout layout, SourceRow row) {
        return Stream.concat(
                        layout.roles().watches().stream().map(Roles.Watch::index), layout.refusals().keySet().stream())
                .anyMatch(index -> {
                    Term term = layout.termAt(index);
                    String cell = Holds.cell(row, index);
                    return (term == Term.TYPE || term == Term.CREDIT_FLAG)
                            && layout.roles().vocabulary().wholeWord(cell) != WordKind.PERHAPS_ON_CREDIT
                            && isMark(term, cell, layout.roles().vocabulary());
                });
    }
}
