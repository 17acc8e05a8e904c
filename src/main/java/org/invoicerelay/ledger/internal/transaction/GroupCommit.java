package org.invoicerelay.ledger.internal.transaction;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.invoicerelay.support.Backstage;
import org.jspecify.annotations.Nullable;

/** Lets the writes that wait for one writer share its next transaction. The thread whose turn it is does them all. */
final class GroupCommit {
    private static final int LARGEST_GROUP = 64;

    private final Consumer<Consumer<Transaction>> inOneTransaction;
    private final Queue<Part<?>> waiting = new ConcurrentLinkedQueue<>();
    /** Fair, so that those whose writes are done get out before the next group begins. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private static final class Part<T> {
        final Function<Transaction, T> work;
        final CompletableFuture<T> committed = new CompletableFuture<>();

        @Nullable
        T result;

        boolean threw;

        Part(Function<Transaction, T> work) {
            this.work = work;
        }

        void run(Transaction transaction) {
            threw = true;
            result = work.apply(transaction);
            threw = false;
        }

        void succeed() {
            committed.complete(result);
        }
    }

    GroupCommit(Consumer<Consumer<Transaction>> inOneTransaction) {
        this.inOneTransaction = inOneTransaction;
    }

    /** Returns once it is on disk. The work may run on another thread, and again after a rollback. */
    <T> T write(Function<Transaction, T> work) {
        Part<T> own = new Part<>(work);
        waiting.add(own);
        turn.lock();
        try {
            while (!own.committed.isDone()) {
                List<Part<?>> group = new ArrayList<>();
                while (!waiting.isEmpty() && group.size() < LARGEST_GROUP) {
                    group.add(waiting.remove());
                }
                commit(group);
            }
        } finally {
            turn.unlock();
        }
        return Backstage.join(own.committed);
    }

    /** A part that throws fails alone. Any other failure may have come after the commit, so nothing is run again. */
    private void commit(List<Part<?>> group) {
        try {
            inOneTransaction.accept(transaction -> group.forEach(part -> part.run(transaction)));
            group.forEach(Part::succeed);
        } catch (RuntimeException | Error e) {
            List<Part<?>> others = group.stream().filter(part -> !part.threw).toList();
            boolean ofAll = others.size() == group.size();
            group.stream().filter(part -> ofAll || part.threw).forEach(part -> part.committed.completeExceptionally(e));
            if (!ofAll && !others.isEmpty()) {
                commit(others);
            }
        }
    }
}
