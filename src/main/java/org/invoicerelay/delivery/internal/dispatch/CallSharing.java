package org.invoicerelay.delivery.internal.dispatch;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.invoicerelay.ledger.CallGroups;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.SharedCall;
import org.invoicerelay.provider.internal.file.CallPart;

/** Which of an account's documents may go in one call. */
final class CallSharing {
    private final Account account;
    private final AtomicInteger most;
    /** Those of a call that was refused as a whole. Each goes alone once, to find the one that was meant. */
    private final Set<Long> alone = ConcurrentHashMap.newKeySet();

    private boolean on;

    CallSharing(Account account) {
        this.account = account;
        this.most = new AtomicInteger(account.mapping()
                .file()
                .sharedCalls()
                .mapToInt(CallPart.Several::most)
                .max()
                .orElse(1));
    }

    /** For the claims that follow. */
    void allow(boolean allowed) {
        on = allowed && most.get() > 1;
    }

    int mostPerCall() {
        return on ? most.get() : 1;
    }

    int mostWith(Entry entry) {
        // A repeat is harmless only under the key that it first had.
        boolean repeat = entry.progress().unsure() && entry.calls().pinned() != null;
        return !on || repeat || alone.contains(entry.id())
                ? 1
                : IdempotencyPolicy.stepOf(account, entry)
                        .flatMap(step -> SharedCall.of(account, step))
                        .map(shared -> Math.min(shared.most(), most.get()))
                        .orElse(1);
    }

    /** For the rest of this run, after the reply to a call of this many documents was too large. */
    void halve(int documents) {
        most.accumulateAndGet(Math.max(1, documents / 2), Math::min);
    }

    void sendAlone(Entry entry) {
        alone.add(entry.id());
    }

    /** The claims, as the calls that they go in. */
    List<List<DeliveryAttempt>> inCalls(List<DeliveryAttempt> attempts) {
        CallGroups<DeliveryAttempt> calls = new CallGroups<>(Integer.MAX_VALUE);
        for (DeliveryAttempt attempt : attempts) {
            Entry entry = attempt.claim().entry();
            int size = mostWith(entry);
            calls.add(entry, size > 1 && attempt.canBeMapped() ? size : 1, attempt);
            alone.remove(entry.id());
        }
        return calls.all();
    }
}
