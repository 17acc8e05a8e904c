package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Which requests fail, and how. The first rule that strikes a request decides. */
public final class Script {
    private final Map<Rule, Integer> strikes = new LinkedHashMap<>();
    private Random random = new Random(1);
    private final List<Planned> planned = new ArrayList<>();
    private volatile Duration delay = Duration.ZERO;

    /**
     * @param provider empty for all
     * @param containing text that the request's path or body must hold
     * @param reads whether it strikes reads as well as writes
     */
    public record Rule(Fault fault, String provider, String containing, double chance, int times, boolean reads) {
        /** Strikes every write. */
        public static Rule of(Fault fault) {
            return new Rule(fault, "", "", 1, Integer.MAX_VALUE, false);
        }

        public static Rule parse(JsonNode json) {
            return new Rule(
                    Fault.valueOf(json.path("fault").asText().toUpperCase(Locale.ROOT)),
                    json.path("provider").asText(),
                    json.path("containing").asText(),
                    json.path("chance").asDouble(1),
                    json.path("times").asInt(Integer.MAX_VALUE),
                    json.path("reads").asBoolean());
        }

        public Rule at(String type) {
            return new Rule(fault, type, containing, chance, times, reads);
        }

        public Rule on(String text) {
            return new Rule(fault, provider, text, chance, times, reads);
        }

        public Rule withChance(double share) {
            return new Rule(fault, provider, containing, share, times, reads);
        }

        public Rule atMost(int count) {
            return new Rule(fault, provider, containing, chance, count, reads);
        }

        public Rule readsToo() {
            return new Rule(fault, provider, containing, chance, times, true);
        }
    }

    private record Planned(String provider, AtomicInteger callsLeft, Runnable act) {}

    /** Has something done between two requests, once the provider has had this many more. */
    public synchronized void after(int calls, String provider, Runnable act) {
        planned.add(new Planned(provider, new AtomicInteger(calls), act));
    }

    synchronized List<Runnable> dueBefore(String provider) {
        List<Planned> due = planned.stream()
                .filter(one -> one.provider.equals(provider) && one.callsLeft.getAndDecrement() == 0)
                .toList();
        planned.removeAll(due);
        return due.stream().map(Planned::act).toList();
    }

    public synchronized Script seed(long seed) {
        random = new Random(seed);
        return this;
    }

    public void delay(Duration beforeEachReply) {
        delay = beforeEachReply;
    }

    Duration delay() {
        return delay;
    }

    public synchronized void add(Rule rule) {
        strikes.put(rule, 0);
    }

    public synchronized void clear() {
        strikes.clear();
    }

    /** How often each fault has struck. */
    public synchronized Map<Fault, Integer> struck() {
        Map<Fault, Integer> struck = new EnumMap<>(Fault.class);
        strikes.forEach((rule, count) -> struck.merge(rule.fault, count, Integer::sum));
        return struck;
    }

    synchronized @Nullable Fault faultFor(StandIn standIn, Incoming request) {
        for (Map.Entry<Rule, Integer> entry : strikes.entrySet()) {
            Rule rule = entry.getKey();
            boolean applies = entry.getValue() < rule.times
                    && (rule.provider.isEmpty() || rule.provider.equals(standIn.type()))
                    && (rule.reads || standIn.writes(request))
                    && (rule.containing.isEmpty()
                            || (String.join("/", request.path()) + request.body()).contains(rule.containing));
            if (applies && random.nextDouble() < rule.chance) {
                entry.setValue(entry.getValue() + 1);
                return rule.fault;
            }
        }
        return null;
    }
}
