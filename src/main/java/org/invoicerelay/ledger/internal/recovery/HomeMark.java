package org.invoicerelay.ledger.internal.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.internal.storage.LedgerTable.Position;
import org.invoicerelay.settings.Home;
import org.jspecify.annotations.Nullable;

/** The home folder's note of which ledger it works with, and how far that had come. */
public final class HomeMark {
    /** Not ledger.something, which would be copied and deleted along with the ledger. */
    private static final String FILE = ".ledger-mark";

    private static final Pattern FORM = Pattern.compile("(\\S+) (\\d{19})\n");

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

    private final Path file;

    public HomeMark(Home home) {
        this.file = home.root().resolve(FILE);
    }

    public Optional<Position> read() {
        return Files.exists(file) ? update(seen -> null) : Optional.empty();
    }

    /** Whether it was written or replaced after a moment. A copy keeps a file's time of modification, but not this one. */
    public boolean wasTouchedAfter(Instant moment) {
        try {
            return ((FileTime) Files.getAttribute(file, "unix:ctime")).toMillis() > moment.toEpochMilli();
        } catch (IOException | UnsupportedOperationException e) {
            return true;
        }
    }

    /** Processes get here in any order, so it only ever moves forward. */
    public void advanceTo(Position reached) {
        update(seen ->
                (seen == null || (seen.ledger().equals(reached.ledger()) && seen.progress() < reached.progress()))
                        ? reached
                        : null);
    }

    public void set(Position position) {
        update(seen -> position);
    }

    /** Gives what it held before. It is overwritten in place and not synced, since that would double the cost of a commit. */
    private Optional<Position> update(Function<@Nullable Position, @Nullable Position> next) {
        // The operating system's lock keeps out other processes, but not other threads.
        synchronized (HomeMark.class) {
            try (RandomAccessFile mark = new RandomAccessFile(file.toFile(), "rw")) {
                // A frozen node may hold the lock of a shared home for ever. The mark may lag, so it is then only read.
                boolean locked = lock(mark.getChannel());
                byte[] bytes = new byte[128];
                Matcher form = FORM.matcher(new String(bytes, 0, Math.max(0, mark.read(bytes)), UTF_8));
                Position seen = form.lookingAt() ? new Position(form.group(1), Long.parseLong(form.group(2))) : null;
                Position written = next.apply(seen);
                if (written != null && locked) {
                    String progress = Long.toString(written.progress());
                    mark.seek(0);
                    mark.write((written.ledger() + " " + "0".repeat(19 - progress.length()) + progress + "\n")
                            .getBytes(UTF_8));
                }
                return Optional.ofNullable(seen);
            } catch (IOException e) {
                throw new LedgerException(e);
            }
        }
    }

    private static boolean lock(FileChannel channel) throws IOException {
        long start = System.nanoTime();
        while (channel.tryLock() == null) {
            if (System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
                return false;
            }
            LockSupport.parkNanos(100_000);
        }
        return true;
    }
}
