package org.invoicerelay.profile.vocabulary;

import java.util.Set;

/**
 * What the vocabulary makes of a heading.
 *
 * @param currency the code or sign that it names, as "Total (EUR)" does; empty if none
 */
public record Heading(Term term, Set<Mark> marks, String currency) {
    /** Words that qualify a heading without changing what it names. */
    public enum Mark {
        WITH_TAX,
        WITHOUT_TAX,
        RATE,
        AMOUNT,
        FILLER
    }

    public boolean has(Mark mark) {
        return marks.contains(mark);
    }
}
