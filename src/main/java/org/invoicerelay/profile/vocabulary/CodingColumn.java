package org.invoicerelay.profile.vocabulary;

/** The batch columns that the section {@code coding} has headings for. */
enum CodingColumn {
    ACCOUNT_CODE,
    ITEM_CODE,
    TAX_CODE,
    TRACKING,
    EXCHANGE_RATE,
    ORDER_NUMBER,
    PAYMENT_TERMS,
    PRIVATE_NOTE,
    SERVICE_START,
    SERVICE_END,
    ADDRESS_LINE2,
    ADDRESS_CITY,
    ADDRESS_COUNTRY
}
