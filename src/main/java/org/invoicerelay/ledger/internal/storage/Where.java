package org.invoicerelay.ledger.internal.storage;

import static java.util.stream.Collectors.joining;

import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Remit;

/** Conditions that several tables share. They are literals, since only those let the planner use a partial index. */
final class Where {
    static final String PENDING = stateIn(State::isPending);
    static final String WAITING_OR_QUEUED = stateIn(State.WAITING, State.QUEUED);
    static final String PENDING_OR_IN_DOUBT = stateIn(state -> state.isPending() || state == State.IN_DOUBT);
    static final String UNFINISHED = stateIn(State::isUnfinished);

    /** Of {@code document d}; see {@link Entry#isAtProvider}. */
    static final String AT_PROVIDER = "d.holder + 0 = 1 AND d." + stateIn(State.DELIVERED, State.DUPLICATE);

    /** In doubt, and being looked up without a person. */
    static final String SETTLING = "(" + stateIn(State.IN_DOUBT) + " AND needs_person = 0)";

    /** Leaves out the documents that {@link AccountMoves} has set aside. */
    static final String CURRENT_ACCOUNT = "account NOT LIKE '%" + AccountMoves.EARLIER + "%'";

    private Where() {}

    static String stateIn(State... states) {
        return states.length == 1
                ? "state = '" + states[0].code() + "'"
                : Stream.of(states).map(State::code).collect(joining("', '", "state IN ('", "')"));
    }

    static String stateIn(Predicate<State> wanted) {
        return stateIn(Stream.of(State.values()).filter(wanted).toArray(State[]::new));
    }

    /** Continues a condition on {@code document d}. */
    static String documentIn(Remit remit) {
        return remit.errand() == null ? "" : " AND d.errand = " + remit.errand();
    }
}
