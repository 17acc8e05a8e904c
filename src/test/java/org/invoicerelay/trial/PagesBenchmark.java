package org.invoicerelay.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.Visitor;

/** Each page's time with a thousand invoices in the ledger and with a million. The two servers take turns. */
record PagesBenchmark(Bench bench) {
    private static final int WARM_UP = 150;
    private static final int RUNS = 51;
    private static final List<String> PAGES = List.of(
            "/",
            "/batches/BATCH",
            "/batches/BATCH?status=delivered",
            "/batches/BATCH?q=inv-0000777",
            "/batches/FAULTY/fix",
            "/documents/100000500",
            "/search?reference=inv-0000777",
            "/search?reference=customer",
            "/doubts",
            "/receivables",
            "/receivables?from=2026-03&to=2026-04",
            "/receivables/invoices?show=overdue",
            "/receivables/invoices?show=paid",
            "/receivables/invoices?customer=customer+7",
            "/reconciliation",
            "/customers",
            "/accounts",
            "/acts",
            "/people",
            "/upload");

    private record Site(Process server, Visitor visitor, String batch, String faulty) {
        double millisOf(String page) {
            long start = System.nanoTime();
            assertThat(visitor.get(page.replace("BATCH", batch).replace("FAULTY", faulty))
                            .statusCode())
                    .as(page)
                    .isEqualTo(200);
            return (System.nanoTime() - start) / 1e6;
        }
    }

    void run() throws IOException, InterruptedException {
        Trials.say("%npages, in ms with 1,000 and with 1,000,000 invoices (the first call with 1,000,000)");
        List<Path> homes = List.of(filled(1000), filled(1_000_000));
        List<Site> sites = List.of(serve(homes.get(0)), serve(homes.get(1)));
        List<Double> first = PAGES.stream().map(sites.get(1)::millisOf).toList();
        IntStream.range(0, WARM_UP).forEach(run -> sites.forEach(site -> PAGES.forEach(site::millisOf)));
        for (String page : PAGES) {
            List<double[]> runs = IntStream.range(0, RUNS)
                    .mapToObj(run -> sites.stream()
                            .mapToDouble(site -> site.millisOf(page))
                            .toArray())
                    .toList();
            double small = Trials.median(runs.stream().mapToDouble(run -> run[0]));
            double large = Trials.median(runs.stream().mapToDouble(run -> run[1]));
            Trials.say(
                    "  %-44s %6.1f %6.1f  %4.1f times  (%.0f)",
                    page, small, large, large / small, first.get(PAGES.indexOf(page)));
        }
        sites.forEach(site -> site.server.destroy());
    }

    /** Twenty invoices for each customer, issued monthly over a year and all unpaid, and then a batch of twenty faults. */
    private Path filled(int invoices) throws IOException, InterruptedException {
        Path file = bench.folder().resolve("pages.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("provider,reference,customer_name,issue_date,due_days,description,unit_price\n");
            for (int i = 0; i < invoices; i++) {
                out.write("byl,%s,Customer %d,%s,30,Service %d,30\n"
                        .formatted(
                                CountingServer.reference(i),
                                i / 20,
                                LocalDate.of(2026, 1 + i % 12, 1 + i / 20 % 28),
                                i));
            }
        }
        Path home = bench.freshHome("pages-" + invoices);
        bench.run(Bench.RELAY, Bench.Terms.instant(invoices, "256m"), file, home);
        Path faulty = Files.writeString(
                home.resolve("faulty.csv"),
                IntStream.range(0, 20)
                        .mapToObj(i -> "byl,X-" + i + ",Tea,x\n")
                        .collect(joining("", "provider,reference,description,unit_price\n", "")));
        assertThat(Bench.relay(home, "", "send", faulty.toString())
                        .redirectErrorStream(true)
                        .redirectOutput(home.resolve("log").toFile())
                        .start()
                        .waitFor())
                .isEqualTo(1);
        return home;
    }

    private static Site serve(Path home) throws IOException {
        Process server = Bench.relay(home, "-Xmx256m", "serve")
                .redirectError(home.resolve("log").toFile())
                .start();
        Visitor visitor = new Visitor(server.inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("Console: "))
                .findFirst()
                .orElseThrow()
                .split(" ")[1]);
        visitor.signIn(Files.readString(home.resolve("console-password")).strip());
        List<String> batches =
                Stream.of(home.resolve("outbox").toFile().list()).sorted().toList();
        return new Site(server, visitor, batches.get(0), batches.get(1));
    }
}
