package org.invoicerelay.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a SQL source must say differently to each database. */
enum Dialect {
    POSTGRESQL("SET lock_timeout = %d000", "concat(%s) COLLATE \"C\" = CAST(%s AS text)"),
    MARIADB(
            "SET SESSION lock_wait_timeout = %1$d, innodb_lock_wait_timeout = %1$d",
            "CAST(CONVERT(%s USING utf8mb4) AS BINARY) = CAST(%s AS BINARY)"),
    SQLSERVER(
            "SET LOCK_TIMEOUT %d000",
            "CAST(CAST(%s AS NVARCHAR(4000)) AS VARBINARY(8000)) = CAST(CAST(%s AS NVARCHAR(4000)) AS VARBINARY(8000))"),
    SQLITE("PRAGMA busy_timeout = %d000", "%s COLLATE BINARY = %s"),
    OTHER(null, "%s = %s");

    private static final long LONGEST_LOCK_WAIT_SECONDS = 15;
    private static final long SHORTEST_STATEMENT_LIMIT_SECONDS = 300;

    private final @Nullable String lockWait;
    private final String exactly;

    Dialect(@Nullable String lockWait, String exactly) {
        this.lockWait = lockWait;
        this.exactly = exactly;
    }

    static Dialect of(SourceSettings.Sql settings) {
        String url = settings.url().reveal().replaceFirst("^jdbc:mysql:", "jdbc:mariadb:");
        return Stream.of(values())
                .filter(one -> url.startsWith("jdbc:" + one.name().toLowerCase(Locale.ROOT) + ":"))
                .findFirst()
                .orElse(OTHER);
    }

    /** Run once on each connection. */
    @Nullable
    String limitingLockWaits(Duration timeout) {
        return lockWait == null ? null : String.format(Locale.ROOT, lockWait, lockWaitSeconds(timeout));
    }

    private static long lockWaitSeconds(Duration timeout) {
        return Math.max(1, Math.min(LONGEST_LOCK_WAIT_SECONDS, timeout.toSeconds() / 2));
    }

    /** It may count the time that a million rows take to read. SQLite's driver takes it for the wait on a lock. */
    int statementSeconds(Duration timeout) {
        return (int)
                (this == SQLITE
                        ? lockWaitSeconds(timeout)
                        : Math.max(SHORTEST_STATEMENT_LIMIT_SECONDS, timeout.toSeconds()));
    }

    boolean isLockTimeout(SQLException failure) {
        return switch (this) {
            case POSTGRESQL -> "55P03".equals(failure.getSQLState());
            case MARIADB -> failure.getErrorCode() == 1205;
            case SQLSERVER -> failure.getErrorCode() == 1222;
            case SQLITE -> failure.getErrorCode() == 5;
            case OTHER -> false;
        };
    }

    /** Equal letter for letter, whatever the column's collation makes of case and trailing spaces. */
    String exactly(String text, String other) {
        return String.format(Locale.ROOT, exactly, text, other);
    }

    /** For a statement that a person runs. MariaDB reads a backslash by its settings, so there such a text goes in hexadecimal. */
    String literal(String text) {
        if (this == MARIADB && text.contains("\\")) {
            return "_utf8mb4 X'" + HexFormat.of().formatHex(text.getBytes(UTF_8)) + "'";
        }
        return (this == SQLSERVER ? "N'" : "'") + text.replace("'", "''") + "'";
    }
}
