package org.invoicerelay.document.internal;

import java.math.BigDecimal;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/** Compares totals where a document leaves its tax to the provider, whose reply template then gives {@code total_before_tax}. */
public final class ProviderTax {
    private ProviderTax() {}

    /** The object's total, if that is our sum with tax on top. */
    public static Optional<Money> taxedTotal(Remote object, @Nullable Money ours) {
        BigDecimal before = ours == null ? null : object.amountIn("total_before_tax", ours);
        BigDecimal after = ours == null ? null : object.amountIn("total", ours);
        return ours != null
                        && before != null
                        && after != null
                        && before.compareTo(ours.amount()) == 0
                        && after.compareTo(before) != 0
                ? Optional.of(new Money(after, ours.currency()))
                : Optional.empty();
    }

    /** Whether the document leaves its tax to the provider, and the object has its sum with that tax on top. */
    private static boolean explainsTotal(Remote object, Document document) {
        return Coding.isTaxedByProvider(document)
                && taxedTotal(object, document.total()).isPresent();
    }

    /** Like {@link Remote#totalWarning}, but before tax if the document leaves that to the provider. */
    public static String totalWarning(Remote object, Document document) {
        return explainsTotal(object, document) ? "" : object.totalWarning(document.total());
    }
}
