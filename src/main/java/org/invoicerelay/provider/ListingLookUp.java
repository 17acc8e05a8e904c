package org.invoicerelay.provider;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/**
 * Finds documents in a list: one listing serves all the doubts.
 *
 * @param filter the list's parameters for these doubts
 * @param keyOfDoubt with {@code keyOfRemote}, what a document and its object must share to be compared at all
 */
public record ListingLookUp(
        String operation,
        Function<List<Doubt>, Map<String, String>> filter,
        Function<Doubt, String> keyOfDoubt,
        Function<Remote, @Nullable String> keyOfRemote,
        BiFunction<Doubt, Remote, Likeness> compare)
        implements LookUp {

    public enum Likeness {
        SAME,
        SIMILAR,
        OTHER
    }

    private static final String SHIFTED = "the provider's list changed while it was read, so it proves no absence";

    @Override
    public Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry) {
        return find(doubts, inquiry, false);
    }

    /** @param stable whether its pages can skip no item, so that one reading is enough */
    Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry, boolean stable) {
        Map<String, List<Doubt>> byKey = doubts.stream().collect(Collectors.groupingBy(keyOfDoubt));
        Map<String, List<Remote>> candidates = new HashMap<>();
        Map<String, String> parameters = filter.apply(doubts);
        Set<String> seen = new HashSet<>();
        AtomicBoolean unreadable = new AtomicBoolean();
        Inquiry.Listing listing = inquiry.list(operation, parameters, remote -> {
            String key = keyOfRemote.apply(remote);
            if (key == null || remote.id().isEmpty()) {
                unreadable.set(true);
            } else if ((stable || seen.add(remote.id()))
                    && byKey.getOrDefault(key, List.of()).stream()
                            .anyMatch(doubt -> compare.apply(doubt, remote) != Likeness.OTHER)
                    && !inquiry.isAccountedFor(remote.id())) {
                candidates.computeIfAbsent(key, ignored -> new ArrayList<>()).add(remote);
            }
        });
        String gap = null;
        if (unreadable.get()) {
            gap = "the provider's list holds items that cannot be read, so it proves no absence";
        } else if (!listing.steady()
                || (!stable
                        && (seen.size() != listing.items()
                                || (listing.pages() > 1 && !isUnchanged(seen, parameters, inquiry))))) {
            gap = SHIFTED;
        }
        Map<Long, Sighting> sightings = new HashMap<>();
        for (Doubt doubt : doubts) {
            List<Remote> near = candidates.getOrDefault(keyOfDoubt.apply(doubt), List.of());
            sightings.put(
                    doubt.id(),
                    new Sighting(
                            having(Likeness.SAME, doubt, near),
                            having(Likeness.SIMILAR, doubt, near),
                            gap,
                            SHIFTED.equals(gap)));
        }
        return sightings;
    }

    private List<Remote> having(Likeness likeness, Doubt doubt, List<Remote> remotes) {
        return remotes.stream()
                .filter(remote -> compare.apply(doubt, remote) == likeness)
                .toList();
    }

    /** A removal and an addition between two pages keep the count but hide an item. Only a second reading shows it. */
    private boolean isUnchanged(Set<String> seen, Map<String, String> parameters, Inquiry inquiry) {
        Set<String> again = new HashSet<>();
        return inquiry.list(operation, parameters, remote -> again.add(remote.id()))
                        .steady()
                && again.equals(seen);
    }
}
