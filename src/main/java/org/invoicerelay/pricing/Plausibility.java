package org.invoicerelay.pricing;

import java.math.BigDecimal;
import java.util.List;
import org.invoicerelay.document.Line;

/** Many wrong readings also come to the total, such as the tax as the price with the net amount as an adjustment. */
public final class Plausibility {
    /** In per cent, and above every country's standard rate. */
    public static final BigDecimal HIGHEST_TAX = BigDecimal.valueOf(40);

    private Plausibility() {}

    /** Whether the tax is a likely rate of the prices, and the adjustment at most half of the rest. */
    public static boolean holdsFor(List<Line> lines, BigDecimal adjustment) {
        BigDecimal rest = lines.stream()
                .map(Line::gross)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .subtract(adjustment)
                .abs();
        return lines.stream().allMatch(line -> line.taxRate().compareTo(HIGHEST_TAX) <= 0)
                && adjustment.abs().multiply(BigDecimal.valueOf(2)).compareTo(rest) <= 0;
    }
}
