package org.invoicerelay.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Bundle;

/** How many calls a month takes, counted at the stand-ins. */
final class CallsBenchmark {
    private static final int INVOICES = 1000;
    private static final int CUSTOMERS = 100;
    private static final int AT_PROVIDER = 100_000;
    private static final int LARGE_CUSTOMERS = 20_000;
    private static final int LARGE_INVOICES = 50_000;

    private CallsBenchmark() {}

    static void run(Bench bench) throws IOException, InterruptedException {
        Trials.say("%ncalls for %,d invoices of two lines and %d new customers, with look-first", INVOICES, CUSTOMERS);
        for (String type : VendorTrial.API_PATHS.keySet()) {
            Trials.say(
                    "  %-10s %,5d; with one call an invoice %,5d",
                    type, send(bench, type, true), send(bench, type, false));
        }
        Trials.say("calls for the same, fully coded");
        for (String type : List.of("quickbooks", "xero")) {
            try (Rig rig = new Rig(bench.freshHome("calls"))) {
                Trials.say("  %-10s %,5d", type, send(rig, type, Workload.coded(type, INVOICES, CUSTOMERS)));
            }
        }
        Trials.say(
                "calls among %,d customers and %,d invoices, in 256 MB: five invoices for known customers; for new ones; a full sync",
                LARGE_CUSTOMERS, LARGE_INVOICES);
        for (String type : VendorTrial.API_PATHS.keySet()) {
            inLargeCompany(bench, type);
        }
        Trials.say("calls of sync, with 10 changed among %,d", AT_PROVIDER);
        for (String type : List.of("quickbooks", "xero")) {
            sync(bench, type);
        }
    }

    private static int send(Bench bench, String type, boolean shared) throws IOException, InterruptedException {
        try (Rig rig = new Rig(bench.freshHome("calls"))) {
            if (!shared) {
                String file = "mappings/" + type + "/provider.yaml";
                rig.write(
                        file,
                        new Bundle(rig.home)
                                .read(file)
                                .replaceAll(" +several: .*\n", "")
                                .replace("{references}", "{reference}"));
            }
            return send(rig, type, Workload.forNewCustomers(type, INVOICES, CUSTOMERS));
        }
    }

    private static int send(Rig rig, String type, String csv) throws IOException, InterruptedException {
        Jar.in(rig.home).run("send", rig.file(csv)).exits(0);
        assertThat(rig.invoices(type)).hasSize(INVOICES);
        assertThat(rig.sandbox.books(type).created("customer")).hasSize(CUSTOMERS + 1);
        return rig.requests.size();
    }

    private static void inLargeCompany(Bench bench, String type) throws IOException, InterruptedException {
        try (Rig rig = new Rig(bench.freshHome("calls")).only(type)) {
            rig.colleague(type).seed(LARGE_CUSTOMERS, LARGE_INVOICES);
            Jar jar = Jar.in(rig.home, "-Xmx256m");
            jar.run("doctor").exits(0);
            List<Integer> calls = new ArrayList<>();
            String fresh = Workload.forNewCustomers(type, 5, 5);
            for (String csv : List.of(
                    fresh.replace("N-", "K-")
                            .replaceAll("Firm (\\d),\\d@firm.example", "Client 1000$1,client1000$1@example.com"),
                    fresh)) {
                rig.requests.clear();
                assertThat(jar.run("send", rig.file(csv)).exits(0).out()).contains("5 delivered");
                calls.add(rig.requests.size());
            }
            assertThat(rig.sandbox.books(type).created("customer")).hasSize(LARGE_CUSTOMERS + 6);
            rig.requests.clear();
            assertThat(jar.run("sync", type).exits(1).out())
                    .contains(LARGE_INVOICES + " only_at_provider; agreed: 10 invoices");
            Trials.say("  %-10s %,5d; %,5d; %,5d", type, calls.get(0), calls.get(1), rig.requests.size());
        }
    }

    private static void sync(Bench bench, String type) throws IOException, InterruptedException {
        try (Rig rig = new Rig(bench.freshHome("calls"))) {
            Jar jar = Jar.in(rig.home);
            jar.run("send", rig.file(Workload.csv(AT_PROVIDER, type))).exits(0);
            rig.sandbox.books(type).all("invoice").forEach(Made::backdate);
            rig.requests.clear();
            jar.run("sync", type).exits(0);
            int inFull = rig.requests.size();
            rig.column("provider_id").stream().limit(10).forEach(id -> rig.sandbox.pay(type, Sandbox.KEY, id));
            rig.requests.clear();
            assertThat(jar.run("sync", "--changed", type).exits(0).out()).contains("10 documents refreshed");
            Trials.say("  %-10s %,5d with --changed; in full %,5d", type, rig.requests.size(), inFull);
        }
    }
}
