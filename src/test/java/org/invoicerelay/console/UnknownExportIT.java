package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** From a file in no known language to Send, in Chromium, by answering questions alone. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class UnknownExportIT extends RigTest {
    private static final String HEADER = "Zubox,Ywaq,Ijez,Oxub,Aqij,Ezyw,Ubaq,Oxij,Ywez\n";

    @TempDir
    private Path desk;

    private Browser browser;
    private Process server;

    @BeforeEach
    void start() throws IOException {
        server = Jar.in(rig.home).start("serve");
        browser = new Browser(desk);
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.destroyForcibly().waitFor();
        browser.close();
    }

    @Test
    void onlyWhatIsOwedIsSentAndANewWordAsksAgain() throws IOException {
        browser.open(rig);
        browser.signIn("Owner", Rig.PASSWORD);
        upload("january.csv", """
                N-101,Fir Ltd,Tea,2,40.50,10,89.10,Blip,0.00
                N-102,Oak Ltd,Cups,3,12.00,20,43.20,Blop,0.00
                N-103,Yew Inc,Pots,5,70.00,10,385.00,Blip,385.00
                N-104,Ash Ltd,Trays,4,15.00,20,72.00,Blip,0.00
                """);
        browser.see("Questions about the columns", "Blip (3 invoices");
        browser.audit("questions");
        answer(0, "The invoice number");
        answer(1, "The customer's name");
        answer(2, "What is billed");
        answer(6, "The invoice's total, with tax");
        answer(8, "What was paid or credited, or when it was paid or cancelled");
        browser.tick("Blip (3 invoices");
        browser.choose("provider", "navixy");
        browser.type("currency", "EUR" + Keys.TAB);
        browser.see("161.10 EUR", "The totals agree: 2 of 4");
        browser.audit("answered");
        browser.type("name", "Shop");
        browser.press("Save and review");
        browser.press("Send");
        Rig.eventually(() -> assertThat(sums()).containsExactlyInAnyOrder("89.1", "72"));

        upload(
                "february.csv",
                "N-105,Elm Ltd,Tea,1,30.00,10,33.00,Blap,0.00\nN-106,Fir Ltd,Jam,2,8.00,10,17.60,Blop,0.00\n");
        browser.see("Blap", "is not known to mean that it is to be billed");
        browser.press("Match the columns");
        browser.tick("Blap (1 invoice");
        browser.see("33.00 EUR");
        browser.press("Save and review");
        browser.press("Send");
        Rig.eventually(() -> assertThat(sums()).containsExactlyInAnyOrder("89.1", "72", "33"));
        assertThat(browser.errors()).isEmpty();
    }

    private List<String> sums() {
        return rig.invoices("navixy").stream()
                .map(invoice ->
                        invoice.path("sum").decimalValue().stripTrailingZeros().toPlainString())
                .toList();
    }

    private void answer(int column, String label) {
        browser.choose("answer-" + column, label);
        Rig.eventually(() -> assertThat(browser.all("#outcome[aria-busy]")).isEmpty());
    }

    private void upload(String name, String rows) throws IOException {
        browser.press("Upload");
        browser.type(
                "file", Files.writeString(desk.resolve(name), HEADER + rows).toString());
        browser.press("Check the file");
    }
}
