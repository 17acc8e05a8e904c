package org.invoicerelay.rig;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;

/** One real PostgreSQL for all tests, with a database for each. */
public final class Postgres {
    private static EmbeddedPostgres server;
    private static int databases;

    private Postgres() {}

    /** The JDBC URL of a new, empty database. */
    public static synchronized String newDatabase() {
        try {
            server = server == null
                    ? EmbeddedPostgres.builder()
                            .setLocaleConfig("locale", "C")
                            .setLocaleConfig("encoding", "UTF8")
                            // It would start a process for each of the many databases, every minute.
                            .setServerConfig("autovacuum", "off")
                            .start()
                    : server;
            String name = "test" + ++databases;
            new Jdbc(server.getJdbcUrl("postgres", "postgres")).execute("CREATE DATABASE " + name);
            return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + name + "?user=postgres";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String nameIn(String url) {
        return url.replaceAll(".*/|\\?.*", "");
    }

    /** Replaces one database with a copy of another. */
    static void copy(String from, String to) {
        new Jdbc(server.getJdbcUrl("postgres", "postgres"))
                .execute(
                        "DROP DATABASE IF EXISTS " + to + " WITH (FORCE)",
                        "CREATE DATABASE " + to + " TEMPLATE " + from);
    }
}
