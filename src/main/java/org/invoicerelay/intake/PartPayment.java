package org.invoicerelay.intake;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.cell.TypedDate;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Totals;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.profile.vocabulary.WordKind;
import org.invoicerelay.support.Json;

/** Bills what is still due on an export's part-paid invoice, for a profile with {@code part-paid: balance}. */
record PartPayment(Reading reading, List<SourceRow> rows) {
    /** Whether this cell only says that something was paid, and so no longer holds the invoice back. */
    static boolean explains(Roles.Watch watch, String cell) {
        return watch.meaning() == Meaning.DUE
                || List.of(WordKind.PART_PAID, WordKind.PERHAPS_PART_PAID)
                        .contains(watch.vocabulary().wholeWord(cell))
                || (isOfPayment(watch) && (Numeral.of(cell) != null || TypedDate.of(cell) != null));
    }

    private static boolean isOfPayment(Roles.Watch watch) {
        return watch.term() == Term.PAID;
    }

    /** Empty unless the file's figures all say that the same part of the total is paid, and that is not all of it. */
    Optional<BigDecimal> paidOf(Totals totals) {
        Set<BigDecimal> said = new HashSet<>();
        List<BigDecimal> payments = new ArrayList<>();
        for (Roles.Watch watch : reading.layout().roles().watches()) {
            List<BigDecimal> amounts =
                    watch.meaning() == Meaning.DUE || isOfPayment(watch) ? amountsUnder(watch, totals) : List.of();
            if (amounts.size() > 1) {
                return Optional.empty();
            } else if (amounts.size() == 1 && watch.meaning() == Meaning.DUE) {
                said.add(totals.total().subtract(amounts.get(0)));
            } else if (amounts.size() == 1 && amounts.get(0).signum() != 0) {
                payments.add(amounts.get(0).abs());
            }
        }
        if (payments.size() > 1 && said.isEmpty()) {
            // Two columns may be two payments or one, and only an amount due would tell.
            return Optional.empty();
        }
        payments.stream().reduce(BigDecimal::add).ifPresent(said::add);
        // Withholding is a rate of the net amount, which another line would change.
        return said.stream()
                .findFirst()
                .filter(paid -> said.size() == 1
                        && paid.signum() > 0
                        && paid.compareTo(totals.total()) < 0
                        && totals.withheld().signum() == 0);
    }

    private List<BigDecimal> amountsUnder(Roles.Watch watch, Totals totals) {
        return rows.stream()
                .map(row -> Holds.cell(row, watch.index()))
                .flatMap(cell -> reading.amountIn(cell).stream())
                .map(amount -> amount.setScale(totals.total().scale(), RoundingMode.HALF_UP))
                .distinct()
                .toList();
    }

    /** It bears no tax, so the invoice's tax stays as it was. */
    static Line asLine(BigDecimal paid) {
        return new Line(
                "Paid earlier",
                BigDecimal.ONE,
                paid.negate(),
                paid.negate(),
                BigDecimal.ZERO,
                null,
                BigDecimal.ZERO,
                null,
                Json.object());
    }
}
