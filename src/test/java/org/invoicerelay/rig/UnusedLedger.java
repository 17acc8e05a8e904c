package org.invoicerelay.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.UUID;
import org.invoicerelay.app.Relay;
import org.invoicerelay.settings.Home;
import org.springframework.util.FileSystemUtils;

/** Migrating a new ledger takes longer than most tests do, so that is done once and the result is copied. */
public final class UnusedLedger {
    private static byte[] sqlite;

    private UnusedLedger() {}

    /** Each copy gets an id of its own, as a new ledger would. */
    public static void copyTo(Path home) {
        Path file = home.resolve("ledger.db");
        try {
            Files.write(file, sqlite());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        new Jdbc("jdbc:sqlite:" + file).execute("UPDATE ledger SET id = '" + UUID.randomUUID() + "'");
    }

    private static synchronized byte[] sqlite() throws IOException {
        if (sqlite == null) {
            Path home = migrate("{}");
            sqlite = Files.readAllBytes(home.resolve("ledger.db"));
            FileSystemUtils.deleteRecursively(home);
        }
        return sqlite;
    }

    /** Gives the temporary home folder that it used. */
    static Path migrate(String settings) throws IOException {
        Path home = Files.createTempDirectory("unused-ledger");
        Files.writeString(home.resolve("relay.yaml"), "relay: " + settings);
        try (Relay relay = new Relay(new Home(home), Clock.systemUTC())) {
            relay.ledger();
        }
        return home;
    }
}
