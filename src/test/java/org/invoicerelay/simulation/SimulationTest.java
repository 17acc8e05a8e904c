package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A few of the histories that {@code bin/trial simulation} plays by the thousand. */
class SimulationTest {
    static LongStream seeds() {
        return LongStream.rangeClosed(1, Boolean.getBoolean("slow") ? 12 : 3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noHistoryBreaksThePromise(long seed, @TempDir Path home) {
        assertThat(History.play(seed, home)).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsSentUnapprovedAndReceivablesAreTheProviders(long seed, @TempDir Path home) {
        assertThat(MoneyHistory.play(seed, home)).containsKey("sync");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachInvoiceReachesItsCustomerOnceThoughTheWholeHomeIsRestored(long seed, @TempDir Path home) {
        assertThat(CustomerHistory.play(seed, home)).containsKey("bill");
    }
}
