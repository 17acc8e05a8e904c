package org.invoicerelay.document;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "000123, 123",
                "'0123, 123",
                "inv-007, INV-7",
                "INV 100, INV100",
                "A-000, A-0",
                "1001, 1001",
                "fİş-01, FIŞ-1",
                "2027/01/010, 2027/1/10"
            })
    void aPlainReferenceLacksWhatSpreadsheetsAndTypistsChange(String reference, String plain) {
        assertThat(new Identity("a", "invoice.create", reference).plainReference())
                .isEqualTo(plain);
    }
}
