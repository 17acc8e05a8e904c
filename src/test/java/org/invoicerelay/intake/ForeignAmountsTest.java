package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.document.Submission;
import org.invoicerelay.rig.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignAmountsTest {
    private static final String XERO = "ContactName,InvoiceNumber,InvoiceDate,UnitAmount,";
    private static final String ZOHO = "Invoice Number,Customer Name,Item Name,Item Price,Is Inclusive Tax,";
    private static final String ODOO =
            "Number,Partner,Invoice lines/Label,Invoice lines/Quantity,Invoice lines/Unit Price,";
    private static final String PEAK = "ลำดับที่,วันที่เอกสาร,เลขที่เอกสาร,ลูกค้า,คำอธิบาย,จำนวน,ราคาต่อหน่วย,";

    @TempDir
    Path folder;

    private Checker reader() {
        return new Checker(folder)
                .set("provider", "navixy")
                .set("currency", "EUR")
                .set("customer_name", "Fir");
    }

    private static String outcome(List<Submission> read) {
        return read.stream()
                .map(one -> one.document() == null
                        ? one.faults()
                        : "=" + one.total().amount())
                .collect(joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shipping_amount                      | 8       | =338.00
            shipping_amount,shipping_tax_rate    | 8,25    | =340.00
            document_discount                    | 30      | =297.00
            document_discount_rate               | 50      | =165.00
            document_discount,discount_after_tax | 30,yes  | =300.00
            adjustment                           | -0.4    | =329.60
            document_discount                    | 301     | must lie between zero and the lines' sum, 300.00
            document_discount,document_discount_rate | 5,50 | makes a discount of 150.00
            """)
    void anAmountOfTheWholeDocumentCountsOnce(String headings, String cells, String expected) {
        assertThat(outcome(reader().read("reference,unit_price,tax_rate," + headings + "\nA,100,10," + cells
                        + "\nA,200,10," + cells + "\n")))
                .contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            xero | TaxType                      | 20% (VAT on Income) | =120.00
            xero | TaxType                      | Tax Exempt          | =100.00
            xero | TaxType                      | OUTPUT2             | does not say the tax's rate
            xero | TaxAmount,Total              | 20,100              | =100.00
            xero | TaxTotal,Total               | 20,120              | =120.00
            xero | InvoiceAmountPaid,Total      | 40,100              | may not be owed in full
            xero | InvoiceAmountDue,Total       | 60,100              | some of it may be paid
            xero | InvoiceAmountDue,Status      | 100,Awaiting Payment | =100.00
            xero | Status                       | Draft               | not to be billed
            xero | Surcharge                    | 5                   | under Surcharge, which is not read
            xero | Surcharge,Total              | 5,100               | =100.00
            zoho | Item Tax %,Round Off,Total   | 18.5,0.5,119        | =119.00
            zoho | Shipping Charge,Shipping Charge Tax % | 10,20      | =112.00
            zoho | Item Tax %,Entity Discount Percent,Is Discount Before Tax | 10,50,true | =55.00
            zoho | Discount(%),TDS Amount       | 10,2                | may not be owed in full
            zoho | Item Tax %,Discount(%),Is Discount Before Tax | 10,50,false | this line's discount too
            zoho | Cash Paid,Total              | 30,100              | may not be owed in full
            zoho | Unpaid Amount                | 100                 | =100.00
            odoo | Invoice lines/Taxes          | 15%                 | =115.00
            odoo | Invoice lines/Taxes          | 15% incl.           | not added to the price
            odoo | Payment Status               | Reversed            | not to be billed
            odoo | Total,Total Signed           | 100,-100            | credit note
            peak | อัตราภาษี                    | 0.07                | =107.00
            peak | อัตราภาษี,ประเภทราคา         | 7%,3                | means no tax
            peak | ถูกหัก ณ ที่จ่าย(ถ้ามี)      | 3                   | may be a rate or an amount
            """)
    void aBuiltInProfileDropsNothingThatChangesWhatIsOwed(
            String program, String headings, String cells, String expected) {
        String file = switch (program) {
            case "xero" -> XERO + "%s\nFir,1,2027-01-18,100,%s\n";
            case "zoho" -> ZOHO + "%s\n1,Fir,Tea,100,false,%s\n";
            case "odoo" -> ODOO + "%s\n1,Fir,Tea,1,100,%s\n";
            default -> PEAK + "%s\n1,20270118,1,Fir,Tea,1,100,%s\n";
        };

        assertThat(outcome(reader().read(file.formatted(headings, cells)))).contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rates: fraction | A,100,0.07,             | =107.00
            rates: fraction | A,100,7%,               | =107.00
            rates: fraction | A,100,7,                | is not a fraction
            rates: percent  | A,100,0.07,             | =100.07
            ignore: []      | A,100,0.07,107          | =107.00
            ignore: []      | A,100,0.07,100.07       | =100.07
            ignore: []      | A,100,0.07,             | may be per cent or a fraction
            ignore: []      | A,100,0.5,;B,100,20,    | =100.50 =120.00
            """)
    void aForeignRateIsReadAsTheProfileOrTheTotalSays(String setting, String rows, String expected) {
        Checker reader =
                reader().profile("columns: {reference: No, unit_price: Net, tax_rate: VAT, total: Sum}\n" + setting);

        assertThat(outcome(reader.read("No,Net,VAT,Sum\n" + rows.replace(';', '\n') + "\n")))
                .contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reference,total;A,99                                                  | =99.00
            Number,Invoice lines/Label,Invoice lines/Quantity,Invoice lines/Unit Price;1,Tea,,5 | Quantity): is required
            reference,total,tax_rate;A,110,10                                     | =110.00
            reference,unit_price,total;A,,99                                      | is required
            reference,description,line_amount;A,Tea,10;A,Cup,5;A,Total,15         | =15.00
            reference,description,line_amount;A,Tea,10;A,Total,15                 | is labelled as a total
            reference,description,line_amount;A,Tea,10;,,;Printed by Fir Books,,  | =10.00
            Number,Invoice Partner Display Name,Total Signed;1,Fir,115            | =115.00
            """)
    void totalsAndFootersAreNoLines(String rows, String expected) {
        String outcome = outcome(reader().read(rows.replace(';', '\n') + "\n"));

        assertThat(outcome).contains(expected);
        assertThat(outcome.contains("row ")).isEqualTo(!expected.startsWith("="));
    }

    @Test
    void aReferenceCanBeComposedWhereTheProgramGivesNone() {
        Checker reader = reader().profile("columns: {reference: {from: No, compose: [Day, Order]}, unit_price: Net}");

        assertThat(Checker.outline(reader.read("No,Day,Order,Net\n,20270118,PO-1,5\nIV-3,20270118,PO-2,6\n")))
                .containsExactly("20270118-PO-1 5.00", "IV-3 6.00");
    }

    @Test
    void anOwnProfileKeepsItsResultAndIsWarned() {
        try (Rig rig = new Rig(folder)) {
            String profile = rig.write(
                            "own.yaml",
                            "columns: {reference: No, unit_price: Net}\nskip: {Side: [Asset]}\ndefaults: {provider: byl}")
                    .toString();
            String file = rig.file(
                    "No,Net,Discount Amount,Adjustment,Side,description\nA,900,100,7,Income,Tea\nA,900,,,Asset,Tea\n");

            assertThat(rig.run("check", file, "--profile", profile).exits(0).out())
                    .contains(
                            "read by its heading alone: discount_amount (Discount Amount)",
                            "no role: Adjustment",
                            "warning: the column \"Adjustment\"",
                            "1 row skipped",
                            "800.00");
            assertThat(rig.run("send", file, "--profile", profile).exits(0).err())
                    .contains("warning: the column \"Adjustment\"");
        }
    }

    @Test
    void linesCanStandInAFileOfTheirOwn() {
        Checker reader = reader().profile(
                        "columns: {reference: No, total: Sum, unit_price: lines/Sum}\njoin: {file: lines.csv, by: [Id, Of]}");
        reader.write("lines.csv", "Of,Sum\n7,10\n8,5\n7,2\n".getBytes(UTF_8));

        assertThat(Checker.outline(reader.read("Id,No,Sum\n7,A,12\n8,B,6\n9,C,1\n")))
                .containsExactly("A 12.00", "B invalid", "C invalid");
        assertThatThrownBy(() -> reader.read("Id,No,Sum\n7,A,12\n"))
                .hasMessageContaining("lines.csv row 3 is a line of \"8\"");
    }

    @Test
    void aDeadLetterFileIsReadAsItFirstWas() throws IOException {
        try (Rig rig = new Rig(folder)) {
            String profile = rig.write("own.yaml", "columns: {reference: No, unit_price: Net, description: What}")
                    .toString();
            rig.run(
                            "send",
                            rig.file("No,Net,What\nA,1OO,Tea\n"),
                            "--profile",
                            profile,
                            "--set",
                            "provider=byl",
                            "--set",
                            "tax_rate=10")
                    .exits(1);
            String corrected;
            try (Stream<Path> files = Files.list(folder.resolve("dead-letter"))) {
                corrected = rig.file(
                        Files.readString(files.findFirst().orElseThrow()).replace("A,1OO", "A,100"));
            }

            assertThat(rig.run("check", corrected).exits(0).out()).contains("110.00");
            assertThat(rig.run("check", corrected, "--set", "tax_rate=20")
                            .exits(0)
                            .out())
                    .contains("120.00");
            String mended = rig.write(
                            "mended.yaml",
                            "columns: {reference: No, line_amount: Net}\nignore: [What]\ndefaults: {description: Tea}")
                    .toString();
            assertThat(rig.run("check", corrected, "--profile", mended).exits(0).out())
                    .contains("110.00")
                    .doesNotContain("unit_price");
        }
    }
}
