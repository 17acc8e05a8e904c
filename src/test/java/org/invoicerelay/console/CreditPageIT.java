package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Shop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A partial credit note in Chromium against the built jar. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class CreditPageIT extends RigTest {
    @Test
    void anApproverCreditsPartOfAnInvoice(@TempDir Path desk) throws Exception {
        Shop shop = new Shop(rig);
        rig.send(Shop.HEADER + Shop.row("invoice.create", "INV-7", "", 100)).exits(0);
        String password = rig.run("user", "add", "ada", "--role", "approver")
                .exits(0)
                .out()
                .strip();
        Process server = Jar.in(rig.home).start("serve");
        try (Browser browser = new Browser(desk)) {
            browser.open(rig);
            browser.signIn("ada", password);
            browser.type("reference", "INV-7" + Keys.ENTER);
            browser.press("INV-7");
            browser.press("Credit it");
            browser.type("line-0", "30");
            browser.press("Work out the total");
            browser.see("Send a credit note for 30.00 EUR");
            browser.audit("credit");
            browser.press("Send a credit note");

            Rig.eventually(() -> assertThat(shop.owed()).isEqualTo(Map.of("INV-7", 70)));
            assertThat(browser.errors()).isEmpty();
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}
