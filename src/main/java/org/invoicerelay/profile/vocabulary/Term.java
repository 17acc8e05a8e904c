package org.invoicerelay.profile.vocabulary;

/** What a heading names. Where a heading fits the patterns of several terms, the first of them wins. */
public enum Term {
    COMPANY_TOTAL,
    ASIDE,
    CREDIT_FLAG,
    CALLED_OFF,
    WITHHELD,
    DUE,
    PAID,
    STATUS,
    STATE,
    TYPE,
    SIDE,
    TAXED,
    CURRENCY,
    TAX_INCLUDED,

    // From here to LABEL, a number counts no money.
    SELLER,
    REFERENCE,
    NUMBER,
    ID,
    DUE_DATE,
    ISSUE_DATE,
    CUSTOMER,
    NAME,
    EMAIL,
    PHONE,
    TAX_ID,
    ADDRESS,
    POSTCODE,
    DESCRIPTION,
    ITEM,
    NOTES,
    HARMLESS,
    DATE,
    LABEL,

    SUBTOTAL,
    GRAND_TOTAL,
    TOTAL,
    AMOUNT,
    BASE_QUANTITY,
    SHIPPING_TAX,
    SHIPPING,
    DISCOUNT,
    TAX,
    ADJUSTMENT,
    QUANTITY,
    PRICE,
    LINE_AMOUNT,
    MONEY,
    UNKNOWN;

    public boolean isText() {
        return compareTo(SELLER) >= 0 && compareTo(LABEL) <= 0;
    }

    /** Whether it says only what sort of value stands under the heading, and not what that value is for. */
    public boolean isVague() {
        return this == DATE || this == LABEL || this == MONEY || this == UNKNOWN;
    }
}
