package org.invoicerelay.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a process of its own can show. */
class JarIT extends RigTest {
    @Test
    void theJarAloneRunsDemoInitAndSend(@TempDir Path elsewhere) throws Exception {
        Path folder = Files.createDirectory(elsewhere.resolve("a, b; & {c} #1 100%"));
        Jar jar = new Jar(
                Files.copy(Jar.in(folder).file(), folder.resolve("relay.jar")),
                folder,
                List.of("-Drelay.providers.byl.base-url=http://127.0.0.1:" + rig.sandbox.port() + "/byl"));

        Run demo = jar.run("demo").exits(0);
        assertThat(demo.out())
                .containsPattern("partner +partner.csv +2 delivered +255.90 EUR")
                .containsPattern("erp +erp +2 delivered +212.35 USD")
                .containsPattern("billgate.csv +3 delivered, 1 invalid +24,408.00 THB")
                .containsPattern("navixy.csv +3 duplicate")
                .containsPattern("INV-2701-001 +delivered +paid")
                .containsPattern("tax_invoice.create +TX-INV-2701-001 +delivered")
                .contains("found at the provider");
        assertThat(rig.requests).as("the demo takes no setting from outside").isEmpty();
        assertThat(demo.err()).doesNotContain("WARN", "ERROR");

        jar.run("init", "--sandbox", Integer.toString(rig.sandbox.port())).exits(0);
        assertThat(jar.run(
                                "send",
                                Path.of("sample-data/byl.csv").toAbsolutePath().toString())
                        .exits(0)
                        .err())
                .isEmpty();
        assertThat(rig.invoices("byl")).hasSize(3);
    }

    @Test
    void requestsAreTheSameInAnyLocaleZoneAndCharset() throws Exception {
        String file = rig.file(new Bundle(rig.home)
                .read("sample-data/wisecp.csv")
                .replace("unit_price", "UNIT_PRICE")
                .replace("wisecp,", "WISECP,"));
        String plain = rig.run("check", "--json", file).exits(1).out();

        for (String place : List.of("tr TR Pacific/Kiritimati windows-1254", "th TH America/Adak TIS-620")) {
            String[] parts = place.split(" ");
            Jar jar = Jar.in(
                    rig.home,
                    "-Duser.language=" + parts[0],
                    "-Duser.country=" + parts[1],
                    "-Duser.variant=" + parts[1],
                    "-Duser.timezone=" + parts[2],
                    "-Dfile.encoding=" + parts[3]);
            assertThat(jar.run("check", "--json", file).exits(1).out())
                    .contains("barındırma")
                    .isEqualTo(plain);
        }
    }

    @EnabledIfSystemProperty(named = "slow", matches = "true")
    @ParameterizedTest
    @CsvSource({"x, row-length", "',', row-length", "'A,1\n', lines"})
    void aMonstrousFileIsRefusedUnderASmallHeap(String filling, String limit) throws Exception {
        Path file = rig.home.resolve("monster.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("reference,unit_price\n");
            for (int megabyte = 0; megabyte < 300; megabyte++) {
                out.write(filling.repeat(1_000_000 / filling.length()));
            }
        }

        assertThat(Jar.in(rig.home, "-Xmx256m")
                        .run("check", file.toString())
                        .exits(2)
                        .err())
                .contains("relay.limits." + limit)
                .hasLineCount(1);
    }

    @Test
    void aLogStepPrintsAndTheJarHoldsNoTestLibrary() throws Exception {
        String mark = "- process: {ref: markDelivered}";
        rig.override(
                "routes/choose-outcome.yaml",
                mark,
                mark
                        + "\n                  - log: 'it was ${header.verdict}'\n                  - to: log:audit?showBody=false");
        Jar jar = Jar.in(rig.home);

        assertThat(jar.run("send", rig.file(Workload.csv(1, "byl"))).exits(0).err())
                .contains("INFO it was accepted", "INFO Exchange[")
                .hasLineCount(2);
        try (ZipFile packed = new ZipFile(jar.file().toFile())) {
            assertThat(packed.stream().map(ZipEntry::getName))
                    .contains("BOOT-INF/classes/templates/login.html")
                    .noneMatch(name -> name.matches(".*(junit|mockito|-test-|testkit/).*"));
        }
    }

    @Test
    void itSaysItsVersionAndLogsItsLifeAsJson(@TempDir Path folder) throws Exception {
        try (Rig served = new Rig(folder)) {
            String commit = Files.exists(Path.of(".git")) ? "[0-9a-f]{7,}(-dirty)?" : "unknown";
            assertThat(Jar.in(folder).run("--version").exits(0).out())
                    .matches("invoice-relay \\d+\\.\\d+\\.\\d+ \\(commit " + commit + ", ledger format " + Ledger.FORMAT
                            + "\\)\n");
            served.write("inbox/a.csv", Workload.csv(2, "byl"));
            Process server = Jar.in(folder).start("serve", "--log-format", "json");
            try {
                served.awaitBatches(1);
                Rig.eventually(() -> assertThat(served.read("out.log")).contains("Console: "));
                String metrics = new Visitor(served.read("out.log").replaceAll("(?s).*Console: (\\S+).*", "$1"))
                        .api("GET", "/actuator/prometheus", "")
                        .body();
                assertThat(metrics).contains("disk_free_bytes{path=\"" + folder.toRealPath() + "\"}");
            } finally {
                server.destroy();
            }
            assertThat(server.waitFor()).isZero();
            assertThat(served.read("err.log")
                            .lines()
                            .map(line -> Json.read(line).path("message").asText())
                            .collect(joining("\n")))
                    .contains("Started ", "taken from inbox, 2 documents", "2 delivered")
                    .endsWith("Stopped");
        }
    }
}
