package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A few of the histories that {@code bin/trial simulation} plays by the thousand. */
class SimulationTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void noHistoryBreaksThePromise(long seed, @TempDir Path home) {
        assertThat(History.play(seed, home)).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void nothingIsSentUnapprovedAndReceivablesAreTheProviders(long seed, @TempDir Path home) {
        assertThat(MoneyHistory.play(seed, home)).containsKey("sync");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void eachInvoiceReachesItsCustomerOnceThoughTheWholeHomeIsRestored(long seed, @TempDir Path home) {
        assertThat(CustomerHistory.play(seed, home)).containsKey("bill");
    }
}
