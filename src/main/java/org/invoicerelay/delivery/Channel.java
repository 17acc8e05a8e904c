package org.invoicerelay.delivery;

import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.provider.Account;
import org.jspecify.annotations.Nullable;

/** Everything that one account's requests share in this process: its connections, its pace, its health and its lock. */
public final class Channel implements Closeable {
    private static final ThreadLocal<@Nullable Watch> WATCH = new ThreadLocal<>();

    private record Watch(BooleanSupplier mayLeave, Consumer<RawReply> heard) {}

    private final Account account;
    private final Ledger ledger;
    private final Pacer pacer;
    private final Keyring keyring;
    private final Health health;

    private final CloseableHttpClient client;
    private @Nullable Lock lock;
    private int users;
    private volatile Duration clockAhead = Duration.ZERO;

    Channel(Account account, Ledger ledger, Clock clock) {
        this.account = account;
        this.ledger = ledger;
        this.keyring = new Keyring(account);
        this.pacer = new Pacer(account.limits().requestsPerSecond(), System::nanoTime);
        this.health = new Health(clock);
        this.client = Wire.client(
                account.limits().maxInFlight(),
                account.limits().timeout(),
                account.network(),
                this::awaitTurn,
                Channel::hear);
    }

    public Account account() {
        return account;
    }

    public CloseableHttpClient client() {
        return client;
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

    Keyring keyring() {
        return keyring;
    }

    Pacer pacer() {
        return pacer;
    }

    Duration clockAhead() {
        return clockAhead;
    }

    void clockIsAhead(Duration ahead) {
        clockAhead = ahead;
    }

    Health health() {
        return health;
    }

    /** Runs a route on this thread, with a check that is made at the last moment before its request leaves. */
    void guarded(BooleanSupplier mayLeave, Consumer<RawReply> heard, Runnable route) {
        WATCH.set(new Watch(mayLeave, heard));
        try {
            route.run();
        } finally {
            WATCH.remove();
        }
    }

    /** Pacing comes after connecting, or the requests that waited for a connection would arrive in a bunch. */
    private boolean awaitTurn() {
        long until = System.nanoTime() + pacer.reserve();
        for (long left = until - System.nanoTime(); left > 0; left = until - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        for (long left = pacer.depart(); left > 0; left = pacer.depart()) {
            LockSupport.parkNanos(left);
        }
        Watch watch = WATCH.get();
        return watch == null || watch.mayLeave.getAsBoolean();
    }

    private static void hear(RawReply reply) {
        Watch watch = WATCH.get();
        if (watch != null) {
            watch.heard.accept(reply);
        }
    }

    @Override
    public void close() throws IOException {
        client.close();
    }
}
