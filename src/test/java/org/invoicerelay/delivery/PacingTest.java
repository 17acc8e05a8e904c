package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.invoicerelay.delivery.internal.http.Pacer;
import org.invoicerelay.delivery.internal.http.RetryAfter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacingTest {
    private final AtomicLong now = new AtomicLong();

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 40, 200})
    void noSecondHoldsMoreThanTheLimitEvenAfterARest(int limit) {
        Pacer pacer = new Pacer(limit, now::get);
        now.addAndGet(Duration.ofMinutes(1).toNanos());
        long[] starts = LongStream.generate(() -> now.addAndGet(pacer.reserve()))
                .limit(limit * 20L)
                .toArray();

        assertThat(IntStream.range(limit, starts.length)
                        .mapToLong(i -> starts[i] - starts[i - limit])
                        .min()
                        .orElseThrow())
                .isGreaterThan(1_000_000_000);
        assertThat((starts.length - 1) * 1e9 / (starts[starts.length - 1] - starts[0]))
                .isGreaterThan(limit * 0.95);
    }

    @Test
    void requestsThatMissedTheirSlotsHoldBackThoseThatFollow() {
        Pacer pacer = new Pacer(5, now::get);

        assertThat(LongStream.generate(pacer::depart).limit(5)).containsOnly(0L);
        now.addAndGet(Duration.ofMillis(999).toNanos());

        assertThat(pacer.depart()).isPositive();
        now.addAndGet(pacer.depart());
        assertThat(pacer.depart()).isZero();
    }

    @Test
    void slowsDownOncePerRoundOfComplaintsAndRecovers() {
        Pacer pacer = new Pacer(40, now::get);
        IntStream.range(0, 40).forEach(i -> now.addAndGet(pacer.reserve()));

        IntStream.range(0, 8).forEach(i -> pacer.slowDown());
        assertThat(pacer.rate()).isBetween(19.0, 20.0);

        IntStream.range(0, 100).forEach(i -> pacer.speedUp());
        assertThat(pacer.rate()).isEqualTo(40);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            120                           |                               | PT2M
            0.2                           |                               | PT1S
            Fri, 01 Jan 2027 00:00:30 GMT |                               | PT30S
            Fri, 01 Jan 2027 09:00:10 GMT | Fri, 01 Jan 2027 09:00:00 GMT | PT10S
            Thu, 31 Dec 2026 00:00:00 GMT |                               | PT0S
            soon                          |                               |
            -5                            |                               |
            """)
    void readsRetryAfter(String header, String serverTime, Duration expected) {
        assertThat(RetryAfter.parse(header, serverTime, Instant.parse("2027-01-01T00:00:00Z")))
                .isEqualTo(expected);
    }
}
