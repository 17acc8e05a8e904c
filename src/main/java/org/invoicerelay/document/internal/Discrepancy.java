package org.invoicerelay.document.internal;

import java.math.BigDecimal;
import java.util.List;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;

/**
 * One finding of a reconciliation. Texts that do not apply are empty.
 *
 * @param kind as the report has it, such as only_at_provider
 * @param providerId empty for a remark on the whole account
 * @param document ours; null for a record that was not sent from here
 * @param reference ours, or else the provider's number
 */
public record Discrepancy(
        String account,
        String operation,
        String kind,
        String providerId,
        @Nullable Long document,
        String reference,
        String customer,
        String total,
        String providerTotal,
        String currency,
        String message) {
    public static final String ONLY_AT_PROVIDER = "only_at_provider";
    public static final String ONLY_IN_LEDGER = "only_in_ledger";
    public static final String NOT_CHECKED = "not_checked";

    public static Discrepancy remark(String account, String operation, String kind, String message) {
        return new Discrepancy(account, operation, kind, "", null, "", "", "", "", "", message);
    }

    /** Names it in a form. It changes with the provider's total, since another difference needs another look. */
    public String token() {
        return Confirmation.tokenOf(List.of(account, operation, kind, providerId, providerTotal));
    }

    /** The amount that it is about, with its currency. */
    public String amount() {
        String figure = total.isEmpty() ? providerTotal : total;
        return figure.isEmpty() ? "" : (Words.amount(new BigDecimal(figure)) + " " + currency).strip();
    }
}
