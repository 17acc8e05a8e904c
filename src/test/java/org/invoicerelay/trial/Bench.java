package org.invoicerelay.trial;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.invoicerelay.rig.Jar;

/** Runs one contestant once, as a process of its own, against a fresh server. */
record Bench(Path folder) {
    static final String RELAY = "Invoice Relay";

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
            String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .map(part -> Path.of(part).toAbsolutePath().toString())
                    .collect(joining(File.pathSeparator));
            // The peers have no class-data archive, so the product goes without its own.
            ProcessBuilder command = contestant.equals(RELAY)
                    ? relay(
                            home,
                            "-Xmx" + terms.heap + " -XX:SharedArchiveFile="
                                    + Path.of(System.getProperty("java.home"), "lib/server/classes.jsa"),
                            "send",
                            file.toString())
                    : new ProcessBuilder(
                            Jar.JAVA,
                            "-XX:+UseSerialGC",
                            "-Xmx" + terms.heap,
                            "-cp",
                            classPath,
                            Peer.class.getName(),
                            contestant,
                            file.toString(),
                            "" + server.port());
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
