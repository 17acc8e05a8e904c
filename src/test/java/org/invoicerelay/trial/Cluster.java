package org.invoicerelay.trial;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Program;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.source.OutboxTable;
import org.springframework.util.FileSystemUtils;

/** Three nodes work through one table of 10,000 invoices while one is killed, one is frozen, and their database is restarted. */
public final class Cluster {
    private static final List<String> TYPES = List.of("bazarbay", "billgate", "byl", "navixy", "wisecp");
    private static final int EACH = 2000;
    private static final int RATE = 40;

    private Cluster() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Trials.scratch("cluster");
        // PostgreSQL may run as another user than this process.
        Path data = Files.createTempDirectory("cluster-database");
        EmbeddedPostgres postgres = startPostgres(data, 0);
        int port = postgres.getPort();
        String url = "jdbc:postgresql://127.0.0.1:" + port + "/%s?user=postgres";
        new Jdbc(url.formatted("postgres")).execute("CREATE DATABASE ledger", "CREATE DATABASE erp");
        Jdbc erp = new Jdbc(url.formatted("erp"));
        List<Process> nodes = new ArrayList<>();
        try (Rig rig = new Rig(folder)) {
            rig.accounts("max-in-flight", 8)
                    .accounts("requests-per-second", RATE)
                    .accounts("timeout", "3s")
                    .accounts("settle-time", "2s")
                    .settings("ledger: {url: '" + url.formatted("ledger") + "'}\nsources: {erp: {type: sql, url: '"
                            + erp.url() + "', table: invoice_outbox, poll-interval: 2s}}");
            rig.sandbox.script().delay(Duration.ofMillis(50));
            Map<String, Queue<Long>> arrivals = new ConcurrentHashMap<>();
            rig.sandbox.observe((type, request) -> arrivals.computeIfAbsent(type, any -> new ConcurrentLinkedQueue<>())
                    .add(System.nanoTime()));
            IntSupplier requests =
                    () -> arrivals.values().stream().mapToInt(Queue::size).sum();
            erp.execute(OutboxTable.POSTGRESQL.ddl());
            for (int node = 0; node < 3; node++) {
                rig.write("node" + node + "/relay.yaml", rig.read("relay.yaml"));
                nodes.add(Jar.in(folder.resolve("node" + node)).start("serve", "--verbose"));
            }
            Trials.until(() -> IntStream.range(0, 3)
                    .allMatch(node -> rig.read("node" + node + "/out.log").contains("Console")));
            long start = System.nanoTime();
            fill(erp);

            Trials.until(() -> requests.getAsInt() > 2500);
            List<Long> owned = IntStream.range(0, 3)
                    .mapToObj(node -> rig.read("node" + node + "/err.log")
                            .lines()
                            .filter(line -> line.endsWith("taken on"))
                            .count())
                    .toList();
            Trials.say("accounts on each node: %s; killing the busiest", owned);
            nodes.get(owned.indexOf(Collections.max(owned))).destroyForcibly().waitFor();
            Trials.until(() -> requests.getAsInt() > 4000);
            freezeOne(nodes, new Jdbc(url.formatted("ledger")));
            int atWaking = requests.getAsInt();
            Trials.until(() -> requests.getAsInt() > atWaking + 500);
            postgres.close();
            Thread.sleep(1000);
            int atOutage = requests.getAsInt();
            Thread.sleep(4000);
            assertThat(requests.getAsInt())
                    .as("requests while the database is down")
                    .isEqualTo(atOutage);
            postgres = startPostgres(data, port);
            Trials.until(() -> erp.rows("SELECT id FROM invoice_outbox WHERE relay_status IS NULL LIMIT 1")
                    .isEmpty());

            Trials.say(
                    "%,d rows written back after %d s",
                    EACH * TYPES.size(), (System.nanoTime() - start) / 1_000_000_000);
            report(rig, erp, new Jdbc(url.formatted("ledger")), arrivals);
        } finally {
            nodes.forEach(Process::destroyForcibly);
            postgres.close();
            FileSystemUtils.deleteRecursively(data);
        }
    }

    /** Until another node has all of its accounts. */
    private static void freezeOne(List<Process> nodes, Jdbc ledger) throws IOException, InterruptedException {
        Function<Process, List<String>> accountsOf =
                node -> ledger.rows("SELECT name FROM account WHERE node LIKE '% " + node.pid() + "'");
        Process frozen = nodes.stream()
                .filter(Process::isAlive)
                .max(Comparator.comparingInt(node -> accountsOf.apply(node).size()))
                .orElseThrow();
        List<String> accounts = accountsOf.apply(frozen);
        assertThat(accounts).isNotEmpty();
        long start = System.nanoTime();
        Program.signal(frozen, "STOP");
        Trials.until(() -> accountsOf.apply(frozen).isEmpty());
        Trials.say(
                "froze the node with %s; another had them after %d s",
                accounts, (System.nanoTime() - start) / 1_000_000_000);
        Thread.sleep(3000);
        Program.signal(frozen, "CONT");
    }

    private static EmbeddedPostgres startPostgres(Path data, int port) throws IOException {
        return EmbeddedPostgres.builder()
                .setDataDirectory(data)
                .setCleanDataDirectory(false)
                .setPort(port)
                .start();
    }

    private static void fill(Jdbc erp) {
        List<String> lines = Workload.csv(EACH, TYPES).lines().toList();
        erp.execute("INSERT INTO invoice_outbox (" + lines.get(0).replace("interval", "\"interval\"") + ") VALUES "
                + lines.stream()
                        .skip(1)
                        .map(line -> Stream.of(line.split(",", -1))
                                .map(cell -> cell.isEmpty() ? "NULL" : "'" + cell + "'")
                                .collect(joining(",", "(", ")")))
                        .collect(joining(",")));
    }

    private static void report(Rig rig, Jdbc erp, Jdbc ledger, Map<String, Queue<Long>> arrivals) {
        List<Map<String, String>> written = erp
                .rows("SELECT provider, reference, relay_status, relay_provider_id FROM invoice_outbox ORDER BY id")
                .stream()
                .map(row -> row.split("\\|"))
                .map(cells -> Map.of(
                        "provider", cells[0], "reference", cells[1], "status", cells[2], "provider_id", cells[3]))
                .toList();
        for (String type : TYPES) {
            // Both are shown: a stall between a node and the sandbox can bunch requests that left evenly.
            int left = Trials.busiestSecond(ledger
                    .rows(
                            "SELECT started_at * 1000000 FROM history h JOIN document d ON d.id = h.document_id WHERE h.kind = 'accepted' AND d.account = '"
                                    + type + "'")
                    .stream()
                    .map(Long::valueOf)
                    .toList());
            Trials.say(
                    "%-9s nothing twice; %s; most in any second: %d left, %d arrived (limit %d)",
                    type,
                    Workload.audit(rig.sandbox, type, EACH, written),
                    left,
                    Trials.busiestSecond(arrivals.get(type)),
                    RATE);
            assertThat(left).isBetween(1, RATE);
        }
    }
}
