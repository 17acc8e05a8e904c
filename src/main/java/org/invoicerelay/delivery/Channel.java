package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.invoicerelay.delivery.internal.http.AddressLimit;
import org.invoicerelay.delivery.internal.http.CircuitBreaker;
import org.invoicerelay.delivery.internal.http.DailyQuota;
import org.invoicerelay.delivery.internal.http.Pacer;
import org.invoicerelay.delivery.internal.http.RawReply;
import org.invoicerelay.delivery.internal.oauth.AccountCredentials;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.provider.Account;
import org.jspecify.annotations.Nullable;

/** Everything that one account's requests share in this process: its connections, rate limit, circuit breaker and lock. */
public final class Channel {
    private static final ThreadLocal<@Nullable Channel> CALLING = new ThreadLocal<>();
    private static final ThreadLocal<@Nullable Watch> WATCH = new ThreadLocal<>();

    private record Watch(BooleanSupplier mayLeave, Consumer<RawReply> heard) {}

    private final Account account;
    private final Ledger ledger;
    private final Pacer pacer;
    private final AccountCredentials credentials;
    private final CircuitBreaker breaker;
    private final DailyQuota quota;

    private final RouteGroup group;
    private final AddressLimit address;
    private @Nullable Lock lock;
    private int users;
    private final AtomicInteger readsWaiting = new AtomicInteger();
    private volatile Duration clockAhead = Duration.ZERO;

    Channel(Account account, RouteGroup group, AddressLimit address, Ledger ledger, Clock clock) {
        this.account = account;
        this.ledger = ledger;
        this.credentials = new AccountCredentials(account, ledger.connections(), clock);
        this.pacer = new Pacer(account.limits().requestsPerSecond(), System::nanoTime);
        this.breaker = new CircuitBreaker(clock);
        this.quota = new DailyQuota(account, ledger.conditions(), breaker, clock);
        this.group = group;
        this.address = address;
    }

    public Account account() {
        return account;
    }

    public RouteGroup group() {
        return group;
    }

    public boolean isReadWaiting() {
        return readsWaiting.get() > 0;
    }

    public AddressLimit address() {
        return address;
    }

    /** The next request on this thread is this account's. */
    void aboutToCall() {
        if (group.isShared()) {
            CALLING.set(this);
        }
    }

    static Channel ofThisThread() {
        Channel channel = requireNonNull(CALLING.get(), "the step authorise must come first");
        CALLING.remove();
        return channel;
    }

    /** One process at a time works on an account, which is what makes its limits hold across processes and nodes. */
    public synchronized Optional<Lock> enter() {
        if (lock == null) {
            lock = ledger.tryLock("account:" + account.name()).orElse(null);
        }
        users += lock == null ? 0 : 1;
        return Optional.ofNullable(lock);
    }

    public synchronized void leave() {
        if (--users == 0 && lock != null) {
            Lock held = lock;
            lock = null;
            held.close();
        }
    }

    public AccountCredentials credentials() {
        return credentials;
    }

    DailyQuota quota() {
        return quota;
    }

    public Pacer pacer() {
        return pacer;
    }

    Duration clockAhead() {
        return clockAhead;
    }

    void clockIsAhead(Duration ahead) {
        clockAhead = ahead;
    }

    public CircuitBreaker breaker() {
        return breaker;
    }

    /** Runs a route on this thread, with a check that is made at the last moment before its request leaves. */
    public void guarded(BooleanSupplier mayLeave, Consumer<RawReply> heard, Runnable route) {
        WATCH.set(new Watch(mayLeave, heard));
        try {
            route.run();
        } finally {
            WATCH.remove();
        }
    }

    /** Pacing comes after connecting, or the requests that waited for a connection would arrive in a bunch. */
    boolean awaitTurn() {
        Watch watch = WATCH.get();
        int read = watch == null ? 1 : 0;
        readsWaiting.addAndGet(read);
        try {
            pacer.awaitTurn();
            if (address.isSet()) {
                address.pacer().awaitTurn();
            }
        } finally {
            readsWaiting.addAndGet(-read);
        }
        return quota.admit(watch == null ? () -> true : watch.mayLeave);
    }

    static void hear(RawReply reply) {
        Watch watch = WATCH.get();
        if (watch != null) {
            watch.heard.accept(reply);
        }
    }
}
