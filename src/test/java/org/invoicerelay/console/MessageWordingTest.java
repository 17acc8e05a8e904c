package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageWordingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.csv row 4, unit_price (Price (EUR)): "x" is not a number (A was not sent)  | a.csv row 4, column “Price (EUR)”: "x" is not a number; enter it in digits (A was not sent)
            row 2, currency: is required; row 1200, quantity (Qty): "$1" is too large    | row 2, column “currency”: is required; fill it in; row 1200, column “Qty”: "$1" is too large
            row 2, customer_tax_id (customer_tax_id (added)): is required for billgate invoice.create | row 2, column “Customer's tax ID (added)”: billgate needs this for every invoice; fill it in
            row 2, note: "row 3, a (b): invoice.void is required (x)" is too large       | row 2, column “note”: "row 3, a (b): invoice.void is required (x)" is too large
            it waits for credit_note.create C-1                                          | it waits for credit note C-1
            it waits for voucher.create V-1                                              | it waits for voucher.create V-1
            """)
    void aMessageIsRewordedButWhatItQuotesIsNot(String stored, String shown) {
        assertThat(MessageWording.of(stored)).isEqualTo(shown);
    }

    @Test
    void aSharedFaultNamesItsColumnsToo() {
        assertThat(MessageWording.ofSharedFault("unit_price (Preis): is required; currency: is required"))
                .isEqualTo("column “Preis”: is required; fill it in; column “currency”: is required; fill it in");
    }

    @Test
    void anUnknownOperationKeepsItsName() {
        assertThat(new Show().operation("invoice.void")).isEqualTo("Void");
        assertThat(new Show().operation("voucher.create")).isEqualTo("voucher.create");
    }
}
