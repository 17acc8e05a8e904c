package org.invoicerelay.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A copy of a rig's ledger, made and put back while nothing runs. */
public record Backup(Rig rig, String name) {
    private static final AtomicInteger COUNT = new AtomicInteger();

    public static Backup of(Rig rig) {
        Backup backup = new Backup(rig, "backup" + COUNT.incrementAndGet());
        if (rig.isOnPostgres()) {
            Postgres.copy(Postgres.nameIn(rig.ledger().url()), backup.name);
        } else {
            rig.ledger().execute("VACUUM INTO '" + rig.home.resolve(backup.name) + "'");
        }
        return backup;
    }

    public void restore() throws IOException {
        if (rig.isOnPostgres()) {
            Postgres.copy(name, Postgres.nameIn(rig.ledger().url()));
        } else {
            lose(rig);
            Files.copy(rig.home.resolve(name), rig.home.resolve("ledger.db"));
        }
    }

    public static void lose(Rig rig) throws IOException {
        if (rig.isOnPostgres()) {
            Postgres.copy("template0", Postgres.nameIn(rig.ledger().url()));
        }
        for (String file : List.of("ledger.db", "ledger.db-wal", "ledger.db-shm")) {
            Files.deleteIfExists(rig.home.resolve(file));
        }
    }
}
