package org.invoicerelay.provider;

import java.math.BigDecimal;
import java.util.Set;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;

/** Finds, from the fields that a template read, a part of the bill that would not reach the provider. */
record Coverage(Account account, Document document, Set<String> read) {
    void check(Faults faults) {
        if (account.currency() == null && !reads("currency")) {
            faults.addGeneral(
                    "currency",
                    "would not reach the provider; have the template read .currency, or give the account its one currency");
        }
        boolean taxed = document.totals().tax().signum() != 0;
        boolean sumsOfLines = reads("amount") || reads("net");
        if (reads("total")) {
            return;
        } else if (!sumsOfLines && !reads("unit_price")) {
            lost("total", "no amount", ".total or the lines' amounts", faults);
        } else if (!sumsOfLines
                && !reads("quantity")
                && document.lines().stream().anyMatch(line -> line.quantity().compareTo(BigDecimal.ONE) != 0)) {
            lost("quantity", "no quantity", ".quantity or .amount", faults);
        } else if (!sumsOfLines
                && !reads("discount")
                && document.lines().stream()
                        .anyMatch(line -> line.discount().signum() != 0
                                && (line.discountRate() == null || !reads("discount_rate")))) {
            lost("discount_amount", "no discount", ".discount or .amount", faults);
        } else if (taxed && !sendsTax() && (!document.taxIncluded() || reads("net"))) {
            lost("tax_rate", "no tax", ".tax, .tax_rate or .total", faults);
        } else if (taxed && sendsTax() && document.taxIncluded() && !reads("tax_included") && !reads("net")) {
            lost("tax_included", "the tax twice", ".tax_included or .net", faults);
        }
    }

    private boolean sendsTax() {
        return reads("tax") || reads("tax_rate") || reads("tax_code");
    }

    private boolean reads(String field) {
        return read.contains(field) || read.contains(field + "_minor");
    }

    private void lost(String column, String what, String remedy, Faults faults) {
        faults.addGeneral(
                column, account.mapping().type() + "'s template would send " + what + "; it must read " + remedy);
    }
}
