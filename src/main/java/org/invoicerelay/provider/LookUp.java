package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.invoicerelay.document.Remote;

/** Asks a provider about all of an account's doubts of one operation at once. */
@FunctionalInterface
public interface LookUp {

    /** Gives a sighting for every doubt, by its id. */
    Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry);

    /** The look-up for an operation, if the provider allows one. */
    static Optional<LookUp> of(Account account, Operation operation) {
        if (operation.creates()) {
            return account.processor().lookUp(account, operation);
        }
        return operation.leaves().isEmpty()
                ? Optional.empty()
                : Optional.of(oneByOne((doubt, inquiry) -> readTarget(operation, doubt, inquiry)));
    }

    /** The one that finds an object by its reference, whoever made it and whenever. */
    static Optional<LookUp> byReference(Account account, String operation) {
        return Optional.ofNullable(account.mapping().operations().get(operation))
                .filter(Operation::creates)
                .flatMap(create -> account.processor().lookUpByReference(account, create));
    }

    /** How many documents are worth one question. A listing serves any number. */
    default int documentsPerQuestion() {
        return 250;
    }

    static LookUp oneByOne(BiFunction<Doubt, Inquiry, Sighting> ask) {
        return new LookUp() {
            @Override
            public Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry) {
                return doubts.stream().collect(Collectors.toMap(Doubt::id, doubt -> ask.apply(doubt, inquiry)));
            }

            @Override
            public int documentsPerQuestion() {
                return 1;
            }
        };
    }

    /** A change of state took effect if its target is now in that state. */
    private static Sighting readTarget(Operation operation, Doubt doubt, Inquiry inquiry) {
        String id = requireNonNull(Request.targetId(operation, doubt.ids()));
        Optional<Remote> target = inquiry.get(requireNonNull(operation.readBy()), id);
        if (target.isEmpty()) {
            return operation.leaves().contains("gone")
                    ? Sighting.of(Remote.withId(id))
                    : Sighting.unproven("the provider no longer shows " + id);
        }
        String status = target.get().text("status");
        if (operation.isShownDoneBy(target.get())) {
            return Sighting.of(target.get());
        }
        return status == null && !operation.leaves().contains("gone")
                ? Sighting.unproven("the provider shows no status for " + id)
                : Sighting.absent();
    }
}
