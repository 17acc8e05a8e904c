package org.invoicerelay.ledger.internal.storage;

import java.io.File;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.support.Privacy;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteOpenMode;

/** A ledger in one file, in WAL mode with full sync. Any number of processes on this machine may share it. */
public final class SqliteDatabase extends Database {
    private static final String HISTORY_EXISTS =
            "SELECT count(*) FROM sqlite_master WHERE name = 'flyway_schema_history'";
    private static final int BUSY_TIMEOUT_MILLIS = 60_000;

    private final Path file;
    private final File movedMarker;
    private final SQLiteDataSource source;
    private final FileLocks locks;
    private final Queue<Sql> idleReaders = new ConcurrentLinkedQueue<>();
    private final ReentrantLock writing = new ReentrantLock(true);
    private @Nullable Sql writer;

    public SqliteDatabase(Path file) {
        this.file = file;
        this.movedMarker = movedMarkerOf(file).toFile();
        SQLiteConfig config = new SQLiteConfig();
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        config.setGetGeneratedKeys(false);
        // A connection serves one thread at a time, and the driver locks it besides.
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        config.setJournalSizeLimit(64 << 20);
        this.source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        this.locks = FileLocks.beside(file);
        boolean due = Migrations.areDue(this, HISTORY_EXISTS);
        // Once the file exists, and before anything is in a new one. SQLite gives its other files the rights of the
        // first.
        Stream.of("", "-wal", "-shm").forEach(suffix -> Privacy.keepToOwner(Path.of(file + suffix)));
        if (due) {
            migrate();
        }
    }

    /** Keeps a ledger that was moved from being used again, which would let two ledgers each send the same invoice. */
    public static Path movedMarkerOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".moved");
    }

    private void migrate() {
        Lock lock = awaitLock("migration");
        try (lock) {
            read(sql -> sql.values(Field.text(""), "PRAGMA journal_mode = WAL"));
            Migrations.run(source, "INTEGER PRIMARY KEY", "INTEGER PRIMARY KEY AUTOINCREMENT");
        }
    }

    @Override
    public <T> T read(Function<Sql, T> work) {
        Sql idle = idleReaders.poll();
        Sql sql = idle == null ? connect() : idle;
        try {
            return work.apply(sql);
        } finally {
            idleReaders.add(sql);
        }
    }

    @Override
    public <T> T write(Function<Sql, T> work) {
        writing.lock();
        boolean committed = false;
        try {
            Sql sql = writer();
            sql.update("BEGIN IMMEDIATE");
            if (movedMarker.exists()) {
                throw new LedgerException("it has been moved to PostgreSQL");
            }
            T result = work.apply(sql);
            sql.update("COMMIT");
            committed = true;
            return result;
        } finally {
            if (!committed) {
                // Closing rolls back, whatever state a full disk has left the transaction in.
                closeWriter();
            }
            writing.unlock();
        }
    }

    private Sql writer() {
        if (writer == null) {
            writer = connect();
            writer.update("PRAGMA cache_size = -32000");
            // Fewer, larger checkpoints copy a hot page once instead of many times.
            writer.number("PRAGMA wal_autocheckpoint = 8000");
            // In auto-commit mode the driver tries to commit after every statement; transactions here are explicit.
            ((SQLiteConnection) writer.connection()).getConnectionConfig().setAutoCommit(false);
        }
        return writer;
    }

    private Sql connect() {
        try {
            return new Sql(source.getConnection());
        } catch (SQLException e) {
            throw new LedgerException(e);
        }
    }

    private void closeWriter() {
        if (writer != null) {
            writer.close();
            writer = null;
        }
    }

    @Override
    public Optional<Lock> tryLock(String name) {
        return locks.tryLock(name);
    }

    @Override
    void skipBatchIds(Sql sql, long upTo) {
        if (sql.update("UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = 'batch'", upTo) == 0) {
            sql.update("INSERT INTO sqlite_sequence VALUES ('batch', ?)", upTo);
        }
    }

    @Override
    public void compact() {
        writing.lock();
        try (Sql sql = connect()) {
            sql.update("VACUUM");
            if (sql.number("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
                throw new LedgerException("it is in use, and its log may still hold what was erased; run this again");
            }
        } finally {
            writing.unlock();
        }
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public String describe() {
        return "SQLite, " + file;
    }

    @Override
    public void close() {
        for (Sql reader = idleReaders.poll(); reader != null; reader = idleReaders.poll()) {
            reader.close();
        }
        writing.lock();
        try {
            closeWriter();
        } finally {
            writing.unlock();
        }
    }
}
