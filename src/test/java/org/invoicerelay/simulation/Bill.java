package org.invoicerelay.simulation;

import java.math.BigDecimal;

/** One version of one invoice. Its amount is its own, so that any provider's record shows which it is. */
record Bill(int number, int version) {
    static Bill ofAmount(BigDecimal amount) {
        return new Bill(amount.intValue() / 1000 - 1, amount.intValue() % 1000 / 10);
    }

    int amount() {
        return 1000 * (number + 1) + 10 * version;
    }

    String reference() {
        return "00" + (number + 1);
    }
}
