package org.invoicerelay.app;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A request to stop, such as SIGTERM. A command that has work to finish first says so by watching it. */
public final class StopSignal {
    private final CountDownLatch requested = new CountDownLatch(1);
    private volatile boolean watched;
    private volatile boolean byPerson;

    public void request() {
        requested.countDown();
    }

    /** Ctrl-C: unlike a shutdown, it says that the work itself may be wrong. */
    public void interrupt() {
        byPerson = true;
        request();
    }

    public boolean isByPerson() {
        return byPerson;
    }

    public void watch() {
        watched = true;
    }

    public boolean isWatched() {
        return watched;
    }

    /** Waits, and says whether a stop has been requested. */
    public boolean await(Duration time) {
        try {
            return requested.await(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    public void await() {
        watch();
        boolean stop = false;
        while (!stop) {
            stop = await(Duration.ofHours(1));
        }
    }
}
