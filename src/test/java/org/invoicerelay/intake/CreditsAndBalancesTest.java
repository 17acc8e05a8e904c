package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Submission;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An export's credit notes and part-paid invoices are held back, unless the profile says what to do with them. */
class CreditsAndBalancesTest {
    private static final String PROFILE = """
            columns: {reference: No, description: Item, quantity: Qty, unit_price: Price, tax_rate: VAT %, total: Total}
            unplaced: hold
            """;

    private Checker checker;

    @BeforeEach
    void open(@TempDir Path folder) {
        checker = new Checker(folder)
                .set("provider", "tryton")
                .set("customer_code", "C1")
                .set("currency", "EUR");
        checker.write("relay.yaml", """
                relay:
                  providers:
                    tryton: {base-url: 'http://127.0.0.1:1/books', username: admin, api-key: secret, company: 1, journal: 1,
                      receivable-account: 5, revenue-account: 6, tax-account: 7}
                """.getBytes(UTF_8));
    }

    private static List<String> outline(List<Submission> documents) {
        return documents.stream()
                .map(one -> one.identity().reference() + " "
                        + (one.document() == null
                                ? "held"
                                : one.effect().code() + " " + one.total().amount() + " tax "
                                        + one.document().totals().tax()))
                .toList();
    }

    @Test
    void aTotalBelowZeroOrATypeMakesACreditNoteOnlyOnRequest() {
        String file = """
                No,Type,Status,Item,Qty,Price,VAT %,Total
                I,Invoice,Open,Tea,2,50,10,110
                BY-QUANTITY,Invoice,Open,Tea,-2,50,10,-110
                BY-PRICE,Credit Note,Open,Tea,2,-50,10,-110
                BY-TYPE,Credit Note,Open,Tea,2,50,10,110
                USED,Credit Note,Paid,Tea,2,50,10,110
                SUPPLIERS,Vendor Credit Note,Open,Tea,2,50,10,110
                WRONG,Credit Note,Open,Tea,2,50,10,120
                ON-CREDIT,Credit,Open,Tea,2,50,10,110
                """;

        List<Submission> held = checker.profile(PROFILE).read(file);
        List<Submission> sent = checker.profile(PROFILE + "credit-notes: true").read(file);

        assertThat(held.subList(1, 4))
                .allSatisfy(one -> assertThat(one.faults()).contains("--credit-notes"));
        assertThat(outline(sent))
                .containsExactly(
                        "I bill 110.00 tax 10.00",
                        "BY-QUANTITY credit 110.00 tax 10.00",
                        "BY-PRICE credit 110.00 tax 10.00",
                        "BY-TYPE credit 110.00 tax 10.00",
                        "USED held",
                        "SUPPLIERS held",
                        "WRONG held",
                        "ON-CREDIT held");
        assertThat(sent.subList(1, 4))
                .extracting(one -> one.document().content())
                .containsOnly(sent.get(3).document().content());
    }

    @Test
    void twoColumnsOfPaymentsAreAddedOnlyIfTheAmountDueAgrees() {
        assertThat(outline(checker.profile(PROFILE + "part-paid: balance").read("""
                No,Item,Qty,Price,VAT %,Total,Amount Paid,Amount Received,Amount Due
                ONE-OR-TWO,Tea,2,50,10,110,40,40,
                TWO,Tea,2,50,10,110,40,40,30
                """)))
                .containsExactly("ONE-OR-TWO held", "TWO bill 30.00 tax 10.00");
    }

    @Test
    void aBalanceIsBilledOnlyWhereTheFiguresAgreeAndTheTaxStays() {
        String file = """
                No,Status,Item,Qty,Price,VAT %,Total,Amount Paid,Amount Due
                WHOLE,Open,Tea,2,50,10,110,0,110
                PART,Partially Paid,Tea,2,50,10,110,40,70
                DUE-ALONE,Open,Tea,2,50,10,110,,70
                DISAGREES,Open,Tea,2,50,10,110,40,60
                PAID,Open,Tea,2,50,10,110,110,0
                VOID,Void,Tea,2,50,10,110,40,70
                NO-FIGURE,Partially Paid,Tea,2,50,10,110,,
                """;

        assertThat(outline(checker.profile(PROFILE).read(file)))
                .filteredOn(one -> !one.endsWith("held"))
                .containsExactly("WHOLE bill 110.00 tax 10.00");
        for (String unplaced : List.of("hold", "warn")) {
            List<Submission> read = checker.profile(PROFILE.replace("hold", unplaced) + "part-paid: balance")
                    .read(file);
            assertThat(outline(read))
                    .containsExactly(
                            "WHOLE bill 110.00 tax 10.00",
                            "PART bill 70.00 tax 10.00",
                            "DUE-ALONE bill 70.00 tax 10.00",
                            "DISAGREES held",
                            "PAID held",
                            "VOID held",
                            "NO-FIGURE held");
            assertThat(read.get(1).document().lines())
                    .extracting(Line::description)
                    .containsExactly("Tea", "Paid earlier");
        }
    }
}
