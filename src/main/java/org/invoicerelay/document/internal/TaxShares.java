package org.invoicerelay.document.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;

/** Each line's part of a document's tax. */
public final class TaxShares {
    private TaxShares() {}

    /** Tax is rounded once for each rate, so a line's share is what it adds to that, and the shares come to the whole. */
    public static List<BigDecimal> of(Document document) {
        String currency = document.currency();
        Map<BigDecimal, BigDecimal> sumByRate = new TreeMap<>();
        List<BigDecimal> shares = new ArrayList<>();
        for (Line line : document.lines()) {
            if (line.taxAmount() != null) {
                shares.add(Money.round(line.taxAmount(), currency));
                continue;
            }
            BigDecimal before = sumByRate.getOrDefault(line.taxRate(), BigDecimal.ZERO);
            BigDecimal after = before.add(line.amount(currency));
            sumByRate.put(line.taxRate(), after);
            shares.add(Totals.taxOn(after, line.taxRate(), document.taxIncluded(), currency)
                    .subtract(Totals.taxOn(before, line.taxRate(), document.taxIncluded(), currency)));
        }
        return shares;
    }
}
