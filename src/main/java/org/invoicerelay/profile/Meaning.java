package org.invoicerelay.profile;

import org.invoicerelay.profile.vocabulary.Term;

/** What a heading that no profile maps may say about a bill. */
public enum Meaning {
    /** Something was paid, credited, withheld or called off. */
    SETTLED,
    /** What is left to pay. */
    DUE,
    STATUS,
    /** A type of document, or a word such as State that often means something else. */
    KIND,
    /** The side of a booking, in an export of a general ledger. */
    SIDE,
    /** Whether or how a line is taxed, in words. */
    TAXED,
    /** A number that counts no money. */
    LABEL,
    MONEY,
    UNKNOWN;

    public static Meaning of(Term term) {
        return switch (term) {
            case PAID, CALLED_OFF, CREDIT_FLAG, WITHHELD -> SETTLED;
            case DUE -> DUE;
            case STATUS -> STATUS;
            case STATE, TYPE -> KIND;
            case SIDE -> SIDE;
            case TAXED -> TAXED;
            case ASIDE, CURRENCY, UNKNOWN -> UNKNOWN;
            default -> term.isText() ? LABEL : MONEY;
        };
    }
}
