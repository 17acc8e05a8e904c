package org.invoicerelay.monthend.internal;

import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.intake.internal.CodeSource;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.Booking;
import org.invoicerelay.provider.internal.CodeList;

/** A dry run's sums by account and by tax code, for accounting providers. Credit notes count against them. */
public final class BookingSums {
    /** Unchecked codes are whatever was typed, and there may be no end of those. */
    private static final int MOST = 200;

    private static final Comparator<Key> ORDER = Comparator.comparing(Key::provider)
            .thenComparing(Key::byTaxCode)
            .thenComparing(Key::name)
            .thenComparing(Key::currency);

    private final CodeSource source;
    private final Map<String, Optional<CodeList>> lists = new HashMap<>();
    private final Map<Key, Sum> sums = new TreeMap<>(ORDER);

    private record Key(String provider, boolean byTaxCode, String name, String currency) {}

    public record Sum(String provider, boolean byTaxCode, String name, Money net, Money tax) {
        public String describe() {
            return (byTaxCode ? "tax code " : "account ") + name + ": " + net.display()
                    + (byTaxCode ? ", and " + tax.display() + " of tax" : "");
        }
    }

    public BookingSums(CodeSource source) {
        this.source = source;
    }

    private List<Booking> bookingsOf(Account account, Document document) {
        return Booking.of(
                account,
                document,
                (column, id) -> lists.computeIfAbsent(
                                account.name() + " " + column, any -> source.kept(account, column))
                        .flatMap(list -> list.withId(id))
                        .orElse(MissingNode.getInstance()));
    }

    public void add(Account account, Document document, Effect effect) {
        if (!account.mapping().file().accounting()) {
            return;
        }
        String currency = document.currency();
        BigDecimal sign = BigDecimal.valueOf(effect == Effect.CREDIT ? -1 : 1);
        for (Booking booking : bookingsOf(account, document)) {
            Money net = new Money(booking.net().multiply(sign), currency);
            Money tax = new Money(booking.tax().multiply(sign), currency);
            add(
                    new Key(
                            account.name(),
                            false,
                            booking.account().isEmpty() && !booking.item().isEmpty()
                                    ? "of the item " + booking.item()
                                    : booking.account(),
                            currency),
                    net,
                    tax);
            add(new Key(account.name(), true, booking.taxCode(), currency), net, tax);
        }
    }

    private void add(Key wanted, Money net, Money tax) {
        Key key = sums.size() < MOST || sums.containsKey(wanted)
                ? wanted
                : new Key(wanted.provider, wanted.byTaxCode, "(others)", wanted.currency);
        if (!wanted.name.isEmpty()) {
            sums.merge(
                    key,
                    new Sum(key.provider, key.byTaxCode, key.name, net, tax),
                    (one, other) ->
                            new Sum(key.provider, key.byTaxCode, key.name, one.net.plus(net), one.tax.plus(tax)));
        }
    }

    public List<Sum> all() {
        return List.copyOf(sums.values());
    }
}
