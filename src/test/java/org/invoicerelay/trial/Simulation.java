package org.invoicerelay.trial;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.invoicerelay.simulation.CustomerHistory;
import org.invoicerelay.simulation.History;
import org.invoicerelay.simulation.MoneyHistory;
import org.springframework.util.FileSystemUtils;

/** Plays seeded histories of people's acts and faults, and prints each seed that fails. */
public final class Simulation {
    private static final int AT_A_TIME = 6;
    private static final Map<String, BiFunction<Long, Path, Map<String, Integer>>> KINDS = Map.of(
            "delivery",
            (seed, home) -> History.play(seed, home, false),
            "money",
            (seed, home) -> MoneyHistory.play(seed, home, false),
            "customers",
            (seed, home) -> CustomerHistory.play(seed, home, false),
            "busy-delivery",
            (seed, home) -> History.play(seed, home, true),
            "busy-money",
            (seed, home) -> MoneyHistory.play(seed, home, true),
            "busy-customers",
            (seed, home) -> CustomerHistory.play(seed, home, true));

    private Simulation() {}

    public static void main(String[] arguments) throws Exception {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1000;
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        String only = arguments.length > 2 ? arguments[2] : "";
        long start = System.nanoTime();
        Path scratch = Trials.scratch("simulation");
        Map<String, Integer> acts = new ConcurrentSkipListMap<>();
        Set<Long> failed = new ConcurrentSkipListSet<>();
        ExecutorService threads = Executors.newFixedThreadPool(AT_A_TIME);
        threads.invokeAll(LongStream.range(first, first + count)
                .mapToObj(seed -> (Callable<Boolean>) () -> {
                    Path home = scratch.resolve("seed-" + seed);
                    try {
                        BiConsumer<String, Integer> tally = (act, times) -> acts.merge(act, times, Integer::sum);
                        KINDS.forEach((kind, history) -> {
                            if (kind.startsWith(only)) {
                                history.apply(seed, home.resolve(kind)).forEach(tally);
                            }
                        });
                    } catch (AssertionError | RuntimeException e) {
                        failed.add(seed);
                        Trials.say("FAILED %s%nTo play it again: bin/trial simulation 1 %d%n", e.getMessage(), seed);
                        return false;
                    }
                    return FileSystemUtils.deleteRecursively(home);
                })
                .toList());
        Trials.say("%,d seeds in %d s; acts %s", count, (System.nanoTime() - start) / 1_000_000_000, acts);
        Trials.say("failing seeds: %s", failed.isEmpty() ? "none" : failed);
        System.exit(failed.isEmpty() ? 0 : 1);
    }
}
