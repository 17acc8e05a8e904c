package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** An operator's morning, in real headless Chromium against the built jar. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class BrowserIT extends RigTest {
    private Browser browser;
    private Process server;

    @BeforeEach
    void start(@TempDir Path profile) throws IOException {
        // The test holds requests back for as long as the browser takes.
        server = Jar.in(rig.accounts("timeout", "5m").home).start("serve");
        browser = new Browser(profile);
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.destroyForcibly().waitFor();
        browser.close();
    }

    @Test
    void signsInUploadsWatchesCorrectsAndResolves() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("FTR-2701-02"));
        Semaphore gate = new Semaphore(0);
        rig.sandbox.observe((type, request) -> gate.acquireUninterruptibly());
        browser.open(rig);
        browser.signIn("Ada", Rig.PASSWORD);
        browser.press("Upload");
        browser.type("file", Path.of("sample-data/wisecp.csv").toAbsolutePath().toString());
        browser.press("Check the file");
        browser.see("\"12.5O\" is not a number");
        browser.press("Send 3 documents");

        browser.seeCounts("3 pending");
        gate.release(100);
        browser.seeCounts("2 delivered");
        browser.seeCounts("1 in doubt");

        browser.press("Overview");
        browser.press("Correct");
        browser.press("Correct it");
        browser.type("r7c8", "12.50");
        browser.press("Check the totals");
        browser.press("Send 1 correction");
        browser.seeCounts("1 delivered");

        browser.press("Overview");
        browser.press("Decide");
        browser.see("bills the customer twice");
        browser.see("Sistem yönetimi desteği");
        browser.type(
                "providerId",
                rig.invoices("wisecp").stream()
                        .filter(invoice -> invoice.path("notes").asText().equals("FTR-2701-02"))
                        .findFirst()
                        .orElseThrow()
                        .path("id")
                        .asText());
        browser.press("Mark as delivered");
        browser.see("confirmed by Ada");

        browser.press("Overview");
        browser.see("Nothing needs your attention");
        browser.see("6,654.72");
        assertThat(rig.invoices("wisecp")).hasSize(4);
        assertThat(browser.errors()).isEmpty();
    }
}
