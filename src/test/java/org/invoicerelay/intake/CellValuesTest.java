package org.invoicerelay.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import org.invoicerelay.document.Submission;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cells as people type them, each with its right value. */
class CellValuesTest {
    private Checker reader;

    @BeforeEach
    void open(@TempDir Path folder) {
        reader = new Checker(folder);
    }

    /** The first document of a file with that cell, and with a second cell in the same column to settle the format. */
    private Submission with(String column, String cell, String beside) {
        String price = column.equals("unit_price") ? "" : "\t1";
        return reader.read("reference\t" + column + (price.isEmpty() ? "" : "\tunit_price") + "\nA\t" + cell + price
                        + "\n" + (beside == null ? "" : "B\t" + beside + price + "\n"))
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5323,54        |        | 5323.54
            1.111,11       |        | 1111.11
            1,111.11       |        | 1111.11
            1\u00a0109,71  |        | 1109.71
            ₮5 000         |        | 5000.00
            5 000 MNT      |        | 5000.00
            1.000          | 2,5    | 1000.00
            1.000          | 2.5    | 1.00
            1,000          | 2.5    | 1000.00
            1,00,000.50    |        | 100000.50
            ๑๒๓.๕๐         |        | 123.50
            """)
    void amounts(String cell, String beside, BigDecimal expected) {
        assertThat(with("unit_price", cell, beside).total().amount()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            due_date         | 09/01/2027          | 24/01/2027 | 2027-01-09
            due_date         | 09/01/2027          | 01/24/2027 | 2027-09-01
            due_date         | 24.01.27            |            | 2027-01-24
            due_date         | 9 Jan 2027          |            | 2027-01-09
            due_date         | January 9, 2027     |            | 2027-01-09
            due_date         | 9 января 2027 г.    |            | 2027-01-09
            due_date         | 9 Şubat 2027        |            | 2027-02-09
            due_date         | 2027-01-09T23:30:00 |            | 2027-01-09
            due_date         | 1/24/2027 5:00 PM   |            | 2027-01-24
            due_date         | ๒๔/๐๑/๒๐๒๗          |            | 2027-01-24
            customer_tax_id  | 0105500000001       |            | 0105500000001
            address_postcode | 01710               |            | 01710
            customer_id      | 17850.0             |            | 17850
            tax_included     | ДА                  |            | true
            tax_included     | Evet                |            | true
            tax_included     | ใช่                  |            | true
            currency         | mnt                 |            | MNT
            """)
    void otherCells(String column, String cell, String beside, String expected) {
        assertThat(with(column, cell, beside).document().text(column)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unit_price      | 12,5O      | is not a number
            unit_price      | ₸5 000     | is not in MNT
            unit_price      | 7%         | is a percentage
            unit_price      | 1.2E+5     | scientific notation
            unit_price      | #REF!      | a spreadsheet's error
            tax_rate        | 120        | between 0 and 100
            due_date        | 31/02/2027 | is not a day of the calendar
            due_date        | 24/01/2569 | calendar: buddhist
            customer_tax_id | 1.0555E+12 | has lost digits
            tax_included    | perhaps    | neither yes nor no
            total           | 2          | is not what the lines add up to, 1.00
            """)
    void aBadCellIsNamedWithItsValue(String column, String cell, String problem) {
        assertThat(with(column, cell, null).faults())
                .startsWith("in.csv row 2, " + column + ": \"" + cell + "\"")
                .contains(problem);
    }

    @Test
    void aProfileSettlesWhatTheFileCannot() {
        reader.profile("{calendar: buddhist, decimal-separator: ',', date-format: dd/MM/yyyy}");

        assertThat(with("due_date", "29/02/2567", null).document().text("due_date"))
                .isEqualTo("2024-02-29");
        assertThat(with("due_date", "09/01/2570", null).document().text("due_date"))
                .isEqualTo("2027-01-09");
        assertThat(with("unit_price", "1.000", null).total().amount()).isEqualTo("1000.00");
    }

    @Test
    void roundingHappensOnLinesAndThenOnEachRatesSum() {
        assertThat(
                        Checker.outline(
                                reader.read(
                                        "reference,quantity,unit_price,tax_rate\nA,1000,0.01335,\nB,1,0.10,7%\nB,1,0.10,7%\nB,1,0.10,7%\nC,3,143.23,\nD,1,0.005,\n")))
                .containsExactly("A 13.35", "B 0.32", "C 429.69", "D 0.01");
    }
}
