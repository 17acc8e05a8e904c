package org.invoicerelay.delivery.internal.dispatch;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.invoicerelay.ledger.LedgerException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs an account's dispatcher while it has work. So an idle account has no thread, and costs nothing. */
public final class DispatchScheduler implements Runnable {
    private static final Duration POLL = Duration.ofMillis(50);
    /** Only this many dispatchers start at a time. One that runs for long stops counting, so that it delays no other. */
    private static final int MOST_STARTING = 32;

    private static final long STARTING_NANOS = Duration.ofMillis(250).toNanos();

    private final PendingWork pendingWork;
    private final Map<String, Dispatcher> dispatchers;
    private final Executor threads;
    private final Map<String, Long> startedAt = new ConcurrentHashMap<>();
    private final Map<String, Long> endedAt = new ConcurrentHashMap<>();
    private final Set<String> waiting = new LinkedHashSet<>();
    private final Semaphore wakeUps = new Semaphore(0);
    private PendingWork.@Nullable Snapshot lastSeen;
    private volatile @Nullable RuntimeException failure;
    private volatile boolean stopping;

    public DispatchScheduler(PendingWork pendingWork, Map<String, Dispatcher> dispatchers, Executor threads) {
        this.pendingWork = pendingWork;
        this.dispatchers = dispatchers;
        this.threads = threads;
    }

    public @Nullable RuntimeException failure() {
        return failure;
    }

    /** For a dispatcher that has been told to stop. */
    public void awaitEndOf(String account) {
        while (startedAt.containsKey(account)) {
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    public void stop() {
        stopping = true;
        wakeUps.release();
    }

    /** Ends once it has been stopped, and every dispatcher has ended. */
    @Override
    public void run() {
        while (!stopping || !startedAt.isEmpty()) {
            try {
                if (!stopping) {
                    startThoseWithWork();
                }
                failure = null;
            } catch (RuntimeException e) {
                if (failure == null) {
                    LoggerFactory.getLogger(DispatchScheduler.class)
                            .error("Sending has stopped: {}", e.getMessage(), e instanceof LedgerException ? null : e);
                }
                failure = e;
            }
            try {
                if (wakeUps.tryAcquire(failure == null ? POLL.toMillis() : 500, TimeUnit.MILLISECONDS)) {
                    wakeUps.drainPermits();
                }
            } catch (InterruptedException e) {
                stopping = true;
            }
        }
    }

    /** First come, first served. */
    private void startThoseWithWork() {
        PendingWork.Snapshot seen = pendingWork.current();
        if (lastSeen == null || seen.readAt() != lastSeen.readAt()) {
            lastSeen = seen;
            Stream.concat(seen.work().sending().stream(), seen.work().settling().stream())
                    .filter(account -> dispatchers.containsKey(account)
                            && !startedAt.containsKey(account)
                            && seen.readAt() - endedAt.getOrDefault(account, seen.readAt() - 1) > 0)
                    .forEach(waiting::add);
        }
        long now = System.nanoTime();
        long room = MOST_STARTING
                - startedAt.values().stream()
                        .filter(at -> now - at < STARTING_NANOS)
                        .count();
        for (Iterator<String> next = waiting.iterator(); room > 0 && next.hasNext(); ) {
            String account = next.next();
            Dispatcher dispatcher = dispatchers.get(account);
            if (dispatcher == null) {
                next.remove();
            } else if (dispatcher.isWorthRunning(seen)) {
                next.remove();
                room--;
                start(account, dispatcher);
            } else if (!seen.hasWork(account)) {
                next.remove();
            }
        }
    }

    private void start(String account, Dispatcher dispatcher) {
        startedAt.put(account, System.nanoTime());
        threads.execute(() -> {
            try {
                dispatcher.run();
            } finally {
                endedAt.put(account, System.nanoTime());
                startedAt.remove(account);
                wakeUps.release();
            }
        });
    }
}
