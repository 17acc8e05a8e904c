package org.invoicerelay.coding;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings and columns that change how a whole invoice is made. */
@StandIns({"quickbooks", "stripe", "xero"})
class ChargesAndDraftsTest extends RigTest {
    private void set(String type, String settings) {
        rig.editSettings("    " + type + ":\n", "    " + type + ":\n" + settings.indent(6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "xero; account; 230,240,860; 200,200,230,860,240,240",
                "quickbooks; item; 16,17,15; Services,Services,Delivery,Design,Discount,Discount"
            })
    void shippingDiscountsAndAdjustmentsGoWhereTheSettingsSay(String type, String kind, String codes, String expected) {
        set(
                type,
                "shipping-%1$s: '%%s'\ndiscount-%1$s: '%%s'\nadjustment-%1$s: '%%s'"
                        .formatted(kind)
                        .formatted((Object[]) codes.split(",")));
        rig.run("doctor").exits(0);
        rig.send("""
reference,customer_name,currency,due_days,description,unit_price,tax_rate,tax_amount,shipping_amount,document_discount,adjustment
A,Heron,GBP,30,Plans,100,20,,8,15,0.25
A,,,,Fuel,50,5,2.25,,,
""", "--set", "provider=" + type).exits(0);

        Booked invoice = Booked.of(rig, type, "A");
        assertThat(String.join(",", invoice.each(kind + "_code"))).isEqualTo(expected);
        assertThat(invoice.each("amount")).containsExactly("100", "50", "8", "0.25", "-10", "-5");
        assertThat(invoice.fields()).containsEntry("tax", "20.25").containsEntry("total", "163.5");
    }

    @ParameterizedTest
    @CsvSource({"xero, SURV, Region=North, Zero Rated Income", "quickbooks, Design, Class=Retail, Exempt"})
    void aCreditNoteMadeFromAnInvoiceCarriesItsCoding(String type, String item, String tracking, String tax) {
        rig.send(
                        "provider,reference,customer_name,currency,exchange_rate,due_days,description,unit_price,item_code,tracking,tax_code,shipping_amount\n"
                                + String.join(",", type, "A,Dijk BV,EUR,0.8,30,Plans,100", item, tracking, tax, "5\n"))
                .exits(0);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);
        String page =
                "/documents/" + rig.ledger().rows("SELECT id FROM document").get(0);
        assertThat(clerk.get(page).body()).contains(item, tracking, tax, "Exchange rate: 0.8");

        clerk.post(
                page + "/credit/confirm",
                "reference=A-CN1&seen="
                        + Visitor.field(clerk.get(page + "/credit").body(), "seen"));
        rig.awaitBatches(2);

        Booked invoice = Booked.of(rig, type, "A");
        Booked credit = Booked.of(rig, type, "A-CN1");
        assertThat(credit.lines()).isEqualTo(invoice.lines());
        assertThat(credit.get("exchange_rate")).isEqualTo("0.8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero"})
    void aDraftIsDeliveredButOwedOnlyOnceItIsApproved(String type) {
        set(type, "create-as: draft\nsend-email: true");
        rig.fail(Script.Rule.of(Fault.ERROR_AFTER).atMost(1));
        rig.send(Workload.csv(2, type)).exits(0);

        assertThat(rig.column("provider_status")).containsOnly("draft");
        assertThat(rig.column("amount_due")).containsOnly("0.00");
        assertThat(rig.sandbox.books(type).created("email")).isEmpty();

        ObjectNode first = rig.sandbox
                .books(type)
                .find("invoice", rig.column("provider_id").get(0))
                .orElseThrow();
        first.put(type.equals("xero") ? "Status" : "status", type.equals("xero") ? "AUTHORISED" : "open");
        rig.run("sync", type).exits(0);
        assertThat(rig.column("amount_due")).containsExactly("100.00", "0.00");
    }

    @Test
    void stripeCollectsAsTheRowSaysButChargesNoEarlierDebt() {
        rig.run("doctor").exits(0);
        rig.sandbox
                .books("stripe")
                .seed(
                        "customer",
                        "cus_owing",
                        Json.object()
                                .put("id", "cus_owing")
                                .put("email", "a@owing.example")
                                .put("balance", 3000));
        rig.send("""
provider,reference,customer_id,currency,due_days,unit_price,stripe.collect
stripe,A,cus_22,GBP,30,10,automatically
stripe,B,cus_22,GBP,30,11,
stripe,C,cus_owing,GBP,30,12,automatically
""").exits(0);

        assertThat(rig.sandbox.books("stripe").created("charge"))
                .extracting(charge -> charge.path("about").asText())
                .containsExactly(rig.column("provider_id").get(0));
        assertThat(rig.column("message"))
                .containsExactly(
                        "",
                        "",
                        "Stripe adds 30.00 that the customer owed before to what is due, so no card is charged automatically");
    }

    @Test
    void stripeGetsAPriceOnlyWhereItIsTheRowsOwn() {
        rig.send("""
provider,reference,customer_id,currency,due_days,description,quantity,unit_price,item_code
stripe,A,cus_22,EUR,30,Seats,2,49.00,licence_eur
stripe,A,,,,Cheaper seats,2,45.00,licence_eur
stripe,A,,,,Monthly,1,5.00,licence_monthly
stripe,A,,,,Hours,7.5,82.50,Design
stripe,A,,,,Refund,1,-5.00,Design
""").exits(0);

        Booked invoice = Booked.of(rig, "stripe", "A");
        assertThat(invoice.each("price"))
                .containsExactly("price_licence", "price_inline", "price_inline", "price_inline", "");
        assertThat(invoice.each("item_code"))
                .containsExactly("Workshop licence", "Workshop licence", "Workshop licence", "Design", "Design");
        assertThat(invoice.each("amount")).containsExactly("98", "90", "5", "618.75", "-5");
        assertThat(invoice.each("description")).contains("Hours (7.5 × 82.50)");
    }
}
