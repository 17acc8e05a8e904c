package org.invoicerelay.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.LossyProxy;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Tryton;

/** Invoices through lost requests, lost replies and real kills to a real Tryton, judged by Tryton's own database. */
public final class TrytonTrial implements AutoCloseable {
    static final int CUSTOMERS = 59;
    private static final int PART_PAYMENTS = 3;

    final Rig rig;
    final Tryton tryton;
    final LossyProxy proxy;

    TrytonTrial(Path folder) throws IOException, InterruptedException {
        this.tryton = new Tryton(folder.resolve("tryton"), 2021, CUSTOMERS);
        this.rig = new Rig(folder.resolve("home"));
        this.proxy = new LossyProxy(URI.create("http://127.0.0.1:" + tryton.port + "/erp/"));
        rig.sandbox.serve("tryton", proxy);
        rig.addAccount(
                "tryton",
                "tryton",
                "username: admin, api-key: " + Tryton.PASSWORD + ", currency: USD, settle-time: 2s, max-attempts: 12, "
                        + tryton.settings);
    }

    /** @param arguments the Chinook database's invoice lines as CSV, if they are at hand */
    public static void main(String[] arguments) throws Exception {
        try (TrytonTrial trial = new TrytonTrial(Trials.scratch("tryton"))) {
            trial.run(arguments.length > 0 ? Sheet.read(Path.of(arguments[0])) : madeUpLines(412), 5);
        }
    }

    /** In Chinook's columns, and like its invoices in the order of their dates. */
    static List<Map<String, String>> madeUpLines(int invoices) {
        Random random = new Random(1);
        List<Map<String, String>> lines = new ArrayList<>();
        for (int invoice = 1; invoice <= invoices; invoice++) {
            for (int line = random.nextInt(6); line >= 0; line--) {
                lines.add(Map.of(
                        "InvoiceId",
                        "" + invoice,
                        "CustomerId",
                        "" + (1 + invoice % CUSTOMERS),
                        "InvoiceDate",
                        LocalDate.of(2021, 1, 1).plusDays(4L * invoice).toString(),
                        "TrackId",
                        "" + random.nextInt(3000),
                        "UnitPrice",
                        BigDecimal.valueOf(1 + random.nextInt(9999), 2).toString(),
                        "Quantity",
                        "" + (1 + random.nextInt(3))));
            }
        }
        return lines;
    }

    void run(List<Map<String, String>> lines, int kills) throws IOException, InterruptedException {
        Map<String, BigDecimal> totals = new LinkedHashMap<>();
        StringBuilder csv = new StringBuilder(
                "provider,reference,customer_code,issue_date,due_days,description,quantity,unit_price\n");
        for (Map<String, String> line : lines) {
            totals.merge(
                    "N-" + line.get("InvoiceId"),
                    new BigDecimal(line.get("UnitPrice")).multiply(new BigDecimal(line.get("Quantity"))),
                    BigDecimal::add);
            csv.append(String.join(
                    ",",
                    "tryton",
                    "N-" + line.get("InvoiceId"),
                    "C" + line.get("CustomerId"),
                    line.get("InvoiceDate").substring(0, 10),
                    "30",
                    "Track " + line.get("TrackId"),
                    line.get("Quantity"),
                    line.get("UnitPrice") + "\n"));
        }
        String file = rig.file(csv.toString());
        Jar jar = Jar.in(rig.home);
        long start = System.nanoTime();
        proxy.lose(0.02, 0.1);
        sendThroughKills(jar, file, totals.size(), kills);
        long seconds = (System.nanoTime() - start) / 1_000_000_000;
        proxy.lose(0, 0);

        assertThat(rig.batches()).hasSize(1);
        assertThat(rig.column("status")).hasSize(totals.size()).containsOnly("delivered");
        assertThat(tryton.invoices())
                .containsExactlyElementsOf(totals.entrySet().stream()
                        .map(total -> total.getKey() + "|posted|"
                                + total.getValue().movePointRight(2).intValueExact())
                        .toList());
        assertThat(proxy.lostReplies).hasPositiveValue();
        tryton.pay(rig.column("provider_id").get(1));
        jar.run("sync", "tryton").exits(0);
        assertThat(rig.column("payment_status").subList(0, 3)).containsExactly("open", "paid", "open");
        int credits = creditAndPayInPart(jar, lines, totals, kills);
        Trials.say(
                "%d credit notes, each once, and %d part payments; every amount due is Tryton's own",
                credits, PART_PAYMENTS);
        Trials.say(
                "%d invoices worth %s, each once and posted, none in doubt; %d kills, %d s; of %,d requests, %d were lost, and the replies to %d; a payment was seen",
                totals.size(),
                totals.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add),
                kills,
                seconds,
                proxy.requests.get(),
                proxy.lostRequests.get(),
                proxy.lostReplies.get());
    }

    private void sendThroughKills(Jar jar, String file, int documents, int kills)
            throws IOException, InterruptedException {

        for (int kill = 0; kill < kills; kill++) {
            // Up to 50 documents share two writes or more, so the last kill comes before the end.
            int until = proxy.writes.get() + Math.max(1, 2 * documents / 50 / (kills + 1));
            Process send = jar.start("send", file);
            Trials.until(() -> proxy.writes.get() >= until || !send.isAlive());
            assertThat(send.isAlive()).as("the kill came before the end").isTrue();
            send.destroyForcibly().waitFor();
        }
        assertThat(jar.start("send", file).waitFor())
                .as("%s", rig.read("out.log"))
                .isZero();
    }

    /** Credits half of every third invoice through the same faults, and gives how many that was. */
    private int creditAndPayInPart(Jar jar, List<Map<String, String>> lines, Map<String, BigDecimal> totals, int kills)
            throws IOException, InterruptedException {
        List<String> ids = rig.column("provider_id");
        StringBuilder csv = new StringBuilder(
                "provider,operation,reference,target,customer_code,issue_date,description,unit_price\n");
        List<String> expected = new ArrayList<>(tryton.invoices());
        Set<String> seen = new HashSet<>();
        // Credit notes are numbered in the invoices' sequence, so they cannot be older.
        String lastDay = lines.get(lines.size() - 1).get("InvoiceDate").substring(0, 10);
        for (Map<String, String> line : lines) {
            String invoice = "N-" + line.get("InvoiceId");
            if (seen.add(invoice) && seen.size() % 3 == 0) {
                BigDecimal half = totals.get(invoice).divide(BigDecimal.valueOf(2), 2, RoundingMode.UP);
                csv.append("tryton,credit_note.create,C%s,%1$s,C%s,%s,Refund,%s\n"
                        .formatted(invoice, line.get("CustomerId"), lastDay, half));
                expected.add(
                        "C" + invoice + "|posted|-" + half.movePointRight(2).intValueExact());
            }
        }
        int credits = expected.size() - totals.size();
        proxy.lose(0.02, 0.1);
        sendThroughKills(jar, rig.file(csv.toString()), credits, Math.min(kills, credits / 4));
        proxy.lose(0, 0);
        assertThat(tryton.invoices()).containsExactlyInAnyOrderElementsOf(expected);
        for (int i = 0; i < PART_PAYMENTS; i++) {
            tryton.payPart(ids.get(2 + i), 33);
        }
        jar.run("sync", "tryton").exits(0);
        assertThat(Sheet.parse(rig.run("report", "receivables", "--csv").out()))
                .extracting(row -> row.get("reference") + "|" + new BigDecimal(row.get("amount_due")).movePointRight(2))
                .containsExactlyInAnyOrderElementsOf(tryton.amountsDue());
        assertThat(Sheet.column(rig.results(rig.batches().get(0)), "amount_paid")
                        .subList(2, 2 + PART_PAYMENTS))
                .containsOnly("0.33");
        return credits;
    }

    @Override
    public void close() {
        rig.close();
        tryton.close();
    }
}
