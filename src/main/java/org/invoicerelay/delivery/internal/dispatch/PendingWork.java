package org.invoicerelay.delivery.internal.dispatch;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.ledger.Statistics;
import org.invoicerelay.support.Moments;
import org.jspecify.annotations.Nullable;

/** What the ledger says there is to do, read a few times a second for all accounts rather than by each. */
public final class PendingWork {
    private static final long FRESH_NANOS = 100_000_000;

    private final Ledger ledger;
    private final Set<String> accounts;
    private final Clock clock;
    private Instant lastRead;
    private final AtomicInteger owned = new AtomicInteger();
    private @Nullable Snapshot snapshot;
    private volatile Remit remit = Remit.ofBatches(List.of());

    record Snapshot(Statistics.Work work, Map<String, Conditions.AccountCondition> conditions, long readAt) {

        boolean hasWork(String account) {
            return work.sending().contains(account) || work.settling().contains(account);
        }

        Conditions.AccountCondition condition(String account) {
            return conditions.getOrDefault(account, Conditions.AccountCondition.UNKNOWN);
        }
    }

    public PendingWork(Ledger ledger, Set<String> accounts, Clock clock) {
        this.accounts = accounts;
        this.clock = clock;
        this.lastRead = clock.instant();
        this.ledger = ledger;
    }

    synchronized Snapshot current() {
        if (snapshot == null || System.nanoTime() - snapshot.readAt > FRESH_NANOS) {
            Instant now = clock.instant();
            if (Moments.isInFuture(lastRead, now)) {
                ledger.schedule().repair();
                ledger.doubts().lookAgain(accounts);
            }
            lastRead = now;
            long readAt = System.nanoTime();
            Statistics.Work work = ledger.statistics().work(remit);
            snapshot = new Snapshot(
                    work,
                    work.sending().isEmpty() && work.settling().isEmpty() && owned.get() == 0
                            ? Map.of()
                            : ledger.conditions().accounts(),
                    readAt);
        }
        return snapshot;
    }

    Remit remit() {
        return remit;
    }

    public void limitTo(Remit next) {
        remit = next;
        forget();
    }

    synchronized void forget() {
        snapshot = null;
    }

    /** How many accounts this process is working on. */
    AtomicInteger owned() {
        return owned;
    }
}
