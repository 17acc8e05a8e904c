package org.invoicerelay.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** What each release left behind: its routes and mappings, some batch files, and the home folder that its jar wrote. */
public enum Released {
    /** Its home has a delivered, a doubtful, an invalid and a queued document. */
    AT_98AF2BF("98af2bf", 1),
    /** Its archive also has the script that wrote the home, and under {@code provider/} what the sandbox then held. */
    AT_D5D4ACD("d5d4acd", 4);

    public final int ledgerFormat;
    private final String archive;

    Released(String commit, int ledgerFormat) {
        this.archive = "/released/" + commit + ".zip";
        this.ledgerFormat = ledgerFormat;
    }

    /** Unpacks one folder of the release into another; an empty name for all of it. */
    public void unpack(String folder, Path into) {
        try (ZipInputStream zip = new ZipInputStream(Released.class.getResourceAsStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory() && entry.getName().startsWith(folder)) {
                    Path file = into.resolve(entry.getName().substring(folder.length()));
                    Files.createDirectories(file.getParent());
                    Files.copy(zip, file, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Takes a ledger back to format 6, so that the next command runs the later migrations on what it holds. */
    public static void backToFormat6(Rig rig) {
        rig.ledger()
                .execute(
                        "ALTER TABLE document DROP COLUMN reason",
                        "ALTER TABLE document DROP COLUMN replaced_in",
                        "ALTER TABLE account DROP COLUMN held_by_recovery",
                        "ALTER TABLE account DROP COLUMN look_first",
                        "ALTER TABLE ledger DROP COLUMN unknown_since",
                        "ALTER TABLE ledger DROP COLUMN recovered_at",
                        "ALTER TABLE listener DROP COLUMN problem",
                        "DROP TABLE secret",
                        "DROP TABLE setup",
                        "ALTER TABLE account DROP COLUMN quota_day",
                        "ALTER TABLE account DROP COLUMN quota_used",
                        "ALTER TABLE account DROP COLUMN changes_seen_at",
                        "DELETE FROM flyway_schema_history WHERE CAST(version AS INTEGER) > 6");
    }
}
