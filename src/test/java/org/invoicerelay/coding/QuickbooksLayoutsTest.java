package org.invoicerelay.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that people import into QuickBooks, judged by what the stand-in has on record afterwards. */
@StandIns("quickbooks")
class QuickbooksLayoutsTest extends RigTest {
    private static final String US =
            "*InvoiceNo,*Customer,*InvoiceDate,Item(Product/Service),*ItemAmount,Taxable,TaxRate,ItemTaxAmount\n";

    private Run send(String currency, String csv) {
        return rig.send(csv, "--set", "provider=quickbooks", "--set", "currency=" + currency);
    }

    private void moveTo(String country, String settings) {
        rig.sandbox.books("quickbooks").set("country", country);
        rig.editSettings("tax-codes: {'20': '3', '5': '8', '0': '10'}", settings);
        rig.run("doctor").exits(0);
    }

    private Booked booked(String number) {
        return Booked.of(rig, "quickbooks", number);
    }

    @Test
    void intuitsTemplateKeepsItsProductsClassesTermsAndPrivateMemo() {
        send("GBP", """
*InvoiceNo,*Customer,*InvoiceDate,*DueDate,Terms,Location,Memo,Item(Product/Service),ItemDescription,ItemQuantity,ItemRate,*ItemAmount,*ItemTaxCode,Class,Service Date
7,Wren Catering:Station Cafe,01/20/2027,,Net 60,North,pays late,WT-40,Oak top,2.5,80.10,200.25,20.0% S,Trade:Export,01/18/2027
7,,,,,,,Joinery:Fitting,,3,,100.00,Exempt,Retail,
7,,,,,,,,Thank you for the tea,,,,,,
8,Wren Catering,01/20/2027,,trade account,,,Design,,,,50.00,20.0% RC CIS,,
""").exits(0);

        Booked invoice = booked("7");
        assertThat(invoice.fields())
                .containsAllEntriesOf(Map.of(
                        "customer_name",
                        "Wren Catering:Station Cafe",
                        "due_date",
                        "2027-03-21",
                        "payment_terms",
                        "Net 60",
                        "private_note",
                        "pays late",
                        "notes",
                        "",
                        "total",
                        "340.3",
                        "tax_lines",
                        "ES-0.0 0 on 100, SS-20.0 40.05 on 200.25"));
        assertThat(invoice.each("item_code")).containsExactly("Joinery:Worktops", "Joinery:Fitting", "");
        assertThat(invoice.each("quantity")).containsExactly("2.5", "3", "");
        assertThat(invoice.each("tax_code")).containsExactly("20.0% S", "Exempt", "");
        assertThat(invoice.each("tracking"))
                .startsWith("Class=Trade:Export|Location=North", "Class=Retail|Location=North");
        assertThat(invoice.each("service_start")).containsExactly("2027-01-18", "", "");
        assertThat(booked("8").fields()).containsEntry("due_date", "2027-03-06").containsEntry("total", "50");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Invoice No,Customer,Invoice Date,Due Date,Terms,Memo,Message displayed on invoice,Billing Address City,Sales Tax Amount,Product/Service,Product/Service Quantity,Product/Service Rate,Product/Service Taxable,Product/Service Class",
                "RefNumber,Customer,TxnDate,DueDate,SalesTerm,PrivateNote,Msg,BillAddrCity,TaxAmt,LineItem,LineQty,LineUnitPrice,LineTaxable,LineClass"
            })
    void otherImportersLayoutsAreRecognised(String header) {
        moveTo("US", "");
        send(
                        "USD",
                        header
                                + "\n9,Lark LLC,01/20/2027,,net15,Ask Sam,Thanks,Austin,7.00,Worktops,2,50.00,1,Trade\n9,,,,,,,,,Design,1,30.00,0,\n")
                .exits(0);

        assertThat(booked("9").fields())
                .containsAllEntriesOf(Map.of(
                        "due_date",
                        "2027-02-04",
                        "private_note",
                        "Ask Sam",
                        "notes",
                        "Thanks",
                        "address_city",
                        "Austin",
                        "tax",
                        "7",
                        "total",
                        "137"));
        assertThat(booked("9").each("tax_code")).containsExactly("TAX", "NON");
        assertThat(booked("9").each("tracking")).containsExactly("Class=Trade", "");
    }

    @Test
    void aForeignInvoiceGetsItsOwnRateOrTheDaysAndNeverOne() {
        send("GBP", """
InvoiceNo,Customer,InvoiceDate,ItemDescription,ItemAmount,Currency,Exchange Rate
1,Dijk BV,2027-01-20,Plans,500.00,EUR,0.8654
2,Kawa KK,2027-01-20,Plans,1000000,JPY,
3,Berg AG,2027-01-20,Plans,500.00,CHF,
4,Wren Catering,2027-01-20,Plans,500.00,GBP,0.8654
""").exits(1);

        assertThat(booked("1").get("exchange_rate")).isEqualTo("0.8654");
        assertThat(booked("2").get("exchange_rate")).isEqualTo("0.005249");
        assertThat(rig.column("message").get(2)).contains("has no rate for CHF on 2027-01-20");
        assertThat(rig.column("message").get(3)).contains("GBP is the company's own");
        assertThat(rig.invoices("quickbooks")).hasSize(2);
    }

    @Test
    void aStatedSalesTaxOverridesQuickbooksOwnAndAnUnstatedOneIsHeldBack() {
        moveTo("US", "");
        send(
                        "USD",
                        US
                                + "1,Lark LLC,01/20/2027,Design,200.00,Y,6%,\n1,,,Delivery,10.00,N,,\n2,Lark LLC,01/20/2027,Design,100.00,Y,,7.13\n3,Lark LLC,01/20/2027,Design,100.00,Y,,\n")
                .exits(1);

        assertThat(booked("1").fields()).containsEntry("tax", "12").containsEntry("total", "222");
        assertThat(booked("2").get("total")).isEqualTo("107.13");
        assertThat(rig.column("message").get(2)).contains("tax: by-provider");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTaxThatQuickbooksWorksOutIsRecordedWithItsTotal(boolean replyIsLost) {
        moveTo("US", "tax: by-provider");
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("DocNumber").atMost(replyIsLost ? 1 : 0));
        String file = US + "1,Lark LLC,01/20/2027,Design,200.00,Y,,\n1,,,Delivery,10.00,N,,\n";

        assertThat(send("USD", file).exits(0).out()).contains("226.50 USD");

        assertThat(booked("1").get("total")).isEqualTo("226.5");
        assertThat(rig.results(rig.lastBatch()).get(0))
                .containsEntry("total", "226.50")
                .containsEntry("amount_due", "226.50");
        assertThat(rig.column("message").get(0))
                .contains("the tax that the provider worked out")
                .doesNotContain("ours is");
        rig.run("sync").exits(0);
        rig.run("doctor").exits(0);
        send("USD", file).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate");
    }

    @Test
    void anOrderNumberGoesWhereItIsPrinted() {
        String file = "reference,customer_id,unit_price,order_number\nA,22,10,PO 5\nB,22,11,Blanket order 2027-0001\n";
        send("GBP", file).exits(0);
        moveTo("US", "");
        send("USD", file.replace("\nA,", "\nC,").replace("\nB,", "\nD,")).exits(0);

        assertThat(booked("A").fields()).containsEntry("order_number", "PO 5").containsEntry("notes", "");
        assertThat(booked("B").get("notes")).isEqualTo("Order number: Blanket order 2027-0001");
        assertThat(booked("D").fields())
                .containsEntry("order_field", "Blanket order 2027-0001")
                .containsEntry("notes", "");
    }

    @Test
    void aCanadianCodeIsSplitByItsRates() {
        moveTo("CA", "tax-codes: {'5': '4', '12': '7', '14.975': '9', '0': '5'}");
        send(
                        "CAD",
                        "reference,customer_id,unit_price,tax_code\nA,22,100.00,GST/PST BC\nA,,50.00,gst\nB,22,200.00,GST/QST QC - 9.975\n")
                .exits(0);
        send("CAD", "reference,customer_id,unit_price,tax_rate\nC,22,10.10,12\n")
                .exits(0);

        assertThat(booked("A").fields())
                .containsEntry("tax_lines", "GST 7.5 on 150, PST (BC) 7 on 100")
                .containsEntry("total", "164.5");
        assertThat(booked("B").get("tax_lines")).isEqualTo("GST 10 on 200, QST 19.95 on 200");
        assertThat(booked("C").get("tax_lines")).isEqualTo("GST 0.51 on 10.1, PST (BC) 0.7 on 10.1");
    }

    @Test
    void anInvoiceThatQuickbooksTaxedIsStillKnownUnderAnotherSpellingAndIsCreditedWithItsTax() {
        moveTo("US", "tax: by-provider");
        String header = "operation,reference,target,customer_name,unit_price,tax_code\n";
        send("USD", header + ",0042,,Lark LLC,200,TAX\n").exits(0);

        send("USD", header + ",42,,Lark LLC,200,TAX\ncredit_note.create,C1,0042,Lark LLC,201,TAX\n")
                .exits(1);
        assertThat(rig.column("status")).containsExactly("conflict", "invalid");
        send("USD", header + "credit_note.create,C2,0042,Lark LLC,200,TAX\n").exits(0);

        assertThat(rig.invoices("quickbooks")).singleElement().satisfies(invoice -> {
            assertThat(invoice.path("TotalAmt").decimalValue()).isEqualByComparingTo("216.5");
            assertThat(invoice.path("Balance").decimalValue()).isZero();
        });
    }

    @Test
    void aTaxThatQuickbooksAddsUnaskedIsAMismatch() {
        moveTo("US", "");
        rig.override("mappings/quickbooks/sale.jslt", "$is_taxed and not($model.tax_by_provider)", "false");

        send("USD", US + "1,Lark LLC,01/20/2027,Design,200.00,Y,0%,\n");

        assertThat(rig.results(rig.lastBatch()).get(0)).containsEntry("total", "200.00");
        assertThat(rig.column("message").get(0)).contains("216.5", "ours is");
    }

    @Test
    void theInvoicesRateMayStandOnItsFirstRowOrOnEveryRow() {
        moveTo("US", "");
        send("USD", US + """
        1,Lark LLC,01/20/2027,Design,40.00,N,9%,
        1,,,Design,100.00,Y,,
        2,Lark LLC,01/20/2027,Design,100.00,Y,9%,
        2,,,Design,40.00,N,9%,
        """).exits(0);

        assertThat(booked("1").fields()).containsEntry("tax", "9").containsEntry("total", "149");
        assertThat(booked("2").fields()).containsEntry("tax", "9").containsEntry("total", "149");
    }

    @Test
    void aBritishCompanyWithoutTaxCodesDoesNotGetAmericanOnes() {
        rig.editSettings("tax-codes: {'20': '3', '5': '8', '0': '10'}", "");
        send("GBP", "reference,customer_id,unit_price,tax_rate,tax_code,shipping_amount\nA,22,10,,20.0% S,5\n")
                .exits(1);
        assertThat(rig.column("message").get(0)).contains("give the account tax-codes");
        send("GBP", "reference,customer_id,unit_price,tax_rate\nB,22,10,20\n").exits(1);
        assertThat(rig.column("message").get(0)).contains("give the account tax-codes");

        assertThat(rig.invoices("quickbooks")).isEmpty();
    }

    @Test
    void whatTheOtherImportersSayOfTaxIsFollowedOrHoldsTheInvoiceBack() {
        send("GBP", """
        Invoice No,Customer,Invoice Date,Product/Service,Product/Service Amount,Sales Tax Code,Global Tax Calculation,Discount Amount,Apply Tax After Discount,Shipping Charge,Shipping Tax Code,ShipItem
        1,Wren Catering : Station Cafe,01/20/2027,Design,100,20.0% S,TaxExcluded,10,FALSE,,,
        2,Wren Catering,01/20/2027,Design,100,20.0% S,TaxExcluded,10,TRUE,,,
        3,Wren Catering,01/20/2027,Design,100,20.0% S,NotApplicable,,,,,
        4,Wren Catering,01/20/2027,Design,100,20.0% S,,,,10,20.0% S,
        5,Wren Catering,01/20/2027,Design,100,20.0% S,,,,10,,Delivery
        """).exits(1);

        assertThat(booked("1").fields())
                .containsEntry("total", "110")
                .containsEntry("customer_name", "Wren Catering:Station Cafe");
        assertThat(booked("2").get("total")).isEqualTo("108");
        assertThat(rig.column("message").get(2)).contains("is for 20%, but the row states 0%");
        assertThat(rig.column("message").get(3)).contains("Shipping Tax Code", "would not be booked");
        assertThat(rig.column("message").get(4)).contains("ShipItem", "would not be booked");
    }

    @Test
    void aListedTermOutweighsADefaultDueDate() {
        rig.send(
                        "reference,customer_id,issue_date,payment_terms,unit_price\nA,22,2027-01-20,trade account,10\n",
                        "--set",
                        "provider=quickbooks",
                        "--set",
                        "currency=GBP",
                        "--set",
                        "due_days=30")
                .exits(0);

        assertThat(booked("A").get("due_date")).isEqualTo("2027-03-06");
    }
}
