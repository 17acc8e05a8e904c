package org.invoicerelay.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.Rig;
import org.springframework.util.FileSystemUtils;

/** A home with a SQLite ledger as a kill would leave it at one moment. */
record Crash(Rig rig, Path copy, Backup ledger) {
    private static final List<String> FILES = List.of(".ledger-mark", "outbox");

    /** The files are copied before the ledger, which is never behind them. */
    static Crash at(Rig rig) throws IOException {
        Path copy = Files.createTempDirectory(rig.home, "crash");
        copyFiles(rig.home, copy);
        return new Crash(rig, copy, Backup.of(rig));
    }

    /** Call once the process has ended. */
    void happen() throws IOException {
        ledger.restore();
        copyFiles(copy, rig.home);
    }

    private static void copyFiles(Path from, Path to) throws IOException {
        for (String name : FILES) {
            FileSystemUtils.deleteRecursively(to.resolve(name));
            if (Files.exists(from.resolve(name))) {
                FileSystemUtils.copyRecursively(from.resolve(name), to.resolve(name));
            }
        }
    }
}
