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

    AdvisoryLocks(String url, Properties login, Duration silence) {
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
            if (!ask(session(), "SELECT pg_try_advisory_lock(?)", Digests.asNumber(name))) {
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
            ask(session, "SELECT pg_try_advisory_lock(?)", sessionKey);
        }
        return session;
    }

    private synchronized void release(String name, long ofSession) {
        held.remove(name);
        try {
            if (session != null && ofSession == sessionKey) {
                ask(session, "SELECT pg_advisory_unlock(?)", Digests.asNumber(name));
            }
        } catch (LedgerException e) {
            endSession();
        }
    }

    private static boolean ask(Sql sql, String question, long key) {
        return sql.value(Field.any(""), question, key).equals(Optional.of(true));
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
            if (ask(sql, "SELECT pg_try_advisory_xact_lock_shared(?)", ofSession)) {
                throw new LedgerException("the database session that held the lock on " + name + " has ended");
            }
        }

        @Override
        public void close() {
            release(name, ofSession);
        }
    }
}
