package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.invoicerelay.document.Submission;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.support.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportsTest {
    private static final Path EXPORTS = Path.of("sample-data/exports");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            xero            | navixy | INV-0311 664.20,INV-0312 150.00                        | 2027-01-14 |
            quickbooks      | navixy | 1041 139.90,1042 1020.00                               | 2027-01-15 |
            quickbooks-long | navixy | 2007 206.00                                            | 2027-01-20 |
            zoho            | navixy | INV-000204 510.00,INV-000205 55.50                     | 2027-01-11 |
            freshbooks      | navixy | 0000087 914.40                                         | 2027-01-08 |
            erpnext         | navixy | ACC-SINV-2027-00014 335.00,ACC-SINV-2027-00015 invalid | 2027-01-13 | marks it as not to be billed
            odoo            | navixy | INV/2027/00021 151.00,INV/2027/00022 10.50             | 2027-01-15 |
            peak            | navixy | IV-202701001 10700.00,IV-202701002 2140.00             | 2027-01-18 |
            """)
    void eachExportIsRecognisedFromItsHeader(
            String name, String account, String outline, String firstDate, String fault) {
        Checker reader = new Checker(folder).set("provider", account);
        List<Submission> read =
                (name.equals("peak") ? reader : reader.set("currency", "EUR")).read(EXPORTS.resolve(name + ".csv"));

        assertThat(String.join(",", Checker.outline(read))).isEqualTo(outline);
        assertThat(read.get(0).document().text("issue_date")).isEqualTo(firstDate);
        assertThat(read.get(0).document().has("customer_id"))
                .as("an ERP's own id is never the provider's")
                .isFalse();
        assertThat(read.get(read.size() - 1).faults()).contains(requireNonNullElse(fault, ""));
    }

    @Test
    void aLineThatLostItsGroupHoldsBackTheInvoiceAbove() throws IOException {
        String damaged = Files.readString(EXPORTS.resolve("peak.csv")).replace("1,20270118,,", "7,20270118,,");

        assertThat(Checker.outline(new Checker(folder)
                        .set("provider", "")
                        .profile("extends: "
                                + EXPORTS.resolve("peak-to-billgate.yaml").toAbsolutePath())
                        .read(damaged)))
                .containsExactly("IV-202701001 invalid", " invalid", "IV-202701002 2140.00");
    }

    @Test
    void anExportsLineTotalNeverStandsInForAMissingPrice() throws IOException {
        String damaged = Files.readString(EXPORTS.resolve("freshbooks.csv")).replace("400.00", "");

        assertThat(new Checker(folder)
                        .set("provider", "navixy")
                        .read(damaged)
                        .get(0)
                        .faults())
                .contains("row 2, unit_price (Rate): is required");
    }

    @Test
    void aCustomerTableSuppliesWhatTheProviderWantsAndTheAccount() {
        try (Rig rig = new Rig(folder)) {
            rig.run(
                            "send",
                            EXPORTS.resolve("peak.csv").toString(),
                            "--profile",
                            EXPORTS.resolve("peak-to-billgate.yaml").toString())
                    .exits(0);

            assertThat(rig.invoices("billgate"))
                    .extracting(invoice -> invoice.at("/customer/emails/0").asText())
                    .containsExactlyInAnyOrder("account@baicha.example", "ap@andaman.example");
        }
    }

    @Test
    void aCustomerWhoIsAbsentOrStandsTwiceIsAFault() {
        Checker reader = new Checker(folder).profile("customers: {file: customers.csv, by: customer_code}");
        reader.write("customers.csv", "customer_code,customer_id\nc1,7\nC2,8\nC2,9\n".getBytes(UTF_8));

        List<Submission> read = reader.read("reference,customer_code,unit_price\nA,C1,1\nB,C2,1\nC,C3,1\n");

        assertThat(read.get(0).document().text("customer_id")).isEqualTo("7");
        assertThat(read.get(1).faults()).contains("appears twice in customers.csv");
        assertThat(read.get(2).faults()).contains("is not in customers.csv");
    }

    @Test
    void theCurrencyCanChooseTheAccount() {
        List<Submission> read = new Checker(folder)
                .profile("accounts: {EUR: navixy}")
                .read("reference,currency,unit_price\nA,EUR,1\nB,MNT,1\n");

        assertThat(read).extracting(one -> one.identity().account()).containsExactly("navixy", "byl");
    }

    @Test
    void aSuggestedProfileReadsItsFile() {
        try (Rig rig = new Rig(folder)) {
            String file =
                    rig.file("Fatura No;Müşteri;Açıklama;Miktar;Birim Fiyat;Depo\nF-1;Işık A.Ş.;Çay;2;10,5;İzmir\n");
            String profile = rig.run("profile", "suggest", file).exits(0).out();

            JsonNode found = rig.run(
                            "check",
                            file,
                            "--json",
                            "--set",
                            "provider=navixy",
                            "--profile",
                            rig.write("draft.yaml", profile).toString())
                    .exits(0)
                    .jsonLines()
                    .get(0);

            assertThat(profile).contains("# not used: \"Depo\"");
            assertThat(found.path("request")).hasToString("{\"payer\":\"Işık A.Ş.\",\"sum\":21.00}");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            colums: {}                     | the nearest is columns
            columns: {refrence: No}        | the nearest is reference
            columns: {reference: Number}   | which the header lacks
            defaults: {due_days: soon}     | is not a number
            date-format: dd/mm/yyyy        | M for the month
            """)
    void aMistakeInAProfileIsNamed(String yaml, String message) {
        assertThatThrownBy(() -> new Checker(folder).profile(yaml).read("reference,unit_price\nA,1\n"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(message);
    }
}
