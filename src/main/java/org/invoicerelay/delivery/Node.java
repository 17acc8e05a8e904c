package org.invoicerelay.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** This process, as other nodes and people know it. */
public final class Node {
    public static final String NAME =
            host() + ", process " + ProcessHandle.current().pid();

    private Node() {}

    /** Without asking a name server, which can take seconds. */
    private static String host() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0);
        } catch (IOException notLinux) {
            return System.getenv().getOrDefault("HOSTNAME", System.getenv().getOrDefault("COMPUTERNAME", "localhost"));
        }
    }
}
