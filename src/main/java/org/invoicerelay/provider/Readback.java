package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads the objects that a create operation made, by their ids, and holds them against their documents. */
public record Readback(Account account, Operation create) {
    /** No provider that we know of keeps fewer characters of a reference. */
    private static final int SHORTEST_LIMIT = 20;

    /** Empty if the provider has no way to show one. */
    public static Optional<Readback> of(Account account, String operation) {
        return Optional.ofNullable(account.mapping().operations().get(operation))
                .filter(Operation::creates)
                .map(create -> new Readback(account, create))
                .filter(readback -> readback.read() != null || readback.create.listedBy() != null);
    }

    private @Nullable String read() {
        String usual = create.resource() + ".get";
        return create.readBy() == null && account.mapping().operations().containsKey(usual) ? usual : create.readBy();
    }

    /** False if {@link #find} has to read a list. */
    public boolean asksById() {
        return read() != null;
    }

    /** Whether an object that {@link #find} does not give is surely not there. */
    public boolean provesAbsence() {
        return !account.mapping().isUnconfirmed(requireNonNullElse(read(), String.valueOf(create.listedBy())));
    }

    /** By id, those that the provider shows. An installation that lacks the call shows none. */
    public Map<String, Remote> find(Collection<String> ids, Inquiry inquiry) {
        try {
            return ask(ids, inquiry);
        } catch (Inquiry.Unanswered e) {
            if (e.isUnsupported()) {
                return Map.of();
            }
            throw e;
        }
    }

    private Map<String, Remote> ask(Collection<String> ids, Inquiry inquiry) {
        Map<String, Remote> found = new HashMap<>();
        Set<String> wanted = Set.copyOf(ids);
        String read = read();
        if (read != null) {
            wanted.forEach(id -> inquiry.get(read, id).ifPresent(remote -> found.put(id, remote)));
        } else if (!inquiry.list(requireNonNull(create.listedBy()), Map.of(), remote -> {
                            if (wanted.contains(remote.id())) {
                                found.put(remote.id(), remote);
                            }
                        })
                        .steady()
                && found.size() < wanted.size()) {
            throw new Inquiry.Unanswered("its list changed while it was read");
        }

        return found;
    }

    /** What tells an object from this document's; empty if nothing that can be compared does. */
    public List<String> differences(Document document, Remote remote) {
        return differences(document, Map.of(), remote);
    }

    /** @param ids as {@link Steps#idsOf} gives them */
    public List<String> differences(Document document, Map<String, String> ids, Remote remote) {
        RecordComparison comparison = new RecordComparison(account, document, ids);
        // An unconfirmed provider may add a tax that we were not told of.
        return account.processor().referenceOf(remote) != null && !provesAbsence()
                ? comparison.differencesBesideTotal(remote)
                : comparison.differences(remote);
    }

    /** Why the object in a reply is not this document's; empty if it may be.  */
    public Optional<String> whyNotOurs(Document document, Remote reply) {
        String reference = account.processor().referenceOf(reply);
        if (reference != null && !mayStandFor(reference, document.reference())) {
            return Optional.of("its reference is " + Words.quote(reference));
        }
        return account.processor().isForCustomerOf(document, reply)
                ? Optional.empty()
                : Optional.of("it is for another customer");
    }

    /** A provider may respell a reference, keep only its first word, or cut a long one short. */
    private static boolean mayStandFor(String theirs, String ours) {
        return theirs.equals(ours)
                || Spelling.key(theirs).equals(Spelling.key(ours))
                || ours.startsWith(theirs + " ")
                || (theirs.length() >= SHORTEST_LIMIT && ours.startsWith(theirs));
    }
}
