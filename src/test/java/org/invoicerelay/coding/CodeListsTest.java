package org.invoicerelay.coding;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How codes are looked up, and what is said of those that cannot be sent. */
@StandIns({"navixy", "quickbooks", "stripe", "xero"})
class CodeListsTest extends RigTest {
    private static final String START =
            "reference,customer_name,customer_email,currency,due_days,description,unit_price,";

    private static String csv(String headings, String... rows) {
        return START + headings + "\n"
                + IntStream.range(0, rows.length)
                        .mapToObj(i -> "R-" + i + ",Heron Works,pay@heron.example,GBP,30,Plans,100," + rows[i] + "\n")
                        .collect(joining());
    }

    private Run send(String type, String csv, String... options) {
        return rig.send(
                csv,
                Stream.concat(Stream.of("--set", "provider=" + type), Stream.of(options))
                        .toArray(String[]::new));
    }

    private Run check(String type, String csv, String... options) {
        return rig.run(Stream.concat(Stream.of("check", rig.file(csv), "--set", "provider=" + type), Stream.of(options))
                .toArray(String[]::new));
    }

    private long readsOf(String path) {
        return List.copyOf(rig.requests).stream()
                .filter(request -> request.path().contains(path))
                .count();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
xero;       account_code;  Consultng;      was not found at xero, or is not for sales, the nearest are 210 (Consulting)
xero;       account_code;  250;            is archived at xero
xero;       account_code;  090;            was not found at xero
xero;       item_code;     Door seal;      fits several entries at xero, write one of "SEAL-S", "SEAL-L"
xero;       tracking;      Region=Nort;    the nearest are Region=North
xero;       tracking;      Region=Islands; is archived at xero
xero;       tracking;      Region=North|Region=South; two options of one category
xero;       tax_code;      INPUT2;         was not found at xero
quickbooks; item_code;     Fitting;        write one of "Joinery:Fitting", "Plumbing:Fitting"
quickbooks; item_code;     Fax Services;   is archived at quickbooks
quickbooks; tracking;      Class=Retale;   the nearest are Class=Retail
quickbooks; payment_terms; Net 31;         the nearest are Net 30
stripe;     item_code;     Desing;         was not found at stripe, or is not for sales, the nearest are Design
stripe;     item_code;     Fax services;   is archived at stripe
stripe;     tracking;      North;          is not written as Category=Option
""")
    void aCodeThatCannotBeUsedHoldsItsInvoiceBackBeforeAnythingIsMade(
            String type, String column, String code, String message) {
        send(type, csv(column, code)).exits(1);

        assertThat(rig.column("status")).containsExactly("invalid");
        assertThat(rig.column("message").get(0).replace(';', ',')).contains(column, message);
        assertThat(rig.invoices(type)).isEmpty();
        assertThat(rig.sandbox.books(type).created("customer").toString()).doesNotContain("Heron");
    }

    @Test
    void aListIsKeptAndFetchedAgainOnlyWhenItLacksAValueOrIsOld() {
        rig.today("2027-03-01");
        send("xero", csv("account_code", "200", "210", "Sales")).exits(0);
        send("xero", csv("account_code", "Sales", "Consulting", "200", "260")).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "duplicate", "delivered");
        assertThat(readsOf("Accounts")).isEqualTo(1);

        rig.sandbox.books("xero").seed("Accounts", "270", (ObjectNode)
                Json.read("{\"Code\": \"270\", \"Name\": \"Hire\", \"Status\": \"ACTIVE\"}"));
        String later = csv("account_code", "210", "210", "200", "260", "270", "998", "999");
        assertThat(check("xero", later).exits(1).out())
                .contains("\"270\" was not found at xero", "going by its list of");
        send("xero", later).exits(1);
        assertThat(rig.column("status"))
                .containsExactly("conflict", "duplicate", "duplicate", "duplicate", "delivered", "invalid", "invalid");
        assertThat(rig.column("message").get(0)).contains("account_code");
        assertThat(readsOf("Accounts")).isEqualTo(2);

        rig.today("2027-03-04");
        send("xero", csv("account_code", "200")).exits(0);
        assertThat(readsOf("Accounts")).isEqualTo(3);
    }

    @Test
    void aListThatCannotBeReadHoldsBackOnlyWhatNeedsIt() {
        rig.fail(
                Script.Rule.parse(Json.read("{\"fault\": \"forbid\", \"reads\": true, \"containing\": \"products\"}")));

        send("stripe", csv("item_code", "Design", "")).exits(1);

        assertThat(rig.column("status")).containsExactly("invalid", "delivered");
        assertThat(rig.column("message").get(0)).contains("could not be checked");
        assertThat(rig.run("doctor").exits(0).out()).contains("warning: its list for item_code could not be read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"doctor", "sync"})
    void aDryRunMakesNoCallAndSaysIfItHasNoLists(String command) {
        String file = csv("account_code,tax_code", "210,OUTPUT2", "Sales,Exempt Income", "200,20% (VAT on Income)");
        assertThat(check("xero", file).exits(0).out()).contains("R-0 and 2 more: its codes were not checked");
        rig.run(command).exits(0);
        rig.requests.clear();

        assertThat(check("xero", file).exits(0).out())
                .doesNotContain("codes were not checked")
                .contains(
                        "account 200 (Sales): 200.00 GBP",
                        "account 210 (Consulting): 100.00 GBP",
                        "tax code 20% (VAT on Income): 200.00 GBP, and 40.00 GBP of tax",
                        "tax code Exempt Income: 100.00 GBP");
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aDryRunShowsEachCustomerAsTheProviderKnowsItUntilOneIsErased() {
        String file =
                "reference,customer_code,customer_name,currency,due_days,unit_price\nA,W200,Wren,GBP,30,1\nB,,Heron Works,GBP,30,2\nC,,Old Mill Dairy,GBP,30,3\n";
        rig.run("doctor").exits(0);
        assertThat(check("xero", file).out())
                .contains(
                        "A: \"Wren\" would go to the provider's customer \"Wren Catering Limited\"",
                        "B: its customer is not in the list of xero, and would be created",
                        "C: it may be rejected");

        send("xero", file).exits(1);
        assertThat(check("xero", file, "--json").jsonLines())
                .extracting(line -> line.path("provider_customer").asText(""))
                .containsExactly("Wren Catering Limited", "Heron Works", "");

        rig.run("erase", "Heron Works", "--yes").exits(0);
        assertThat(rig.ledger().rows("SELECT entry FROM code"))
                .isNotEmpty()
                .noneMatch(entry -> entry.contains("Heron"));
    }

    @Test
    void anotherCompanysListsAreNotUsed() {
        rig.run("doctor").exits(0);
        rig.sandbox.books("stripe", "sandbox-live");
        rig.editSettings("/stripe\n      api-key: sandbox-key", "/stripe\n      api-key: sandbox-live");
        rig.requests.clear();

        send("stripe", csv("item_code", "Design")).exits(0);

        assertThat(readsOf("products")).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "quickbooks, account_code, account",
        "xero, GL Account, account",
        "xero, Cost centre, tracking",
        "quickbooks, Conversion rate, exchange rate",
        "xero, acount_code, account"
    })
    void codingThatWouldNotReachTheBooksHoldsBackUntilItIsIgnored(String type, String heading, String meaning) {
        String file = csv(heading, "2");
        assertThat(check(type, file).exits(1).out())
                .contains("would not be booked as the " + meaning)
                .doesNotContain("harmless");

        String earlier = rig.write("profiles/earlier.yaml", "columns: {reference: reference}")
                .toString();
        send(type, file, "--profile", earlier).exits(0);
        assertThat(rig.column("message").get(0)).contains("warning: the column \"" + heading + "\" is not booked");

        String ignoring =
                rig.write("profiles/ignoring.yaml", "ignore: [" + heading + "]").toString();
        assertThat(check(type, file, "--profile", ignoring).exits(0).out())
                .contains(type + " does not take " + heading)
                .doesNotContain("warning");
    }

    @Test
    void aProviderWithoutBooksTakesCodingAsDescriptive() {
        assertThat(check(
                                "navixy",
                                "reference,customer_id,currency,description,unit_price,tracking,account_code,service_start\nA,22,EUR,Plans,10,1Z 999,200,soon\n")
                        .exits(0)
                        .out())
                .contains("navixy does not take customer_id, tracking, account_code, service_start,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void termsGiveTheDueDate(String type) {
        send(
                        type,
                        "reference,customer_name,customer_email,currency,issue_date,unit_price,payment_terms\nA,Heron,a@heron.example,GBP,2099-03-02,1,Net 15\nB,Heron,,GBP,2099-03-02,2,Due on receipt\nC,Heron,,GBP,2099-03-02,3,When it suits\n")
                .exits(1);

        assertThat(Booked.of(rig, type, "A").get("due_date")).isEqualTo("2099-03-17");
        assertThat(Booked.of(rig, type, "B").get("due_date")).isEqualTo("2099-03-02");
        assertThat(rig.column("message").get(2)).contains("payment_terms", "When it suits");
    }

    @Test
    void anAccountWithOneCurrencyTakesAnotherOnlyWithItsRate() {
        rig.editSettings("    xero:\n", "    xero:\n      currency: GBP\n");
        send(
                        "xero",
                        "reference,customer_name,currency,due_days,unit_price,exchange_rate\nA,Dijk,EUR,30,1,0.8\nB,Dijk,EUR,30,2,\nC,Dijk,,30,3,0.8\n")
                .exits(1);

        assertThat(Booked.of(rig, "xero", "A").get("rate_as_sent")).isEqualTo("1.25");
        assertThat(rig.column("status")).containsExactly("delivered", "invalid", "invalid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void aProviderFileFromTheLastReleaseStillWorksWithTodaysTemplates(String type) {
        Released.AT_8E42DB5.unpack("mappings/" + type + "/", rig.home.resolve("release"));
        rig.write("mappings/" + type + "/provider.yaml", rig.read("release/provider.yaml"));
        String file =
                "reference,customer_name,customer_email,currency,due_days,quantity,unit_price,tax_rate,item_code\nA,Heron,a@heron.example,GBP,30,1000,0.0125,20,Anything\n";

        assertThat(check(type, file).exits(0).out()).contains("does not take item_code");
        send(type, file).exits(0);

        assertThat(Booked.of(rig, type, "A").get("total")).isEqualTo("15");
    }

    @Test
    void aHeadingThatIsOneOfTheCompanysTrackingCategoriesIsNotHarmless() {
        rig.run("doctor").exits(0);

        assertThat(check("xero", csv("Team", "Sales")).exits(1).out()).contains("would not be booked as the tracking");
    }

    @Test
    void aLineWithoutTaxIsToldOfItsItemsOrAccountsTaxCode() {
        send("xero", csv("item_code,account_code", "SURV,", ",220", ",810")).exits(0);

        assertThat(rig.column("message").get(0)).contains("has a tax code for SURV");
        assertThat(rig.column("message").get(1)).contains("has a tax code for 220");
        assertThat(rig.column("message").get(2)).isEmpty();
    }

    @Test
    void aDefaultCodeMustAgreeWithTheRowsNameForItsTax() {
        String profile =
                rig.write("profiles/own.yaml", "columns: {tax_name: Kind}").toString();
        send("xero", csv("Kind", "Exempt", "20% VAT"), "--profile", profile, "--set", "tax_code=OUTPUT2")
                .exits(1);

        assertThat(rig.column("status")).containsExactly("invalid", "delivered");
        assertThat(rig.column("message").get(0)).contains("is for 0%, but the tax code");
    }

    @Test
    void anOldListIsUsedWithAWarningIfItCannotBeReadAgain() {
        rig.today("2099-03-01");
        rig.run("doctor").exits(0);
        rig.today("2099-03-09");
        rig.fail(
                Script.Rule.parse(Json.read("{\"fault\": \"forbid\", \"reads\": true, \"containing\": \"products\"}")));

        send("stripe", csv("item_code", "Design")).exits(0);

        assertThat(rig.column("message").get(0)).contains("that of 2099-03-01 was used");
    }

    @Test
    void aDryRunNamesAConflictInCodingAndAFirmThatWouldBeCreatedTwice() {
        rig.run("doctor").exits(0);
        send("xero", csv("account_code", "200")).exits(0);

        assertThat(check("xero", csv("account_code", "210")).exits(0).out())
                .containsPattern("conflict: R-0 .*account_code");
        assertThat(check("xero", csv("account_code", "200").replace("Heron Works", "Wren Catering Ltd"))
                        .out())
                .contains("would be created beside \"Wren Catering Limited\"");
    }

    @Test
    void aSettingThatCannotBeUsedIsNamed() {
        rig.editSettings("account-code: '200'", "account-code: '200'\n      shipping-account: '250'");
        send("xero", csv("shipping_amount", "5")).exits(1);
        assertThat(rig.column("message").get(0)).contains("setting shipping-account", "is archived");

        rig.editSettings("'20': OUTPUT2", "other: OUTPUT2");
        assertThat(send("xero", csv("tax_rate", "5")).exits(2).err()).contains("where a rate");
    }

    @Test
    void whatOnlyACreditNoteLosesIsSaidOfCreditNotes() {
        assertThat(check("stripe", csv("operation,target,tracking", ",,Desk=7", "credit_note.create,R-0,Desk=7"))
                        .out())
                .containsPattern("stripe does not take .*tracking in a credit note");
    }
}
