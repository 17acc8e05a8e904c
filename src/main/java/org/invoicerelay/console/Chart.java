package org.invoicerelay.console;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Statistics;

/**
 * Recent outcomes as stacked bars, in the units of its SVG: 100 high, and 10 wide for each period.
 *
 * @param byMinute whether a period is a minute, or else an hour
 */
public record Chart(int periods, boolean byMinute, int width, long highest, List<Bar> bars, Map<String, Long> totals) {
    private static final int PERIODS = 30;
    private static final List<String> OUTCOMES = List.of("delivered", "duplicate", "in_doubt", "not_delivered");

    public record Bar(int x, double y, double height, String outcome, long documents) {}

    /** By the minute if all of it is that recent; otherwise by the hour. */
    static Chart of(Statistics statistics, Instant now) {
        List<Statistics.Activity> recent =
                statistics.activitySince(now.truncatedTo(ChronoUnit.HOURS).minus(PERIODS - 1, ChronoUnit.HOURS));
        boolean byMinute =
                recent.stream().allMatch(activity -> ChronoUnit.MINUTES.between(activity.minute(), now) < PERIODS);
        ChronoUnit unit = byMinute ? ChronoUnit.MINUTES : ChronoUnit.HOURS;
        long[][] counts = new long[PERIODS][OUTCOMES.size()];
        Map<String, Long> totals = new LinkedHashMap<>();
        OUTCOMES.forEach(outcome -> totals.put(outcome, 0L));
        for (Statistics.Activity activity : recent) {
            int age = (int) Math.max(0, unit.between(activity.minute().truncatedTo(unit), now));
            int outcome =
                    OUTCOMES.contains(activity.status()) ? OUTCOMES.indexOf(activity.status()) : OUTCOMES.size() - 1;
            counts[PERIODS - 1 - age][outcome] += activity.documents();
            totals.merge(OUTCOMES.get(outcome), activity.documents(), Long::sum);
        }
        long highest = Stream.of(counts)
                .mapToLong(period -> LongStream.of(period).sum())
                .max()
                .orElse(0);
        return new Chart(PERIODS, byMinute, PERIODS * 10, highest, bars(counts, highest), totals);
    }

    private static List<Bar> bars(long[][] counts, long highest) {
        List<Bar> bars = new ArrayList<>();
        for (int period = 0; period < PERIODS; period++) {
            double top = 100;
            for (int outcome = 0; outcome < OUTCOMES.size(); outcome++) {
                long count = counts[period][outcome];
                if (count > 0) {
                    double height = 100.0 * count / highest;
                    top -= height;
                    bars.add(new Bar(period * 10 + 1, top, height, OUTCOMES.get(outcome), count));
                }
            }
        }
        return bars;
    }
}
