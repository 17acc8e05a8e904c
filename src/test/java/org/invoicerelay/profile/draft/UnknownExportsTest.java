package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.DraftProof;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports that nobody has written a profile for, through the commands that a person runs. */
@StandIns("navixy")
class UnknownExportsTest extends RigTest {
    private static final String STATUSES =
            "Invoice No,Customer,Total,Zork\n1,Fir,10,Blip\n2,Oak,20,Blop\n3,Yew,30,Blip\n";

    @BeforeEach
    void useAccountsThatTakeAnyCurrency() throws IOException {
        Files.delete(rig.home.resolve("relay.yaml"));
    }

    private String suggest(String file, String... options) {
        return rig.run(Stream.concat(Stream.of("profile", "suggest", file), Stream.of(options))
                        .toArray(String[]::new))
                .exits(0)
                .out();
    }

    private Run check(String file, String profile, String currency) {
        return rig.run(
                "check",
                file,
                "--json",
                "--set",
                "provider=navixy",
                "--set",
                "currency=" + currency,
                "--profile",
                rig.write("own.yaml", profile).toString());
    }

    private static String outline(Run check) {
        return check.jsonLines().stream()
                .filter(line -> line.has("reference"))
                .map(line -> line.path("reference").asText()
                        + (line.path("status").asText().equals("valid")
                                ? "="
                                        + line.path("total")
                                                .decimalValue()
                                                .stripTrailingZeros()
                                                .toPlainString()
                                        + line.path("currency").asText()
                                : " held"))
                .collect(joining(" "));
    }

    private String file(String rows) {
        return rig.file(rows.replace("; ", "\n") + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            N° de facture,État,Client,Montant TTC,Montant HT,TVA 20%; 1,Réglée,A,120,100,20; 2,Émise,B,60,50,10   | EUR | 1 held 2=60EUR    | line_amount: "Montant HT"
            Номер счёта,Покупатель,Сумма,Состояние; 1,А,500,Не оплачен; 2,Б,700,Отменён                           | KZT | 1=500KZT 2 held   | "Состояние": ["Не оплачен"]
            Belge No,Cari,Belge Türü,Tutar; 1,A,Satış,50; 2,B,İade,20                                             | TRY | 1=50TRY 2 held    | customer_name: "Cari"
            เลขที่เอกสาร,ชื่อลูกค้า,มูลค่า,ภาษีมูลค่าเพิ่ม,ยอดรวมสุทธิ,สถานะ; 1,ก,100,7,107,รอชำระ; 2,ข,200,14,214,ยกเลิก | THB | 1=107THB 2 held | total:
            Rechnungsnummer,Kunde,Menge,Einzelpreis,Preiseinheit,Gesamtbetrag; 1,A,250,8,100,20                   | EUR | 1=20EUR           | base_quantity: "Preiseinheit"
            Invoice No,Client,Amount,Ccy; 1,A,5,EUR; 2,B,900,JPY                                                  | EUR | 1=5EUR 2=900JPY   | currency: "Ccy"
            Invoice No,Client,Currency,Total ex VAT,VAT,Total inc VAT; 1,A,kr,100,25,125                          | SEK | 1=125SEK          | total: "Total inc VAT"
            Invoice No,Client,Total (USD); 1,A,5                                                                  | EUR | 1 held            | total: "Total (USD)"
            Invoice No,Client,Total,Total (Company Currency); 1,A,5,5; 2,B,10,37.5                                | SAR | 1=5SAR 2 held     | total: "Total"
            Invoice No,Client,Amount,Zork; 1,A,5,14/01/2027; 2,B,6,                                               | EUR | 1 held 2=6EUR     | "Zork": "due_date"
            Invoice No,Client,Amount,Country,Zork; 1,A,5,Peru,; 2,B,6,Chad,                                       | EUR | 1=5EUR 2=6EUR     | "Zork": [""]
            Invoice No,Client,Balance; 1,A,5                                                                      | EUR | 1 held            | "Balance": "due"
            Shop; Date,Party,Voucher Type,Voucher No,Debit,Payment; 2027-01-05,A,Sales,1,90,; 2027-01-06,A,Receipt,1,,40 | INR | 1=90INR    | "Voucher Type": ["Receipt"]
            Invoice No,Client,Product 1,Qty 1,Rate 1,Product 2,Qty 2,Rate 2; 1,A,Tea,2,5,Cup,1,3; 2,B,Pot,1,9,,0,0 | EUR | 1=13EUR 2=9EUR   | ["Rate 1", "Rate 2"]
            Invoice ID,Number,Client,Email,template,Amount; x81,1,A,me@shop.example,default,5; x82,2,B,me@shop.example,default,6 | EUR | 1=5EUR 2=6EUR | not used: "Email"
            Invoice No,Client,Amount,Zork; 1,A,5,14.01.2027; 2,B,6,                                               | EUR | 1 held 2=6EUR     | "Zork": "paid"
            Invoice No,Client,Total,Paid,Balance; 1,A,500 kr,500 kr,0 kr; 2,B,7 kr,,7 kr; 3,C,8 kr,,-             | SEK | 1 held 2=7SEK 3 held | total: "Total"
            Invoice No,Client,Amount,Credit Note; 1,A,5,Issued; 2,B,6,No                                          | EUR | 1 held 2=6EUR     | "bill Issued"
            Invoice No,Client,Total,Email Status,Zork; 1,A,5,Sent,0; 2,B,6,Sent,0                                 | EUR | 1 held 2 held     | "Zork": "due"
            Invoice No,Client,Total,Status; 1,A,5,Paid by bank transfer on the third of January 2027; 2,B,6,Open  | EUR | 1 held 2=6EUR     | "Status": [""]
            Invoice No,Client,Qty,Unit,Price; 1,A,500,per 100,5                                                   | EUR | 1 held            | "Unit": "base_quantity"
            Documento,Numero,Cliente,Importo; Fattura,1,A,5; Nota di credito,2,A,3; Proforma,3,B,9               | EUR | 1=5EUR 2 held 3 held | reference: "Numero"
            Invoice No,Client,Amount,Notes; 1,A,5,Pagada; 2,B,6,Thank you                                         | EUR | 1 held 2=6EUR     | notes: "Notes"
            CAD Services Ltd; Invoice No,Client,Amount; 1,A,5                                                     | EUR | 1=5EUR            | line_amount: "Amount"
            All amounts in TRY; Invoice No,Client,Amount; 1,A,5                                                    | EUR | 1 held            | line_amount: "Amount"
            No,Customer,Amount,Amount Including VAT; 1,A,100,120; 2,B,50,50; 3,C,10,12                            | GBP | 1=120GBP 2=50GBP 3=12GBP | total: "Amount Including VAT"
            Fatura No,Cari,Döviz,Genel toplam,Genel toplam (TL); 1,A,TRY,5,5; 2,B,USD,10,400                      | TRY | 1=5TRY 2=10USD    | total: "Genel toplam"
            Invoice No,Client,Amount,Currency; 1,A,5,United States Dollar - USD                                   | EUR | 1=5USD            | currency: "Currency"
            เลขที่,วันที่,ลูกค้า,จำนวนเงิน; 1,15/01/2570,ก,5                                                      | THB | 1=5THB            | calendar: buddhist
            Invoice No,Client,Price,Discount %,Total,Total Signed; 1,A,1000,10,900,999.5; 2,B,50,10,45,45         | EUR | 1 held 2=45EUR    | total: "Total"
            Invoice No,Client,Amount; 1,A,5; ,#N/A,0; ,#N/A,0                                                     | EUR | 1=5EUR            | line_amount: "Amount"
            """)
    void anUneditedDraftIsRightOrAsks(String rows, String currency, String expected, String says) {
        String file = file(rows);
        String draft = suggest(file);

        assertThat(outline(check(file, draft, currency))).as(draft).isEqualTo(expected);
        assertThat(draft).contains(says);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unplaced: hold                       | Zork     | Storniert | not to be billed
            unplaced: hold                       | Notes2   | pagada    | not to be billed
            unplaced: hold                       | Zork     | USD       | another currency than EUR
            unplaced: hold                       | Zork     | Credit    | "valid"
            unplaced: hold                       | Zork     | Pen       | "valid"
            'unplaced: hold\\nignore: [Zork]'    | Zork     | Paid      | "valid"
            unplaced: hold                       | Unit     | KGS       | "valid"
            unplaced: hold                       | AMTPAID  | 5         | may not be owed in full
            unplaced: hold                       | Journal  | USD       | another currency than EUR
            unplaced: warn                       | Zork     | Paid      | "valid"
            unplaced: hold                       | Lignes/Statut | Annulée | not to be billed
            """)
    void aSavedProfileHoldsBackAKnownWordOrAnotherCurrencyInAnyColumn(
            String setting, String heading, String cell, String expected) {
        assertThat(check(
                                file("No,Who,Sum," + heading + "; 1,A,5," + cell),
                                "columns: {reference: No, customer_name: Who, total: Sum}\n"
                                        + setting.replace("\\n", "\n"),
                                "EUR")
                        .out())
                .contains(expected);
    }

    @Test
    void extendsInheritsWhatItsParentHoldsBack() {
        String file = file(
                "Number,Invoice Partner Display Name,Payment Status,Total in Currency Signed,Total Signed; 1,A,Not Paid,5,5; 2,B,Paid,6,6; 3,C,Not Paid,4,15");

        assertThat(outline(check(file, "extends: odoo-list", "SAR"))).isEqualTo("1=5SAR 2 held 3 held");
        assertThat(outline(check(file, "extends: odoo-list\nunplaced: warn", "SAR")))
                .isEqualTo("1=5SAR 2=6SAR 3=4SAR");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unit_price,quantity,base_quantity | 4,500,100     | EUR | 1=20EUR
            unit_price,quantity,base_quantity | 10,1,3        | EUR | 1=3.33EUR
            unit_price,quantity,base_quantity | 4,500,0       | EUR | 1 held
            unit_price                        | Rp1500        | IDR | 1=1500IDR
            unit_price                        | Rs.500        | PKR | 1=500PKR
            unit_price                        | 20 zł         | PLN | 1=20PLN
            unit_price                        | 20 zł         | EUR | 1 held
            unit_price,currency               | 5,$           | CAD | 1=5CAD
            unit_price,currency               | 5,$           | EUR | 1 held
            unit_price,currency               | 5,Swiss Franc | EUR | 1=5CHF
            """)
    void pricesForManyUnitsAndEveryCountrysSign(String headings, String cells, String currency, String expected) {
        assertThat(outline(
                        check(file("reference,customer_name," + headings + "; 1,A," + cells), "ignore: []", currency)))
                .isEqualTo(expected);
    }

    @Test
    void formulasFilledDownPastAJoinedTableAreNoInvoices() {
        rig.write("lines.csv", "Of,Net\n7,10\n");

        assertThat(outline(check(
                        file("Id,Who,Sum; 7,A,10; ,#N/A,0"),
                        "join: {file: lines.csv, by: [Id, Of]}\ncolumns: {reference: Id, customer_name: Who, total: Sum, unit_price: Net}",
                        "EUR")))
                .isEqualTo("7=10EUR");

        rig.write("lines.csv", "Of,Net\n#REF!,0\n7,10\n");
        assertThat(check(file("Id,Who,Sum; 7,A,10"), rig.read("own.yaml"), "EUR")
                        .exits(2)
                        .err())
                .contains("lines.csv row 2 holds only zeros");
    }

    @Test
    void aWithheldAmountBecomesARateAndNeverAnAdjustment() {
        String file = file("Invoice No,Customer,Price,Tax Rate,Ritenuta,Total; 1,A,1000,22,200,1020");
        String draft = suggest(file);

        assertThat(draft).contains("withholding_amount: \"Ritenuta\"").doesNotContain("adjustment");
        assertThat(check(file, draft, "EUR").out()).contains("1220", "withholding_rate: cannot be expressed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unit_price: Net, tax_amount: VAT, total: Sum     | navixy | Proved: 1 of 1
            unit_price: Net, tax_amount: VAT, total: Sum     | nobody | Not proved yet
            unit_price: VAT, adjustment: Net, total: Sum     | navixy | Not proved:
            unit_price: Net, tax_amount: VAT, total: Balance | navixy | The amounts could not be checked
            """)
    void aProofMustMakeSenseAndItsInvoicesBeValid(String columns, String account, String expected) {
        Path file = Path.of(file("No,Net,VAT,Sum,Balance; 1,100,20,120,120"));
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            Profile profile = relay.profiles()
                    .ofText(
                            "columns: {reference: No, " + columns
                                    + "}\ndefaults: {currency: EUR, customer_name: A, provider: " + account + "}",
                            "own");

            assertThat(DraftProof.of(relay.reader(), file, "in.csv", profile)
                            .describe()
                            .text())
                    .startsWith(expected);
        }
    }

    @Test
    void aQuestionIsAnsweredByUncommentingAndANewWordAsksAgain() {
        String file = rig.file(STATUSES);
        String draft = suggest(file);
        assertThat(draft)
                .contains(
                        "Which of these, under \"Zork\", are still to be billed?",
                        "Blip (2 invoices, 40.00)",
                        "Blop (1 invoice, 20.00)");
        assertThat(outline(check(file, draft, "EUR"))).isEqualTo("1 held 2 held 3 held");

        String answered = draft.replace("# - \"Zork\": \"bill Blip\"", "- \"Zork\": \"bill Blip\"");
        assertThat(outline(check(file, answered, "EUR"))).isEqualTo("1=10EUR 2 held 3=30EUR");

        String later = rig.file(STATUSES + "4,Ash,40,Blap\n");
        assertThat(outline(check(later, answered, "EUR"))).isEqualTo("1=10EUR 2 held 3=30EUR 4 held");
        String again =
                suggest(later, "--profile", rig.write("first.yaml", answered).toString());
        assertThat(outline(
                        check(later, again.replace("# - \"Zork\": \"bill Blap\"", "- \"Zork\": \"bill Blap\""), "EUR")))
                .isEqualTo("1=10EUR 2 held 3=30EUR 4=40EUR");
    }

    @Test
    void invoicesUnderASectionCalledPaidAreNotBilled() {
        String file = file("Invoice No,Client,Amount; Paid,,; 1,A,5; Open,,; 2,B,6");

        assertThat(check(file, suggest(file), "EUR").exits(2).err()).contains("row 2 holds only \"Paid\"");
    }

    @Test
    void theHomeFolderExtendsTheVocabulary() {
        rig.write("mappings/vocabulary/en.yaml", "words: {owed: blip, paid: blop}");
        String file = rig.file(STATUSES + "4,Ash,40,Void\n");
        String draft = suggest(file);

        assertThat(draft).doesNotContain("answers:");
        assertThat(outline(check(file, draft, "EUR"))).isEqualTo("1=10EUR 2 held 3=30EUR 4 held");

        rig.write("mappings/vocabulary/en.yaml", "words: {payed: blop}");
        assertThat(rig.run("profile", "suggest", file).exits(2).err())
                .contains("en.yaml, words: there is no list \"payed\"");
    }

    @Test
    void aDraftCanBeToldTheCharset() throws IOException {
        Path file = Files.write(
                rig.home.resolve("fr.csv"),
                "Numéro;Client;Montant\n1;Zoé;5\n".getBytes(Charset.forName("windows-1252")));

        assertThat(outline(check(file.toString(), suggest(file.toString(), "--charset", "windows-1252"), "EUR")))
                .isEqualTo("1=5EUR");
    }
}
