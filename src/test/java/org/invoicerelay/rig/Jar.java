package org.invoicerelay.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The built jar, run as a process of its own. */
public record Jar(Path file, Path folder, List<String> javaOptions) {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public static Jar in(Path folder, String... javaOptions) {
        return new Jar(Path.of("target/invoice-relay.jar").toAbsolutePath(), folder, List.of(javaOptions));
    }

    /** Its output is added to out.log and err.log in the folder. */
    public Process start(String... arguments) throws IOException {
        return start(List.of(), arguments);
    }

    /** A build that runs in the background ignores SIGINT, and its children would too. */
    public Process startInForeground(String... arguments) throws IOException {
        return start(List.of("perl", "-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV"), arguments);
    }

    private Process start(List<String> launcher, String... arguments) throws IOException {
        return new ProcessBuilder(Stream.of(
                                launcher,
                                List.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                                javaOptions,
                                List.of("-jar", file.toString()),
                                List.of(arguments))
                        .flatMap(List::stream)
                        .toList())
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("out.log").toFile()))
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("err.log").toFile()))
                .start();
    }

    public Run run(String... arguments) throws IOException, InterruptedException {
        Files.deleteIfExists(folder.resolve("out.log"));
        Files.deleteIfExists(folder.resolve("err.log"));
        Process process = start(arguments);
        if (!process.waitFor(10, TimeUnit.MINUTES)) {
            process.destroyForcibly();
        }
        return new Run(
                process.waitFor(),
                Files.readString(folder.resolve("out.log")),
                Files.readString(folder.resolve("err.log")));
    }
}
