package org.invoicerelay.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.slf4j.LoggerFactory;

public final class Privacy {
    private Privacy() {}

    /** Takes a file or folder away from everyone but its owner, and a group that was given the right to write to it. */
    public static void keepToOwner(Path path) {
        try {
            Set<PosixFilePermission> rights = Files.getPosixFilePermissions(path);
            String kept = rights.contains(PosixFilePermission.GROUP_WRITE) ? "(OWNER|GROUP).*" : "OWNER.*";
            if (rights.removeIf(right -> !right.name().matches(kept))) {
                Files.setPosixFilePermissions(path, rights);
            }
        } catch (IOException | UnsupportedOperationException absentOrNotOurs) {
            LoggerFactory.getLogger(Privacy.class).trace("{} keeps its rights", path, absentOrNotOurs);
        }
    }
}
