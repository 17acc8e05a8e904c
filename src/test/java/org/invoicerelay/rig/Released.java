package org.invoicerelay.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * What a release left behind: its routes and mappings, two batch files, and the home folder that its jar wrote from them.
 * That home has a delivered, a doubtful, an invalid and a queued document.
 */
public final class Released {
    private Released() {}

    /** Unpacks one folder of the release into another; an empty name for all of it. */
    public static void unpack(String folder, Path into) {
        try (ZipInputStream zip = new ZipInputStream(Released.class.getResourceAsStream("/released/98af2bf.zip"))) {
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
}
