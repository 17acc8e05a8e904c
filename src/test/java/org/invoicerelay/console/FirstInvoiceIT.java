package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.sandbox.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** From an empty folder to a delivered invoice at Xero's stand-in, in Chromium, with no file edited. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class FirstInvoiceIT {
    @Test
    void takesAtMostFifteenClicks(@TempDir Path folder) throws Exception {
        Path home = Files.createDirectory(folder.resolve("home"));
        Path file = Files.writeString(
                folder.resolve("first.csv"),
                "reference,customer_name,description,unit_price,tax_rate,due_days\nA-1,Harbour Bakery,Oven service,10.00,20,30\n");
        Process server = Jar.in(folder).start("serve", "--port", "0", "--home", home.toString());
        try (Sandbox sandbox = Sandbox.start(0);
                Browser browser = new Browser(folder)) {
            // Another site than the console's, as a real consent page is.
            String xero = "http://localhost:" + sandbox.port() + "/xero";
            browser.open(folder);
            browser.signIn(
                    "Owner", Files.readString(home.resolve("console-password")).strip());
            browser.audit("checklist");
            browser.press("Add yourself");
            browser.type("name", "ada");
            browser.type("password", "a long enough password");
            browser.press("Add");
            browser.press("Connect an account");
            browser.audit("setup");
            browser.press("Xero");
            browser.press("More settings");
            Map.of(
                            "base-url",
                            xero + "/api.xro/2.0",
                            "token-url",
                            xero + "/oauth/token",
                            "consent-url",
                            xero + "/oauth/consent",
                            "client-id",
                            "an-app",
                            "api-key",
                            Sandbox.KEY,
                            "currency",
                            "GBP")
                    .forEach(browser::type);
            browser.tick("Create customers");
            browser.audit("new-account");
            browser.press("Save and test");
            browser.press("Connect to Xero");
            browser.press("Allow access");
            browser.see("Sandbox Company", "“Revenue account of lines that name none” is required");
            browser.choose("account-code", "Sales (200)");
            browser.audit("choices");
            browser.press("Save and test");
            browser.see("The test passed");
            browser.audit("tested");
            browser.press("Upload a file");
            browser.type("file", file.toString());
            browser.press("Check the file");
            browser.press("Send 1");
            browser.seeCounts("1 delivered");

            assertThat(sandbox.books("xero").created("invoice"))
                    .singleElement()
                    .matches(invoice -> invoice.path("Total").decimalValue().compareTo(new BigDecimal("12")) == 0);
            assertThat(browser.clicks()).isLessThanOrEqualTo(15);
            assertThat(browser.errors()).allMatch(error -> error.contains("favicon"));
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}
