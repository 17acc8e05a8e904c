package org.invoicerelay.provider;

import java.util.List;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/**
 * What a look-up saw for one doubt. It only reports; settling decides.
 *
 * @param matches objects that agree with the document in everything that can be compared
 * @param lookAlikes objects that might be it: evidence for a person
 * @param gap why seeing nothing would not prove absence; null if it would
 * @param passing whether the gap may close if the provider is asked again soon
 */
public record Sighting(
        List<Remote> matches,
        List<Remote> lookAlikes,
        @Nullable String gap,
        boolean passing) {

    public Sighting(List<Remote> matches, List<Remote> lookAlikes, @Nullable String gap) {
        this(matches, lookAlikes, gap, false);
    }

    public static Sighting of(Remote match) {
        return new Sighting(List.of(match), List.of(), null);
    }

    public static Sighting absent() {
        return new Sighting(List.of(), List.of(), null);
    }

    public static Sighting unproven(String gap) {
        return new Sighting(List.of(), List.of(), gap);
    }
}
