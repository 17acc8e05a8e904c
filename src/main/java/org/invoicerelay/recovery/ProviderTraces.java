package org.invoicerelay.recovery;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Doubts;
import org.invoicerelay.ledger.Recovery;
import org.invoicerelay.ledger.Trace;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.ColumnRules;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.internal.RecordComparison;
import org.jspecify.annotations.Nullable;

/** Lists the objects at a provider that show our reference. */
public final class ProviderTraces {
    private static final Set<String> CURRENCIES = Currency.getAvailableCurrencies().stream()
            .map(Currency::getCurrencyCode)
            .collect(toSet());

    private ProviderTraces() {}

    /** Gives the number of objects that show none and that the ledger does not know. */
    public static long giveTo(Recovery recovery, Doubts doubts, Account account, Function<Account, Inquiry> inquiries) {
        Set<String> nameless = new HashSet<>();
        for (Operation create : account.mapping().operations().values()) {
            String list = create.listedBy();
            if (create.creates() && list != null && !account.mapping().isUnconfirmed(list)) {
                List<Trace> cancelled = new ArrayList<>();
                Inquiry.Listing listing = inquiries
                        .apply(account)
                        .list(list, account.mapping().listFilter(create), object -> {
                            String reference = account.processor().referenceOf(object);
                            Identity identity =
                                    new Identity(account.name(), create.name(), requireNonNullElse(reference, ""));
                            if (reference != null && !RecordComparison.isUnfinished(account, create.name(), object)) {
                                Trace trace = new Trace(
                                        0,
                                        identity,
                                        "delivered",
                                        0,
                                        totalOf(object, account, create),
                                        object,
                                        "recovered from the provider",
                                        null);
                                // A live object has the first claim on a reference that was used twice.
                                if (object.is(PaymentStatus.CANCELLED)) {
                                    cancelled.add(trace);
                                } else {
                                    recovery.takeObject(trace);
                                }
                            } else if (doubts.ownerOf(identity, object.id()).isEmpty()) {
                                nameless.add(object.id());
                            }
                        });
                // Look-first finds whatever a list that shifted has left out.
                if (!listing.steady()
                        && !(account.looksFirst(false)
                                && LookUp.byReference(account, create.name()).isPresent())) {
                    throw new Inquiry.Unanswered("its list changed while it was read");
                }
                cancelled.forEach(recovery::takeObject);
                recovery.flush();
            }
        }
        return nameless.size();
    }

    private static @Nullable Money totalOf(Remote object, Account account, Operation create) {
        BigDecimal total = object.total();
        String currency = Optional.ofNullable(object.text("currency"))
                .map(code -> code.toUpperCase(Locale.ROOT))
                .filter(CURRENCIES::contains)
                .orElse(account.currency());
        return (total == null || currency == null || create.columns().lines() != ColumnRules.Lines.REQUIRED)
                ? null
                : new Money(Money.round(total, currency), currency);
    }
}
