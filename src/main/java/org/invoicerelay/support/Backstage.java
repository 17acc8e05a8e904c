package org.invoicerelay.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Hands work to one other thread, a piece at a time, so that making the next piece overlaps with finishing the last.
 * A failure there is thrown here, at the next hand-over.
 */
public final class Backstage implements AutoCloseable {
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "backstage"));
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

    /** Waits for the piece before, so that at most two are in memory. */
    public void hand(Runnable piece) {
        await();
        last = CompletableFuture.runAsync(piece, thread);
    }

    public void await() {
        join(last);
    }

    /** A future's value, or the exception that ended it, without a wrapper. */
    public static <T extends @Nullable Object> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Nothing is still running once this returns. */
    @Override
    public void close() {
        last.exceptionally(reportedOrSuperseded -> null).join();
        thread.shutdown();
    }
}
