package org.invoicerelay.delivery.internal.http;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.invoicerelay.provider.Account;

/** The pace that several accounts keep together, where a vendor counts requests by the address that they come from. */
public final class AddressLimit {
    private final Pacer pacer;
    private final int queueOfASecond;
    private final AtomicInteger notLeft = new AtomicInteger();

    /** @param rate 0 for no limit */
    public AddressLimit(double rate) {
        this.pacer = new Pacer(rate, System::nanoTime);
        this.queueOfASecond = rate == 0 ? Integer.MAX_VALUE : (int) Math.ceil(rate);
    }

    /** One for each account. Those of one type at one server share theirs, at the lowest limit among them. */
    public static Map<String, AddressLimit> of(Collection<Account> accounts) {
        Map<String, AddressLimit> limits = new HashMap<>();
        accounts.stream()
                .collect(Collectors.groupingBy(Account::server))
                .values()
                .forEach(together -> {
                    DoubleStream rates = together.stream()
                            .filter(account -> together.size() > 1
                                    || account.limits().addressRequestsPerSecond()
                                            != account.limits().requestsPerSecond())
                            .mapToDouble(account -> account.limits().addressRequestsPerSecond())
                            .filter(rate -> rate > 0);
                    AddressLimit shared = new AddressLimit(rates.min().orElse(0));
                    together.forEach(account -> limits.put(account.name(), shared));
                });
        return limits;
    }

    public boolean isSet() {
        return queueOfASecond != Integer.MAX_VALUE;
    }

    public Pacer pacer() {
        return pacer;
    }

    /** Claims of any of these accounts whose requests are not yet sent. */
    public AtomicInteger notLeft() {
        return notLeft;
    }

    public boolean isQueueShort() {
        return notLeft.get() < queueOfASecond;
    }

    /** An account with nothing on its way may join the queue, so that a busy one cannot keep it out. */
    public int room(Duration within, boolean isFirst) {
        return isSet()
                ? Math.max(pacer.slotsWithin(within) - notLeft.get(), isFirst && isQueueShort() ? 1 : 0)
                : Integer.MAX_VALUE;
    }
}
