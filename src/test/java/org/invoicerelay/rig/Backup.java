package org.invoicerelay.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.util.FileSystemUtils;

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

    /** The ledger and the rest of the home folder, as a backup of the whole machine has them. */
    public record Whole(Backup ledger, Path files) {
        private static final List<String> NAMES =
                List.of(".ledger-mark", ".erased-up-to", "journal", "outbox", "dead-letter", "archive");

        public static Whole of(Rig rig) throws IOException {
            Path files = Files.createTempDirectory(rig.home, "whole");
            copy(rig.home, files);
            return new Whole(Backup.of(rig), files);
        }

        public void restore() throws IOException {
            ledger.restore();
            copy(files, ledger.rig.home);
        }

        private static void copy(Path from, Path to) throws IOException {
            for (String name : NAMES) {
                FileSystemUtils.deleteRecursively(to.resolve(name));
                if (Files.exists(from.resolve(name))) {
                    FileSystemUtils.copyRecursively(from.resolve(name), to.resolve(name));
                }
            }
        }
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
