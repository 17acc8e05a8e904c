package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.support.Digests;

/** Named locks as one-byte ranges of a file. The operating system frees them when a process dies. */
final class FileLocks {
    /** One channel a file for the life of the process: closing any channel to it would free every lock on it. */
    private static final Map<Path, FileLocks> OPEN = new ConcurrentHashMap<>();

    private final FileChannel channel;

    private FileLocks(Path file) {
        try {
            this.channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new LedgerException(e);
        }
    }

    static FileLocks beside(Path ledger) {
        try {
            Path folder = Files.createDirectories(
                            requireNonNull(ledger.toAbsolutePath().getParent()))
                    .toRealPath();
            Path real = Files.exists(ledger) ? ledger.toRealPath() : folder.resolve(ledger.getFileName());
            return OPEN.computeIfAbsent(real.resolveSibling(real.getFileName() + "-locks"), FileLocks::new);
        } catch (IOException e) {
            throw new LedgerException(e);
        }
    }

    Optional<Lock> tryLock(String name) {
        try {
            return Optional.ofNullable(channel.tryLock(Digests.asNumber(name) >>> 2, 1, false))
                    .map(Held::new);
        } catch (OverlappingFileLockException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new LedgerException(e);
        }
    }

    private static final class Held extends Database.HeldLock {
        private final FileLock lock;

        Held(FileLock lock) {
            this.lock = lock;
        }

        @Override
        void verify(Sql sql) {
            if (!lock.isValid()) {
                throw new LedgerException("a lock was lost");
            }
        }

        @Override
        public void close() {
            try {
                lock.release();
            } catch (IOException e) {
                throw new LedgerException(e);
            }
        }
    }
}
