package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings that name something in the provider's company. */
@StandIns({"quickbooks", "stripe", "xero"})
class CompanySettingsTest extends RigTest {
    private static final String HEADER = "provider,reference,customer_id,currency,due_days,unit_price,tax_rate\n";

    @Test
    void doctorNamesWrongCodesAndListsTheValidOnes() {
        rig.editSettings("account-code: '200'", "account-code: '090'");
        rig.editSettings("'20': OUTPUT2, '5': RROUTPUT", "20: RROUTPUT, '7.5': VAT");
        rig.editSettings("item-id: '1'", "item-id: '2'");
        rig.editSettings("'20': '3', '5': '8'", "'20': '8', '5': none");

        assertThat(rig.run("doctor").exits(1).out())
                .contains(
                        "account-code \"090\" is not at the provider; it has 200 (Sales), 210 (Consulting),",
                        "\"VAT\" is not at the provider, and \"RROUTPUT\" is for 5%, not 20%; it has OUTPUT2",
                        "item-id \"2\" is not at the provider; it has 1 (Services), 12 (Worktops),",
                        "tax-codes: \"8\" is for 5%, not 20%;");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "tax-codes: {0: NON, 8.25: TAX}"})
    void aUsCompanyAtQuickbooksNeedsNoTaxCodesForAStatedRate(String codes) {
        rig.sandbox.books("quickbooks").set("country", "US");
        rig.editSettings("tax-codes: {'20': '3', '5': '8', '0': '10'}", codes);

        rig.send(HEADER + "quickbooks,A,22,USD,30,10,\nquickbooks,B,22,USD,30,10,8.25\n")
                .exits(0);

        assertThat(Booked.of(rig, "quickbooks", "A").each("tax_code")).containsExactly("NON");
        assertThat(Booked.of(rig, "quickbooks", "B").each("tax_code")).containsExactly("TAX");
        assertThat(Booked.of(rig, "quickbooks", "B").get("tax")).isEqualTo("0.83");
        assertThat(rig.invoices("quickbooks")).noneMatch(invoice -> invoice.has("GlobalTaxCalculation"));
        rig.run("doctor").exits(0);
    }

    @Test
    void taxCodesAreReadOnceAndAgainAfterARefusal() {
        rig.accounts("max-in-flight", 1);
        rig.send(Workload.csv(5, "quickbooks")).exits(0);
        assertThat(readsOfTaxCodes()).isEqualTo(1);
        rig.requests.clear();
        rig.fail(Script.Rule.of(Fault.REJECT).atMost(1));
        rig.serveRoutes();

        rig.write("inbox/a.csv", HEADER + "quickbooks,A,22,GBP,30,10,20\n");
        rig.awaitBatches(2);
        rig.write("inbox/b.csv", HEADER + "quickbooks,B,22,GBP,30,10,20\n");
        rig.awaitBatches(3);

        assertThat(readsOfTaxCodes()).isEqualTo(2);
    }

    private long readsOfTaxCodes() {
        return List.copyOf(rig.requests).stream()
                .filter(request -> request.query().toString().contains("from TaxCode"))
                .count();
    }

    @Test
    void aStripeDraftIsDroppedOnlyOnceItIsGone() {
        rig.fail(Script.Rule.of(Fault.REJECT).on("finalize"));
        rig.send(Workload.csv(1, "stripe")).exits(1);

        assertThat(rig.run("resolve", "stripe", "N-0", "--drop").exits(2).err())
                .contains("still has \"N-0\"", "status draft");

        rig.sandbox
                .books("stripe")
                .remove("invoice", Made.idOf(rig.invoices("stripe").get(0)));
        rig.run("resolve", "stripe", "N-0", "--drop").exits(0);
    }

    @Test
    void stripeChargesAndXeroGivesALinkOnlyOnRequest() {
        rig.editSettings("    stripe:\n", "    stripe:\n      collect: automatically\n");
        rig.editSettings("    xero:\n", "    xero:\n      online-link: true\n");

        rig.send(Workload.csv(1, "stripe", "xero")).exits(0);

        assertThat(rig.sandbox.books("stripe").created("charge")).hasSize(1);
        assertThat(rig.column("url")).allMatch(url -> url.startsWith("http"));
        assertThat(rig.column("provider_id").get(1))
                .isEqualTo(Made.idOf(rig.invoices("xero").get(0)));
    }
}
