package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** A whole month in Chromium against the built jar. Once it runs, no file in its home is touched. */
@EnabledIfSystemProperty(named = "browser", matches = "true")
class MonthEndIT extends RigTest {
    private static final String HEADER =
            "Kürzel;Schiene;Besteller;Posten;Stk;Satz je Stk;Ausgefertigt;Zahlbar bis;Geld\n";
    private static final List<String> CUSTOMERS =
            List.of("Işık Yazılım", "Çağrı Lojistik", "Deniz Gıda", "Ege Tekstil");
    private static final String PASSWORD = "a long enough password";

    @TempDir
    private Path desk;

    private Browser browser;
    private Process server;

    @BeforeEach
    void start() throws IOException {
        rig.accounts("timeout", "5m")
                .accounts("max-in-flight", 1)
                .settings("approval: {batch-above: {TRY: 20000}, by-another-person: true}");
        rig.editSettings("console: {", "console: {base-path: /billing, ");
        server = Jar.in(rig.home).start("serve");
        browser = new Browser(desk);
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.destroyForcibly().waitFor();
        browser.close();
    }

    @Test
    void fromAnUnknownExportToWhoStillOwes() throws IOException {
        browser.open(rig);
        browser.audit("login");
        addPeople();
        become("clerk");
        matchTheExport();
        giveCustomersDetails();
        submitAndApprove();
        become("clerk");
        fixFiftyRows();
        decideAHundredDoubts();
        cancelNextMonthsBatch();
        become("approver");
        voidAnInvoice();
        listWhoIsOverdue();
        lookAtTheRest();
        assertThat(rig.invoices("wisecp"))
                .hasSize(125)
                .extracting(invoice -> invoice.path("notes").asText())
                .doesNotHaveDuplicates();
        assertThat(browser.errors()).isEmpty();
    }

    private void addPeople() throws IOException {
        browser.signIn("Owner", Rig.PASSWORD);
        browser.press("People");
        for (String role : List.of("clerk", "approver")) {
            browser.all("form.fields [name=name]").get(0).sendKeys(role);
            browser.all("form.fields [name=role]").get(0).sendKeys(role);
            browser.type("password", PASSWORD);
            browser.press("Add");
            Rig.eventually(() -> assertThat(browser.all("li strong"))
                    .extracting(WebElement::getText)
                    .contains(role));
        }
        browser.audit("people");
    }

    private void become(String name) {
        browser.press("Sign out");
        browser.signIn(name, PASSWORD);
    }

    private void upload(String name, Stream<String> rows) throws IOException {
        browser.press("Upload");
        browser.type(
                "file",
                Files.writeString(desk.resolve(name), HEADER + rows.collect(joining("\n", "", "\n")))
                        .toString());
        browser.press("Check the file");
    }

    private void matchTheExport() throws IOException {
        upload(
                "januar.csv",
                Stream.concat(
                        IntStream.range(0, 125)
                                .mapToObj(i -> "W-%d;wisecp;%s;%s %d;2;125,50;01/02/2020;0%d/03/2020;TRY"
                                        .formatted(
                                                i,
                                                CUSTOMERS.get(i % 4),
                                                i % 5 == 0 ? "Hosting" : "Wartung",
                                                i,
                                                1 + i % 9)),
                        IntStream.range(0, 60)
                                .mapToObj(i -> "B-%d;byl;Говь ХХК;Түрээс %d;1;%s;;;MNT"
                                        .formatted(i, i, i < 50 ? "1O0" : "100"))));
        browser.see("Match the columns", "Işık Yazılım");
        List<String> roles = List.of(
                "Invoice number",
                "Account",
                "Customer name",
                "Description",
                "Quantity",
                "Unit price",
                "Issue date",
                "Due date",
                "Currency");
        IntStream.range(0, roles.size()).forEach(i -> browser.choose("role-" + i, roles.get(i)));
        browser.choose("date-format", "3 April");
        browser.see("31,375.00 TRY", "1,000.00 MNT");
        browser.audit("match");
        browser.type("name", "Hauptbuch");
        browser.press("Save and review");
    }

    private void giveCustomersDetails() throws IOException {
        browser.see("needs details of 4 customers");
        browser.press("Enter the details");
        IntStream.range(0, 4)
                .forEach(i -> browser.type("Customer's ID at the provider of " + CUSTOMERS.get(i), "2" + i));
        browser.audit("customers");
        browser.press("Save the details");
        browser.see("135 new", "50 invalid", "It will wait for approval");
        browser.press("W-0");
        browser.see("due 2020-03-01", "Hosting 0", "125.50");
        browser.audit("review");
    }

    private void submitAndApprove() throws IOException {
        // Never five in a row, which would pause the account.
        rig.fail(Script.Rule.of(Fault.DROP).on("Wartung").atMost(100));
        browser.press("Send 135 documents");
        browser.see("Nothing is sent until it is approved", "Ask an approver");
        become("approver");
        browser.press("Review");
        browser.audit("approval");
        // An idle OAuth connection is refreshed a minute after the start, whatever is approved.
        assertThat(rig.requests)
                .noneMatch(request ->
                        request.method().equals("POST") && !request.path().contains("oauth"));
        browser.press("Approve and send");
        browser.seeCounts("35 delivered", "100 in doubt", "50 invalid");
        browser.see("since the amount cannot be read", "In doubt, TRY", "25,100.00");
        assertThat(browser.text()).doesNotContain("of 1,000.00");
        browser.audit("batch");
    }

    private void fixFiftyRows() throws IOException {
        browser.see("100 documents in doubt", "50 documents in januar.csv");
        browser.audit("overview");
        browser.press("Correct");
        Rig.eventually(() -> assertThat(browser.all("[aria-invalid]")).hasSize(50));
        browser.audit("fix");
        List<WebElement> cells = browser.all("[aria-invalid]");
        browser.paste(cells.get(0), "7\r\n\"8\"\"\"\r\n");
        assertThat(cells.subList(0, 2))
                .extracting(cell -> cell.getDomProperty("value"))
                .containsExactly("7", "8\"");
        cells.get(0).sendKeys(Keys.chord(Keys.CONTROL, "a"), "200");
        browser.all("#fill-down").get(0).click();
        cells.get(49).sendKeys(Keys.ENTER);
        browser.see("50 of 50", "an unknown amount", "10,000.00 MNT");
        assertThat(rig.invoices("byl")).as("Enter only checks").hasSize(10);
        browser.audit("fix-checked");
        browser.all("[name=reason]").get(0).sendKeys("Enter dismisses here", Keys.ENTER);
        browser.see("Nothing was dismissed");
        browser.press("Send 50 corrections for 10,000.00 MNT");
        browser.seeCounts("50 delivered");
        browser.press("Overview");
        browser.see("50 corrected");
        assertThat(browser.all("#batches").get(0).getText()).doesNotContain("invalid");
    }

    private void decideAHundredDoubts() throws IOException {
        int before = browser.clicks();
        browser.press("Decide");
        browser.see("100 documents in doubt", "Where to look");
        browser.audit("doubts");
        browser.tick("Tick all");
        browser.tick("I have looked");
        browser.press("Send them again");
        browser.see("recorded for 100 documents");
        assertThat(browser.clicks() - before).isLessThan(10);
        browser.press("Overview");
        browser.see("Nothing needs your attention", "135 delivered");
    }

    private void cancelNextMonthsBatch() throws IOException {
        CountDownLatch reply = rig.holdWrite(1);
        upload(
                "februar.csv",
                IntStream.range(0, 5).mapToObj(i -> "F-%d;byl;Говь ХХК;Агуулах %d;1;300;;;MNT".formatted(i, i)));
        int before = rig.requests.size();
        browser.press("Send 5 documents");
        Rig.eventually(() -> assertThat(rig.requests).hasSizeGreaterThan(before));
        browser.press("Cancel the unsent ones");
        browser.see("Cancel 5 documents for 1,500.00 MNT?");
        browser.audit("cancel");
        browser.press("Cancel 5 documents");
        // One is on the wire, and the next has been claimed.
        browser.seeCounts("3 withdrawn");
        reply.countDown();
        browser.seeCounts("2 delivered", "3 withdrawn");
        assertThat(rig.invoices("byl")).hasSize(62);
    }

    private void voidAnInvoice() throws IOException {
        browser.type("reference", "f-0" + Keys.ENTER);
        browser.see("Documents with");
        browser.audit("search");
        browser.press("F-0");
        browser.see("Open the payment link");
        browser.audit("document");
        browser.press("Void it");
        browser.see("Void 1 invoice for 300.00 MNT?");
        browser.audit("void");
        browser.press("Void 1 invoice");
        browser.seeCounts("1 voided");
        browser.audit("voided");
        browser.press("Overview");
        browser.press("februar.csv");
        browser.see("Void, 1 document");
        browser.press("F-0");
        browser.see("Status\nvoid");
        assertThat(browser.text()).doesNotContain("payment link");
    }

    private void listWhoIsOverdue() throws IOException {
        browser.press("Receivables");
        browser.see("Over 90 days", "31,375.00", "11,300.00", "8,032.00 TRY");
        browser.audit("receivables");
        browser.press("List the overdue invoices");
        browser.see("Overdue invoices", "W-0");
        browser.audit("invoices");
        assertThat(Sheet.read(browser.download("Download CSV", ".csv")))
                .hasSize(125)
                .allSatisfy(row -> assertThat(row).containsEntry("total", "251.00"));
        List<Row> rows = new ArrayList<>();
        Tables.open(
                        browser.download("Download XLSX", ".xlsx"),
                        null,
                        null,
                        row -> row.cells().size(),
                        ReadLimits.DEFAULTS)
                .read(rows::add);
        assertThat(rows).hasSize(126);
        assertThat(rows.get(1).cells()).startsWith("wisecp", "W-0", "Işık Yazılım", "251", "TRY", "2020-03-01");
    }

    private void lookAtTheRest() throws IOException {
        browser.press("Reconciliation");
        browser.press("Refresh");
        browser.see("Last asked");
        browser.audit("reconciliation");
        browser.press("Audit log");
        browser.see("approver", "resent");
        browser.audit("acts");
        for (String page : List.of("Accounts", "Upload", "approver")) {
            browser.press(page);
            browser.audit(page.toLowerCase(Locale.ROOT));
        }
    }
}
