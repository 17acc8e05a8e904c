package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads the objects that a create operation made, by their ids, and holds them against their documents. */
public record Readback(Account account, Operation create) {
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
        List<String> differences = new ArrayList<>();
        String reference = account.processor().referenceOf(remote);
        if (reference != null
                && !Rules.sameText(
                        reference.toUpperCase(Locale.ROOT), document.reference().toUpperCase(Locale.ROOT))) {
            differences.add("its reference is " + Words.quote(reference));
        }
        if (!account.processor().isForCustomerOf(document, remote)) {
            differences.add("it is for another customer");
        }
        // An unconfirmed provider may add a tax that we were not told of.
        String total = (reference != null && !provesAbsence()) ? "" : remote.totalWarning(document.total());
        if (!total.isEmpty()) {
            differences.add(total);
        }
        return differences;
    }

    /** Why the object in a reply is not this document's; empty if it may be. A provider may respell a reference, or cut it short. */
    public Optional<String> whyAnothers(Document document, Remote reply) {
        String reference = account.processor().referenceOf(reply);
        if (reference != null
                && !reference.equals(document.reference())
                && !Identity.plain(document.reference()).startsWith(Identity.plain(reference))) {
            return Optional.of("its reference is " + Words.quote(reference));
        }
        return account.processor().isForCustomerOf(document, reply)
                ? Optional.empty()
                : Optional.of("it is for another customer");
    }
}
