package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What one process may send. Whatever it is, the process still records outcomes and settles any account's doubts. */
public final class Remit {
    private final @Nullable List<String> exceptSources;
    private final Set<Long> batches;
    private final @Nullable Long errand;

    private Remit(@Nullable List<String> exceptSources, Set<Long> batches, @Nullable Long errand) {
        this.exceptSources = exceptSources;
        this.batches = batches;
        this.errand = errand;
    }

    /** Every batch that nobody has stopped, except those of these sources. */
    public static Remit ofServe(Collection<String> exceptSources) {
        return new Remit(List.copyOf(exceptSources), Set.of(), null);
    }

    public static Remit ofBatches(Collection<Long> batches) {
        return new Remit(null, new TreeSet<>(batches), null);
    }

    /** What a replay queues. Its errand is the batch's id, so that running it again carries on. */
    public static Remit ofReplay(Batch batch) {
        return new Remit(null, Set.of(batch.id()), batch.id());
    }

    /** What one resolve command has sent again. Such errands are below zero. */
    public static Remit ofResolve() {
        return new Remit(null, Set.of(), -1 - (new SecureRandom().nextLong() >>> 2));
    }

    public boolean isOfServe() {
        return exceptSources != null;
    }

    public List<String> exceptSources() {
        return requireNonNullElse(exceptSources, List.of());
    }

    /** The batches that it names. */
    public Set<Long> batches() {
        return batches;
    }

    /** If it has one, it covers only the documents that carry this number. */
    public @Nullable Long errand() {
        return errand;
    }
}
