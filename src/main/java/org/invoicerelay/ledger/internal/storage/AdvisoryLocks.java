package org.invoicerelay.ledger.internal.storage;

import java.security.SecureRandom;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.support.Digests;
import org.jspecify.annotations.Nullable;

/**
 * Named locks as PostgreSQL advisory locks, all on one session. The session also locks a random key of its own: a
 * transaction that can take that key knows that the session, and every lock with it, is gone. PostgreSQL ends it
 * when its heartbeats stop, which a frozen process cannot hide as it can behind TCP keep-alives.
 */
final class AdvisoryLocks {
    private final String url;
    private final Properties login;
    private final Duration silence;
    private final String schema;
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "ledger-heartbeat");
        thread.setDaemon(true);
        return thread;
    });
    private final Future<?> beating;
    /** A session may take its own lock twice, so exclusion between this process's threads is kept here. */
    private final Set<String> held = new HashSet<>();

    private @Nullable Sql session;
    private long sessionKey;

    AdvisoryLocks(String url, Properties login, Duration silence, String schema) {
        this.schema = schema;
        this.url = url;
        this.login = login;
        this.silence = silence;
        long every = Math.max(1, silence.toMillis() / 6);
        this.beating = heart.scheduleWithFixedDelay(this::beat, every, every, TimeUnit.MILLISECONDS);
    }

    private synchronized void beat() {
        try {
            if (session != null) {
                session.number("SELECT 1");
            }
        } catch (LedgerException e) {
            endSession();
        }
    }

    synchronized Optional<Lock> tryLock(String name) {
        if (held.contains(name)) {
            return Optional.empty();
        }
        boolean reused = session != null;
        try {
            if (!ask(session(), "pg_try_advisory_lock", keyOf(name))) {
                return Optional.empty();
            }
        } catch (LedgerException e) {
            endSession();
            if (reused) {
                return tryLock(name);
            }
            throw e;
        }
        held.add(name);
        return Optional.of(new Held(name, sessionKey));
    }

    private Sql session() {
        if (session == null) {
            try {
                session = new Sql(DriverManager.getConnection(url, login));
            } catch (SQLException e) {
                throw new LedgerException(e);
            }
            // Before PostgreSQL 14 there is no such time-out, and only a machine that has gone is noticed.
            session.each(
                    "SELECT set_config(name, CASE name WHEN 'idle_session_timeout' THEN ? WHEN 'tcp_keepalives_count' THEN '3' ELSE '10' END, false) FROM pg_settings WHERE name = 'idle_session_timeout' OR name LIKE 'tcp_keepalives%'",
                    row -> {}, Long.toString(silence.toMillis()));
            sessionKey = new SecureRandom().nextLong();
            ask(session, "pg_try_advisory_lock", sessionKey);
        }
        return session;
    }

    private synchronized void release(String name, long ofSession) {
        held.remove(name);
        try {
            if (session != null && ofSession == sessionKey) {
                ask(session, "pg_advisory_unlock", keyOf(name));
            }
        } catch (LedgerException e) {
            endSession();
        }
    }

    /** Waits for a lock that ends with the transaction. */
    void lockInTransaction(Sql sql, String name) {
        ask(sql, "pg_advisory_xact_lock", keyOf(name));
    }

    /** Advisory locks belong to the whole database, which may hold several ledgers. */
    private long keyOf(String name) {
        return Digests.asNumber(schema + "/" + name);
    }

    /** The key goes as two numbers. Releases before ledger format 7 gave one, which is how their locks are recognised. */
    private static boolean ask(Sql sql, String function, long key) {
        return sql.value(
                        Field.any(""),
                        "SELECT " + function + "(CAST(? AS INTEGER), CAST(? AS INTEGER))",
                        key >> 32,
                        (long) (int) key)
                .equals(Optional.of(true));
    }

    /** Such a process does not see our locks, nor we its. One that starts later refuses the newer ledger by itself. */
    static boolean areHeldByOlderRelease(Sql sql) {
        return sql.exists("""
        pg_locks l JOIN pg_stat_activity a ON a.pid = l.pid WHERE l.locktype = 'advisory' AND l.granted AND l.objsubid = 1
        AND a.datname = current_database() AND a.application_name = 'invoice-relay' AND l.pid <> pg_backend_pid()""");
    }

    synchronized void close() {
        beating.cancel(false);
        heart.shutdown();
        endSession();
    }

    private void endSession() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    private final class Held extends Database.HeldLock {
        private final String name;
        private final long ofSession;

        Held(String name, long ofSession) {
            this.name = name;
            this.ofSession = ofSession;
        }

        @Override
        void verify(Sql sql) {
            if (ask(sql, "pg_try_advisory_xact_lock_shared", ofSession)) {
                throw new LedgerException("the database session that held the lock on " + name + " has ended");
            }
        }

        @Override
        public void close() {
            release(name, ofSession);
        }
    }
}
