package org.invoicerelay.delivery.internal.dispatch;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.ledger.CallGroups;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.SharedCall;
import org.invoicerelay.provider.internal.file.CallPart;

/** Which of an account's documents may go in one call. */
final class CallSharing {
    private final Account account;
    private final int most;
    /** Those of a call that was refused as a whole. Each goes alone once, to find the one that was meant. */
    private final Set<Long> alone = ConcurrentHashMap.newKeySet();

    private boolean on;

    CallSharing(Account account) {
        this.account = account;
        this.most = account.mapping()
                .file()
                .sharedCalls()
                .mapToInt(CallPart.Several::most)
                .max()
                .orElse(1);
    }

    /** For the claims that follow. */
    void allow(boolean allowed) {
        on = allowed && most > 1;
    }

    int mostPerCall() {
        return on ? most : 1;
    }

    int mostWith(Entry entry) {
        // A repeat is harmless only under the key that it first had.
        boolean repeat = entry.progress().unsure() && entry.calls().pinned() != null;
        return !on || repeat || alone.contains(entry.id())
                ? 1
                : IdempotencyPolicy.stepOf(account, entry)
                        .flatMap(step -> SharedCall.of(account, step))
                        .map(SharedCall::most)
                        .orElse(1);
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
