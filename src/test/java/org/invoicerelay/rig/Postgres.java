package org.invoicerelay.rig;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.util.FileSystemUtils;

/** One real PostgreSQL for all tests, with a database for each. */
public final class Postgres {
    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static EmbeddedPostgres server;
    private static String unusedLedger;

    private Postgres() {}

    /** The JDBC URL of a new, empty database. */
    public static String newDatabase() {
        return copyOf("template0");
    }

    /** The same with an unused ledger in it, which is migrated once and then copied. */
    public static String newLedger() {
        return copyOf(unusedLedger());
    }

    private static String copyOf(String template) {
        String name = "test" + DATABASES.incrementAndGet();
        copy(template, name);
        return "jdbc:postgresql://127.0.0.1:" + server().getPort() + "/" + name + "?user=postgres";
    }

    private static synchronized String unusedLedger() {
        if (unusedLedger == null) {
            String url = newDatabase();
            try {
                FileSystemUtils.deleteRecursively(UnusedLedger.migrate("{ledger: {url: '" + url + "'}}"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            unusedLedger = nameIn(url);
        }
        return unusedLedger;
    }

    private static synchronized EmbeddedPostgres server() {
        try {
            server = server == null
                    ? EmbeddedPostgres.builder()
                            .setLocaleConfig("locale", "C")
                            .setLocaleConfig("encoding", "UTF8")
                            // It would start a process for each of the many databases, every minute.
                            .setServerConfig("autovacuum", "off")
                            .start()
                    : server;
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String nameIn(String url) {
        return url.replaceAll(".*/|\\?.*", "");
    }

    /** Replaces one database with a copy of another. */
    static void copy(String from, String to) {
        new Jdbc(server().getJdbcUrl("postgres", "postgres"))
                .execute(
                        "DROP DATABASE IF EXISTS " + to + " WITH (FORCE)",
                        "CREATE DATABASE " + to + " TEMPLATE " + from);
    }
}
