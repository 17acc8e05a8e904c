package org.invoicerelay.intake;

import java.util.List;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.ColumnRules.Lines;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Checks that a document has a reference, and names an account and one of its batch operations. */
record IdentityCheck(
        Reading reading,
        Identity identity,
        @Nullable Account account,
        @Nullable Operation operation,
        List<SourceRow> rows,
        FaultList faults) {
    static final int LONGEST_NAME = 255;
    private static final int MOST_TYPOS = 2;

    void check() {
        if (identity.reference().isEmpty()) {
            faults.add("reference", Phrase.REQUIRED.with());
        } else if (identity.reference().length() > LONGEST_NAME) {
            faults.add("reference", "is longer than " + LONGEST_NAME + " characters");
        } else {
            try {
                reading.cells().read(reading.column("reference"), identity.reference(), sign -> {});
            } catch (BadCell e) {
                faults.add("reference", e.problem());
            }
        }
        if (identity.account().isEmpty()) {
            faults.add("provider", UserMessage.of("is required: ", Phrase.NAME_AN_ACCOUNT));
        } else if (account == null) {
            faults.addGeneral(
                    "provider",
                    UserMessage.of(
                            Words.quote(identity.account()) + " is not an account ",
                            Phrase.IN_SETTINGS,
                            adviceOnAccount()));
        } else if (operation == null && identity.operation().equals(Columns.CREDIT_OPERATION)) {
            faults.addGeneral(
                    "operation",
                    account.mapping().type()
                            + " takes no credit notes; void the invoice and bill the right amount under a new reference, or make the credit note in the provider's own pages");
        } else if (operation == null || operation.kind() != Operation.Kind.WRITE) {
            List<String> writes = account.mapping().operations().values().stream()
                    .filter(known -> known.kind() == Operation.Kind.WRITE)
                    .map(Operation::name)
                    .toList();
            String hint = operation == null ? Words.suggestion(identity.operation(), writes) : "; use the call command";
            faults.addGeneral(
                    "operation",
                    Words.quote(identity.operation()) + " is not a batch operation of "
                            + account.mapping().type() + hint);
        } else if (operation.columns().lines() == Lines.NONE && rows.size() > 1) {
            faults.addToCell(
                    rows.get(1),
                    "reference",
                    "repeats row " + rows.get(0).number() + "; give each " + operation.name()
                            + " a reference of its own, and name its object in target");
        }
    }

    /** Only a likely typo gets a suggestion, since an unrelated account is another company. */
    private String adviceOnAccount() {
        String typed = Words.shorten(identity.account(), LONGEST_NAME);
        return Words.nearest(typed, reading.accounts().names())
                .filter(name -> Words.distance(typed, name) <= Math.min(MOST_TYPOS, typed.length() / 3))
                .map(name -> "; the nearest is " + name)
                .orElse("; name another, or have an admin add it or finish its set-up");
    }
}
