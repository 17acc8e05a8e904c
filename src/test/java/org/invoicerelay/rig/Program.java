package org.invoicerelay.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.util.stream.Stream;

/** A real server program on loopback, for as long as a test needs it. */
public record Program(Process process, int port) implements AutoCloseable {
    /** @param configuration with PORT for the port; its file is the command's last argument */
    public static Program start(String configuration, String... command) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        File file = File.createTempFile("program", ".conf");
        file.deleteOnExit();
        Files.writeString(file.toPath(), configuration.replace("PORT", "" + port));
        Process process = new ProcessBuilder(Stream.concat(Stream.of(command), Stream.of(file.toString()))
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Rig.eventually(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
        return new Program(process, port);
    }

    /** Such as STOP, which freezes a process, or CONT. */
    public static void signal(Process process, String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
