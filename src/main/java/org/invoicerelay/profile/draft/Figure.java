package org.invoicerelay.profile.draft;

import java.util.stream.Stream;
import org.invoicerelay.profile.vocabulary.Term;

/** What a heading suggests about a column of numbers. */
enum Figure {
    /** Money that is not the customer's business, or not in the invoice's currency. */
    ASIDE,
    SUBTOTAL,
    GRAND_TOTAL,
    TOTAL,
    AMOUNT,
    SHIPPING_TAX,
    SHIPPING,
    DISCOUNT,
    TAX,
    ADJUSTMENT,
    QUANTITY,
    BASE_QUANTITY,
    PRICE,
    LINE_AMOUNT,
    WITHHELD,
    /** What is left to pay, which serves as the total where there is no other. */
    DUE,
    /** A person has said what it is. */
    ANSWERED,
    /** A payment, a code, a date. */
    NONE,
    UNKNOWN;

    static Figure of(Term term) {
        return term == Term.MONEY
                ? UNKNOWN
                : Stream.of(values())
                        .filter(figure -> figure.name().equals(term.name()))
                        .findFirst()
                        .orElse(NONE);
    }

    /** How plainly it names what the customer owes. */
    int rankAsTotal() {
        return switch (this) {
            case GRAND_TOTAL, ANSWERED -> 3;
            case TOTAL -> 2;
            case AMOUNT, DUE -> 1;
            default -> 0;
        };
    }
}
