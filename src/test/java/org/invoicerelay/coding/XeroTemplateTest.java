package org.invoicerelay.coding;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Xero's own import template, judged by what the stand-in has on record afterwards. */
@StandIns({"stripe", "xero"})
class XeroTemplateTest extends RigTest {
    private static final String HEADER =
            "*ContactName,EmailAddress,*InvoiceNumber,Reference,*InvoiceDate,*DueDate,Total,InventoryItemCode,*Description,*Quantity,*UnitAmount,Discount,*AccountCode,*TaxType,TaxAmount,TrackingName1,TrackingOption1,TrackingName2,TrackingOption2\n";
    private static final String VAT = "20% (VAT on Income)";

    /** Each row starts at the total. */
    private static String invoice(String number, String reference, String... rows) {
        return Stream.of(rows)
                .map(row -> "Heron Works,pay@heron.example," + number + "," + reference + ",2099-03-02,2099-04-01,"
                        + row + "\n")
                .collect(joining());
    }

    private Run send(String type, String rows) {
        return rig.send(HEADER + rows, "--set", "provider=" + type, "--set", "currency=GBP");
    }

    private Booked booked(String number) {
        return Booked.of(rig, "xero", number);
    }

    @Test
    void eachLineKeepsItsAccountItemTaxTypeAndTracking() {
        send(
                        "xero",
                        invoice(
                                "A",
                                "PO 88",
                                ",surv,Roof survey,2,150.00,,Consulting," + VAT + ",60.00,Region,North,team,sales",
                                ",,Deposit,1,250.00,,810,No VAT,0.00,Region,South,Team,",
                                ",,Guide books,10,4.00,,200,Zero Rated Income,0.00,,,,",
                                ",,Hall,1,90.00,,220 - Rent Received,EXEMPTOUTPUT,,,,,",
                                ",SURV,Second visit,1,50.00,,," + VAT + ",,,,,"))
                .exits(0);

        Booked invoice = booked("A");
        assertThat(invoice.each("account_code")).containsExactly("210", "810", "200", "220", "210");
        assertThat(invoice.each("item_code")).containsExactly("SURV", "", "", "", "SURV");
        assertThat(invoice.each("tax_code"))
                .containsExactly("OUTPUT2", "NONE", "ZERORATEDOUTPUT", "EXEMPTOUTPUT", "OUTPUT2");
        assertThat(invoice.each("tracking")).containsExactly("Region=North|Team=Sales", "Region=South", "", "", "");
        assertThat(invoice.fields()).containsEntry("order_number", "PO 88").containsEntry("total", "800");
    }

    @Test
    void aReverseChargeHasNoTaxAndABlankTaxTypeIsAFaultEvenAloneInItsDeadLetters() {
        send(
                        "xero",
                        invoice("A", "", "1500.00,,Scaffold,1,1500.00,,200,Domestic Reverse Charge @ " + VAT + ",,,,,")
                                + invoice("B", "", ",,Plans,1,400.00,,200,,,,,,"))
                .exits(1);

        assertThat(booked("A").fields()).containsEntry("total", "1500").containsEntry("tax", "0");
        assertThat(booked("A").each("tax_code")).containsExactly("DRCHARGESUPPLY20");
        assertThat(rig.column("message").get(1)).contains("TaxType", "is empty, though other lines have one");
        rig.run(
                        "send",
                        rig.home
                                .resolve("dead-letter/" + rig.lastBatch() + ".csv")
                                .toString())
                .exits(1);
        assertThat(rig.invoices("xero")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero"})
    void taxThatDoesNotAddUpIsHeldBack(String type) {
        send(
                        type,
                        invoice("GROSS", "", ",,Pass,3,60.00,,200," + VAT + ",30.00,,,,")
                                + invoice("NET", "", "700.00,,Rig,1,700.00,,200," + VAT + ",140.00,,,,")
                                + invoice("ZERO", "", ",,Plans,1,80.00,,200," + VAT + ",0,,,,")
                                + invoice("FAR", "", ",,Plans,1,80.00,,200," + VAT + ",15.96,,,,")
                                + invoice("EXEMPT", "", ",,Plans,1,80.00,,200,Exempt Income,16.00,,,,"))
                .exits(1);

        assertThat(rig.column("message"))
                .satisfiesExactly(
                        gross -> assertThat(gross)
                                .contains(
                                        "is not 20% of the line's amount, 180.00, but fits a price that includes tax"),
                        net -> assertThat(net).contains("is not what the lines add up to, 840.00"),
                        zero -> assertThat(zero).contains("is not 20% of"),
                        far -> assertThat(far).contains("is not 20% of"),
                        exempt -> assertThat(exempt).contains("means no tax"));
        assertThat(rig.requests)
                .noneMatch(request ->
                        request.path().contains("Contacts") || request.path().contains("customers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero"})
    void aTotalShowsThatPricesIncludeTaxAndAnAdjustedTaxIsKept(String type) {
        send(
                        type,
                        invoice("A", "", "180.00,,Pass,3,60.00,,200," + VAT + ",30.00,,,,")
                                + invoice(
                                        "B",
                                        "",
                                        ",,Clip,1,0.04,,200," + VAT + ",0.01,,,,",
                                        ",,Plans,1,80.00,,200," + VAT + ",15.98,,,,"))
                .exits(0);

        assertThat(Booked.of(rig, type, "A").get("total")).isEqualTo("180");
        assertThat(Booked.of(rig, type, "B").each("tax_amount")).containsExactly("0.01", "15.98");
        assertThat(Booked.of(rig, type, "B").each("tax_code")).containsOnly(type.equals("xero") ? "OUTPUT2" : "");
    }

    @Test
    void figuresArriveAsTypedAndTextAsText() {
        send(
                        "xero",
                        invoice(
                                "A",
                                "",
                                ",,At the east wing:,,,,,,,,,,",
                                ",,Design,6.25,77.70,,200," + VAT + ",,,,,",
                                ",,Screws,1000,0.0125,12.5,200," + VAT + ",,,,,"))
                .exits(0);

        assertThat(booked("A").each("description")).containsExactly("At the east wing:", "Design", "Screws");
        assertThat(booked("A").each("quantity")).containsExactly("", "6.25", "1000");
        assertThat(booked("A").each("unit_price")).containsExactly("", "77.7", "0.0125");
        assertThat(booked("A").each("discount_rate")).containsExactly("", "", "12.5");
        assertThat(rig.column("message")).containsExactly("row 2 has no amount, so it is a line of text");
    }

    @Test
    void ofSeveralReferencesTheFirstIsUsedAndTheResultSaysSo() {
        send(
                        "xero",
                        invoice("A", "Phase 1", ",,Walls,1,10.00,,200,No VAT,,,,,")
                                + invoice("A", "Phase 2", ",,Roof,1,20.00,,200,No VAT,,,,,"))
                .exits(0);

        assertThat(booked("A").fields())
                .containsEntry("order_number", "Phase 1")
                .containsEntry("total", "30");
        assertThat(rig.column("message").get(0)).contains("differ under \"Reference\"");
    }

    @Test
    void theRestOfTheTemplateReachesTheContactAndTheInvoice() {
        rig.send("""
*ContactName,POAddressLine2,POAddressLine3,POCity,POCountry,*InvoiceNumber,*InvoiceDate,*DueDate,*UnitAmount,Currency,BrandingTheme
Heron Works,Unit 4,Mill Yard,Derby,United Kingdom,A,2099-03-02,2099-04-01,10,GBP,trade
""", "--set", "provider=xero").exits(0);

        assertThat(booked("A").fields())
                .containsAllEntriesOf(Map.of(
                        "address_line",
                        "Unit 4, Mill Yard",
                        "address_city",
                        "Derby",
                        "address_country",
                        "United Kingdom",
                        "branding_theme",
                        "Trade"));
    }

    @Test
    void xerosOwnRateArrivesAsTypedAndOneThatItWouldDistortIsHeldBack() {
        String file =
                "*ContactName,*InvoiceNumber,*InvoiceDate,*DueDate,*UnitAmount,Currency,CurrencyRate\nHeron,E,2099-03-02,2099-04-01,100,EUR,1.153847\n";
        assertThat(rig.run("check", rig.file(file), "--set", "provider=xero")
                        .exits(0)
                        .out())
                .contains("1 EUR is worth 0.866666 of");
        rig.send(file, "--set", "provider=xero").exits(0);
        rig.send(
                        "provider,reference,customer_name,due_days,unit_price,currency,exchange_rate\nxero,U,Heron,30,100,USD,16250\n")
                .exits(1);

        assertThat(rig.invoices("xero"))
                .singleElement()
                .satisfies(invoice ->
                        assertThat(invoice.path("CurrencyRate").decimalValue()).isEqualByComparingTo("1.153847"));
        assertThat(rig.column("message").get(0)).contains("or give 16129.03");
    }
}
