package org.invoicerelay.profile.vocabulary;

import java.util.Set;

/** The batch columns that the section {@code coding} has headings for. */
enum CodingColumn {
    ACCOUNT_CODE,
    ITEM_CODE,
    TAX_CODE,
    /** Of shipping or a discount, for which there is no column. */
    OF_CHARGE,
    TRACKING,
    EXCHANGE_RATE,
    ORDER_NUMBER,
    PAYMENT_TERMS,
    PRIVATE_NOTE,
    SERVICE_START,
    SERVICE_END,
    ADDRESS_LINE2,
    ADDRESS_CITY,
    ADDRESS_COUNTRY;

    static final Set<CodingColumn> OF_BOOKING =
            Set.of(ACCOUNT_CODE, ITEM_CODE, TAX_CODE, OF_CHARGE, TRACKING, EXCHANGE_RATE);
}
