package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.Formats;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Accounts;
import org.jspecify.annotations.Nullable;

/** What every document of one batch is read with. */
record Reading(
        String fileName,
        Layout layout,
        CellReader cells,
        Fallbacks fallbacks,
        Map<String, Column> columns,
        Accounts accounts,
        Instant receivedAt,
        Rates rates,
        KnownCustomers customers,
        Namesakes namesakes,
        boolean sendsCreditNotes,
        boolean billsBalances,
        List<String> currenciesInTitle,
        Codes codes,
        boolean holdsUnsentCoding,
        boolean requiresTaxCodes) {
    /** How foreign rates are read.
     *
     * @param stated the profile's word
     * @param small the columns that it leaves open, and that hold only values below 1 */
    record Rates(@Nullable String stated, Set<String> small) {}

    /** For values from a profile or a customer table, which do not share the file's formats. */
    static final CellReader PLAIN_CELLS = new CellReader(Formats.PLAIN);

    /** Empty if the cell is not an amount. */
    Optional<BigDecimal> amountIn(String cell) {
        try {
            return cell.isEmpty()
                    ? Optional.empty()
                    : Optional.of(cells.read(column("total"), cell, sign -> {}).decimalValue());
        } catch (BadCell e) {
            return Optional.empty();
        }
    }

    Column column(String name) {
        return requireNonNull(columns.get(name));
    }
}
