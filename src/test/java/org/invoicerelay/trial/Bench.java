package org.invoicerelay.trial;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.invoicerelay.rig.Jar;

/** Runs one contestant once, as a process of its own, against a fresh server. */
record Bench(Path folder) {
    static final String RELAY = "Invoice Relay";
    /** The jar that the variable EARLIER names. */
    static final String EARLIER = "EARLIER";
    /** After a contestant's name, lets Java use its optimising compiler as well as the quick one. */
    static final String BOTH_COMPILERS = "/C2";

    private static final Duration LONGEST_RUN = Duration.ofMinutes(10);
    private static final String LAUNCHER =
            Path.of("bin/invoice-relay").toAbsolutePath().toString();

    /** @param seconds from starting the process to its exit */
    record Result(double seconds, long peakMegabytes, double rate, int busiestSecond, long twice, long never) {}

    /**
     * The terms of a run.
     *
     * @param rate the account's requests a second; 0 for no limit
     */
    record Terms(int invoices, Duration latency, int dropEvery, int rate, String heap) {
        static Terms instant(int invoices, String heap) {
            return new Terms(invoices, Duration.ZERO, 0, 0, heap);
        }
    }

    /** Each invoice is worth 30. With scattered lines it has two, the second far from the first. */
    Path file(int from, int to, boolean scattered) throws IOException {
        Path file = folder.resolve(from + "-" + to + (scattered ? "-scattered" : "") + ".csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("provider,reference,description,quantity,unit_price\n");
            for (int i = from; i < to; i++) {
                out.write("byl," + CountingServer.reference(i) + ",Monthly service," + (scattered ? "2" : "3")
                        + ",10.00\n");
            }
            for (long i = 0; scattered && i < to - from; i++) {
                out.write("byl," + CountingServer.reference(from + (int) (i * 7919 % (to - from)))
                        + ",Storage,1,10.00\n");
            }
        }
        return file;
    }

    Path freshHome(String name) throws IOException {
        return Trials.emptied(folder.resolve(name));
    }

    Result run(String contestant, Terms terms, Path file, Path home) throws IOException, InterruptedException {
        try (CountingServer server = new CountingServer(terms.invoices, terms.latency, terms.dropEvery)) {
            configure(home, server.port(), terms.rate);
            if (Files.exists(home.resolve("ledger.db"))) {
                // Each run has a server of its own, on another port.
                Process rebind = relay(home, "-Xmx256m", "account", "rebind", "byl", "--same", "--force")
                        .directory(home.toFile())
                        .start();
                assertThat(rebind.waitFor()).as("account rebind").isZero();
            }
            ProcessBuilder command = command(contestant, terms, file, server.port());
            long start = System.nanoTime();
            Process process = command.directory(home.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(home.resolve("log").toFile())
                    .start();
            long peak = 0;
            while (!process.waitFor(50, TimeUnit.MILLISECONDS) && System.nanoTime() - start < LONGEST_RUN.toNanos()) {
                peak = Math.max(peak, peakMegabytes(process));
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            assertThat(process.destroyForcibly().waitFor())
                    .as("%s: %s", contestant, Files.readString(home.resolve("log")))
                    .isZero();
            return new Result(
                    seconds,
                    peak,
                    server.rateWhileDelivering(),
                    Trials.busiestSecond(server.arrivals()),
                    server.createdTwice(),
                    server.neverCreated());
        }
    }

    /** Every contestant gets the same options, and a class-data archive that its first run records. */
    private ProcessBuilder command(String contestant, Terms terms, Path file, int port)
            throws IOException, InterruptedException {
        String name = contestant.replace(BOTH_COMPILERS, "");
        Path archive = folder.resolve(name + ".jsa");
        List<String> command = new ArrayList<>(List.of(
                Jar.JAVA,
                "-XX:+UseSerialGC",
                "-Xlog:disable",
                "-Xmx" + terms.heap,
                "-XX:TieredStopAtLevel=" + (name.equals(contestant) ? 1 : 4),
                (Files.exists(archive) ? "-XX:SharedArchiveFile=" : "-XX:ArchiveClassesAtExit=") + archive));
        command.addAll(
                switch (name) {
                    case RELAY ->
                        List.of("-jar", unpacked("target/invoice-relay.jar", "this"), "send", file.toString());
                    case EARLIER ->
                        List.of("-jar", unpacked(System.getenv(EARLIER), "earlier"), "send", file.toString());
                    default ->
                        List.of("-cp", classPathOfPeers(), Peer.class.getName(), name, file.toString(), "" + port);
                });
        return new ProcessBuilder(command);
    }

    /** Java cannot archive classes from the jars inside a jar. */
    private String unpacked(String jar, String name) throws IOException, InterruptedException {
        Path into = folder.resolve(name);
        if (!Files.exists(into)) {
            Process extract = new ProcessBuilder(
                            Jar.JAVA, "-Djarmode=tools", "-jar", jar, "extract", "--destination", into.toString())
                    .inheritIO()
                    .start();
            assertThat(extract.waitFor()).as("unpacking %s", jar).isZero();
        }
        return into.resolve(Path.of(jar).getFileName()).toString();
    }

    private String classPathOfPeers() {
        Path classes = folder.resolve("peers.jar");
        if (!Files.exists(classes)) {
            ToolProvider.findFirst("jar")
                    .orElseThrow()
                    .run(
                            System.out,
                            System.err,
                            "cf",
                            classes.toString(),
                            "-C",
                            "target/classes",
                            ".",
                            "-C",
                            "target/test-classes",
                            "org/invoicerelay/trial");
        }
        return Stream.concat(
                        Stream.of(classes.toString()),
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(part -> part.endsWith(".jar")))
                .collect(joining(File.pathSeparator));
    }

    static void configure(Path home, int port, int rate) throws IOException {
        Files.writeString(home.resolve("relay.yaml"), """
                relay:
                  console: {port: 0}
                  providers:
                    byl: {base-url: "http://127.0.0.1:%d", api-key: benchmark-key, project-id: 1, max-in-flight: %d, requests-per-second: %d}
                """.formatted(port, Benchmark.IN_FLIGHT, rate));
    }

    static ProcessBuilder relay(Path home, String javaOptions, String... arguments) {
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(LAUNCHER), Stream.of(arguments)).toList())
                .directory(home.toFile());
        command.environment().merge("JAVA_OPTS", javaOptions, (given, own) -> given + " " + own);
        return command;
    }

    /** Resident memory at its highest, as Linux reports it; 0 elsewhere, and once the process has ended. */
    private static long peakMegabytes(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                    .sum();
        } catch (IOException e) {
            return 0;
        }
    }
}
