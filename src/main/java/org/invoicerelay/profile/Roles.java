package org.invoicerelay.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The roles of the headings that give no column its value.
 *
 * @param strict whether a watched column holds invoices back, rather than earning a warning
 */
public record Roles(List<Watch> watches, List<String> harmless, List<String> ignored, boolean strict) {
    /**
     * @param undecided whether the profile lists it as an open question, which holds every invoice
     * @param refusing whether the profile says which of its words are not to be billed
     */
    public record Watch(int index, String heading, Meaning meaning, boolean undecided, boolean refusing) {
        public boolean isAboutPayment() {
            return meaning == Meaning.SETTLED || meaning == Meaning.STATUS;
        }

        /** Whether its heading is role enough for a strict profile, which checks every cell under it. */
        public boolean isGuard() {
            return !undecided
                    && List.of(Meaning.SETTLED, Meaning.DUE, Meaning.STATUS, Meaning.KIND)
                            .contains(meaning);
        }
    }

    static Roles of(List<String> header, Set<Integer> read, Set<Integer> refusing, Profile profile) {
        Roles roles = new Roles(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), profile.isStrict());
        for (int i = 0; i < header.size(); i++) {
            String heading = header.get(i);
            if (read.contains(i)
                    || heading.isEmpty()
                    || Headers.key(heading).startsWith("relay")
                    || (refusing.contains(i) && !roles.strict)) {
                continue;
            }
            boolean undecided = profile.lists("undecided", heading);
            Meaning meaning = Meaning.of(heading);
            if (profile.lists("ignore", heading)) {
                roles.ignored.add(heading);
            } else if (!undecided && (profile.lists("harmless", heading) || meaning == Meaning.LABEL)) {
                roles.harmless.add(heading);
            } else {
                roles.watches.add(new Watch(i, heading, meaning, undecided, refusing.contains(i)));
            }
        }
        return roles;
    }
}
