package org.invoicerelay.ledger;

import java.nio.file.Path;
import java.time.Duration;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.settings.Section;
import org.jspecify.annotations.Nullable;

/**
 * The {@code relay.ledger} settings.
 *
 * @param retention how long requests and replies are kept; zero for ever
 * @param eraseAfter how long customers' details are kept; zero for ever
 * @param nodeTimeout how long a node may stay silent before PostgreSQL ends its sessions
 */
public record LedgerSettings(
        Secret url,
        Path defaultFile,
        @Nullable String username,
        Secret password,
        Duration retention,
        Duration eraseAfter,
        Duration nodeTimeout,
        Secret secretKey) {
    private static final String SQLITE = "jdbc:sqlite:";

    public LedgerSettings(
            Secret url,
            Path defaultFile,
            @Nullable String username,
            Secret password,
            Duration retention,
            Duration eraseAfter,
            Duration nodeTimeout) {
        this(url, defaultFile, username, password, retention, eraseAfter, nodeTimeout, Secret.NONE);
    }

    /** @param key what stored tokens are encrypted with, in place of the key file */
    public LedgerSettings withSecretKey(Secret key) {
        return new LedgerSettings(url, defaultFile, username, password, retention, eraseAfter, nodeTimeout, key);
    }

    public static LedgerSettings read(Section ledger, Home home) {
        Secret url = ledger.secret("url");
        if (url.isGiven()
                && !url.reveal().startsWith("jdbc:postgresql:")
                && !url.reveal().startsWith(SQLITE)) {
            throw ledger.refuse("url", "must start with jdbc:postgresql: or jdbc:sqlite:");
        }
        return new LedgerSettings(
                url,
                home.root().resolve("ledger.db"),
                ledger.text("username"),
                ledger.secret("password"),
                ledger.duration("retention", Duration.ZERO),
                ledger.duration("erase-after", Duration.ZERO),
                ledger.positiveDuration("node-timeout", Duration.ofSeconds(30)));
    }

    public boolean isPostgres() {
        return url.isGiven() && !url.reveal().startsWith(SQLITE);
    }

    public Path sqliteFile() {
        return url.isGiven() && !isPostgres()
                ? defaultFile.resolveSibling(url.reveal().substring(SQLITE.length()))
                : defaultFile;
    }
}
