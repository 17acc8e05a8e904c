package org.invoicerelay.profile.vocabulary;

/** What a status or a type of document says. */
public enum WordKind {
    OWED,
    SALE,
    PART_PAID,
    PAID,
    CANCELLED,
    CREDITED,
    CREDIT_NOTE,
    PERHAPS_CREDIT_NOTE,
    PERHAPS_ON_CREDIT,
    PERHAPS_PART_PAID,
    OTHER_DOCUMENT,
    NOT_OWED,
    RECEIVABLE,
    OTHER_SIDE,
    YES,
    NO,
    UNKNOWN;

    public boolean isOwed() {
        return this == OWED || this == SALE;
    }

    /** Under a heading that names a status or a type. */
    public boolean isNotOwed() {
        return compareTo(PART_PAID) >= 0 && compareTo(NOT_OWED) <= 0;
    }

    /** Under any heading. "Credit" and "Closed" are not among these, as they may describe something else. */
    public boolean isPlainlyNotOwed() {
        return compareTo(PART_PAID) >= 0 && compareTo(CREDIT_NOTE) <= 0;
    }
}
