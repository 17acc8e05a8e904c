package org.invoicerelay.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sorts documents into a limited number of calls. Those at the same step of the same operation may share one. */
public final class CallGroups<T> {
    private final int mostCalls;
    private final List<List<T>> calls = new ArrayList<>();
    private final Map<String, List<T>> open = new HashMap<>();

    public CallGroups(int mostCalls) {
        this.mostCalls = mostCalls;
    }

    /** @param size the most documents that its call may have */
    boolean hasRoomFor(Entry entry, int size) {
        return calls.size() < mostCalls || (size > 1 && open.containsKey(kindOf(entry)));
    }

    boolean isFull() {
        return calls.size() >= mostCalls && open.isEmpty();
    }

    public void add(Entry entry, int size, T item) {
        if (size == 1) {
            calls.add(List.of(item));
            return;
        }
        List<T> call = open.computeIfAbsent(kindOf(entry), kind -> new ArrayList<>());
        if (call.isEmpty()) {
            calls.add(call);
        }
        call.add(item);
        if (call.size() == size) {
            open.remove(kindOf(entry));
        }
    }

    public List<List<T>> all() {
        return calls;
    }

    private static String kindOf(Entry entry) {
        return entry.identity().operation() + " " + entry.calls().next();
    }
}
