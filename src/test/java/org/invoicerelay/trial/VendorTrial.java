package org.invoicerelay.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Bundle;

/**
 * Invoices for new customers to Stripe's, Xero's or QuickBooks' stand-in, through lost replies, keys and tokens that
 * expire within seconds, and real kills. The stand-in's own records are the judge.
 */
public final class VendorTrial {
    /** By type, text in the path of every call but those for tokens. */
    static final Map<String, String> API_PATHS =
            new TreeMap<>(Map.of("stripe", "v1/", "xero", "api.xro", "quickbooks", "v3/company"));

    private final Rig rig;
    private final String type;

    private VendorTrial(Rig rig, String type) {
        this.rig = rig;
        this.type = type;
    }

    public static void main(String[] arguments) throws Exception {
        for (String type : arguments.length > 0 ? List.of(arguments) : API_PATHS.keySet()) {
            run(Trials.scratch(type), type, 500, 5);
        }
    }

    static void run(Path home, String type, int invoices, int kills) throws Exception {
        try (Rig rig = new Rig(home)) {
            new VendorTrial(rig, type).run(invoices, kills);
        }
    }

    private void run(int invoices, int kills) throws Exception {
        // With shared calls, a higher limit would leave no moment for a kill.
        rig.accounts("max-in-flight", type.equals("stripe") ? 8 : 1)
                .accounts("settle-time", "1s")
                .accounts("max-attempts", 12);
        String file = "mappings/" + type + "/provider.yaml";
        rig.write(file, new Bundle(rig.home).read(file).replaceAll("kept: (24h|5m)", "kept: 1s"));
        Books books = rig.sandbox.books(type).set("key-life", 1500).set("token-life", 3);
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY)
                .on(API_PATHS.get(type))
                .readsToo()
                .withChance(0.1));
        String batch = rig.file(Workload.forNewCustomers(type, invoices, invoices / 10));
        for (int kill = 0; kill < kills; kill++) {
            int share = invoices * (kill + 1) / (kills + 1);
            // Xero's old refresh token outlives a refresh for a while. QuickBooks promises no such thing.
            // The wait lets the stored access token expire, so that the next process begins with a refresh.
            boolean inRefresh = type.equals("xero") && kill == 1;
            if (inRefresh) {
                Thread.sleep(3000);
            }
            killAt(
                    batch,
                    request -> inRefresh
                            ? request.is("POST oauth/token")
                            : request.body().toString().contains("Cups")
                                    && books.created("invoice").size() >= Math.min(share, invoices - 50));
        }
        assertThat(Jar.in(rig.home).start("send", batch).waitFor())
                .as("%s", rig.read("out.log"))
                .isZero();

        assertThat(rig.batches()).hasSize(1);
        assertThat(Workload.audit(rig.sandbox, type, invoices, rig.results(rig.lastBatch())))
                .isEqualTo(Map.of("delivered", (long) invoices));
        assertThat(books.created("invoice"))
                .noneMatch(Made::isDraft)
                .allMatch(invoice -> Made.amountOf(invoice).toPlainString().endsWith(".40"));
        assertThat(books.created("customer")).as("beside the sandbox's own").hasSize(invoices / 10 + 1);
        assertThat(books.created("email")).isEmpty();
        assertThat(books.created("charge")).isEmpty();
        Trials.say(
                "%s: %d invoices and %d customers, each once; no doubt, draft, e-mail or charge. %d kills, %d replies lost, %s settled by a look-up, %d refresh tokens",
                type,
                invoices,
                invoices / 10,
                kills,
                rig.sandbox.script().struck().get(Fault.LOSE_REPLY),
                rig.ledger()
                        .rows("SELECT count(*) FROM history WHERE kind IN ('found', 'absent')")
                        .get(0),
                books.setting("latest-token").asInt());
    }

    /** Kills the process once such a request has arrived, which then takes effect with nobody to hear the reply. */
    private void killAt(String batch, Predicate<Incoming> moment) throws Exception {
        CompletableFuture<Process> send = new CompletableFuture<>();
        AtomicBoolean killed = new AtomicBoolean();
        rig.sandbox.observe((any, request) -> {
            if (moment.test(request) && killed.compareAndSet(false, true)) {
                send.join().destroyForcibly().onExit().join();
            }
        });
        send.complete(Jar.in(rig.home).start("send", batch));
        send.join().waitFor();
        assertThat(killed)
                .as("the kill came before the end: %s", rig.read("out.log"))
                .isTrue();
    }
}
