package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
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
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** An operator's morning, in real headless Chromium against the built jar. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class BrowserIT extends RigTest {
    private ChromeDriver browser;
    private Process server;

    @BeforeEach
    void start(@TempDir Path profile) throws IOException {
        // The test holds requests back for as long as the browser takes.
        server = Jar.in(rig.accounts("timeout", "5m").home).start("serve");
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.destroyForcibly().waitFor();
        browser.quit();
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void signsInUploadsWatchesCorrectsAndResolves() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("FTR-2701-02"));
        Semaphore gate = new Semaphore(0);
        rig.sandbox.observe((type, request) -> gate.acquireUninterruptibly());
        Rig.eventually(() -> assertThat(rig.read("out.log")).contains("Console: "));

        browser.get(rig.read("out.log").replaceAll("(?s).*Console: (\\S+).*", "$1"));
        browser.switchTo().activeElement().sendKeys("Ada");
        browser.findElement(By.name("password")).sendKeys(Rig.PASSWORD, Keys.ENTER);
        press("Upload");
        type("file", Path.of("sample-data/wisecp.csv").toAbsolutePath().toString());
        press("Check the file");
        see("\"12.5O\" is not a number");
        press("Send 3 documents");

        see("3 pending");
        gate.release(100);
        see("2 delivered");
        see("1 in doubt");

        press("Overview");
        press("Correct");
        see("Correct and resubmit");
        browser.findElement(By.name("r7c8")).clear();
        type("r7c8", "12.50");
        press("Resubmit");
        see("1 delivered");

        press("Overview");
        press("Decide");
        see("bills the customer twice");
        see("Sistem yönetimi desteği");
        type(
                "providerId",
                rig.invoices("wisecp").stream()
                        .filter(invoice -> invoice.path("notes").asText().equals("FTR-2701-02"))
                        .findFirst()
                        .orElseThrow()
                        .path("id")
                        .asText());
        press("Mark as delivered");
        see("confirmed by Ada");

        press("Overview");
        see("Nothing needs a person");
        see("6,654.72");
        assertThat(rig.invoices("wisecp")).hasSize(4);
        assertThat(browser.manage().logs().get("browser").getAll())
                .as("script errors and breaches of the content policy")
                .isEmpty();
    }

    private void press(String label) {
        Rig.eventually(
                () -> browser.findElement(By.xpath("//*[self::a or self::button][normalize-space() = '" + label + "']"))
                        .click());
    }

    private void type(String field, String text) {
        Rig.eventually(() -> browser.findElement(By.name(field)).sendKeys(text));
    }

    private void see(String text) {
        Rig.eventually(() ->
                assertThat(browser.findElement(By.tagName("main")).getText()).contains(text));
    }
}
