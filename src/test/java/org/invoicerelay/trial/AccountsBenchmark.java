package org.invoicerelay.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.invoicerelay.sandbox.Sandbox;

/** A thousand Navixy invoices over one account and over a thousand, and what idle accounts cost {@code serve}. */
record AccountsBenchmark(Bench bench, int runs) {
    private static final int INVOICES = 1000;
    private static final Duration IDLE = Duration.ofSeconds(20);

    void run() throws IOException, InterruptedException {
        Trials.say("%n1,000 Navixy invoices, no rate limit");
        Map<Integer, List<double[]>> results = new TreeMap<>();
        for (int run = 0; run < runs; run++) {
            for (int accounts : List.of(1, INVOICES)) {
                results.computeIfAbsent(accounts, any -> new ArrayList<>()).add(once(accounts));
            }
        }
        results.forEach((accounts, figures) -> Trials.say(
                "  %,5d accounts: send %.1f s; serve starts in %.1f s, and idles at %.1f%% of a core",
                accounts, median(figures, 0), median(figures, 1), median(figures, 2)));
    }

    private static double median(List<double[]> figures, int index) {
        return Trials.median(figures.stream().mapToDouble(figure -> figure[index]));
    }

    private double[] once(int accounts) throws IOException, InterruptedException {
        Path home = bench.freshHome("home");
        try (Sandbox sandbox = Sandbox.start(0)) {
            Files.writeString(
                    home.resolve("relay.yaml"),
                    IntStream.range(0, accounts)
                            .mapToObj(i ->
                                    "    c%d: {type: navixy, base-url: 'http://127.0.0.1:%d/navixy', api-key: %s-%d, currency: EUR, requests-per-second: 0}\n"
                                            .formatted(i, sandbox.port(), Sandbox.KEY, i))
                            .collect(joining("", "relay:\n  console: {port: 0}\n  providers:\n", "")));
            Files.writeString(
                    home.resolve("a.csv"),
                    IntStream.range(0, INVOICES)
                            .mapToObj(i -> "c%d,A-%d,Tracking,%d\n".formatted(i % accounts, i, 100 + i))
                            .collect(joining("", "provider,reference,description,unit_price\n", "")));
            long start = System.nanoTime();
            assertThat(Bench.relay(home, "", "send", "a.csv")
                            .redirectErrorStream(true)
                            .redirectOutput(home.resolve("log").toFile())
                            .start()
                            .waitFor())
                    .isZero();
            long sent = System.nanoTime();
            Process server = Bench.relay(home, "", "serve")
                    .redirectError(home.resolve("log").toFile())
                    .start();
            assertThat(server.inputReader(UTF_8).lines().anyMatch(line -> line.startsWith("Console: ")))
                    .isTrue();
            long started = System.nanoTime();
            Thread.sleep(IDLE.toMillis());
            Duration before = server.info().totalCpuDuration().orElseThrow();
            Thread.sleep(IDLE.toMillis());
            Duration idle = server.info().totalCpuDuration().orElseThrow().minus(before);
            server.destroy();
            server.waitFor();
            return new double[] {(sent - start) / 1e9, (started - sent) / 1e9, 100.0 * idle.toMillis() / IDLE.toMillis()
            };
        }
    }
}
