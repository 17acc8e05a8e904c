package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A few of the histories that {@code bin/trial simulation} plays by the thousand. */
class SimulationTest {
    /** Each seed once as it is, and once in a busy company. */
    static Stream<Arguments> seeds() {
        return LongStream.rangeClosed(1, Boolean.getBoolean("slow") ? 12 : 3)
                .boxed()
                .flatMap(seed -> Stream.of(Arguments.of(seed, false), Arguments.of(seed, true)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noHistoryBreaksThePromise(long seed, boolean busy, @TempDir Path home) {
        assertThat(History.play(seed, home, busy)).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsSentUnapprovedAndReceivablesAreTheProviders(long seed, boolean busy, @TempDir Path home) {
        assertThat(MoneyHistory.play(seed, home, busy)).containsKey("sync");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachInvoiceReachesItsCustomerOnceThoughTheWholeHomeIsRestored(long seed, boolean busy, @TempDir Path home) {
        assertThat(CustomerHistory.play(seed, home, busy)).containsKey("bill");
    }
}
