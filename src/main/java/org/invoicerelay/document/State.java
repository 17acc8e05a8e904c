package org.invoicerelay.document;

import static java.util.stream.Collectors.toMap;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Where a document stands, and the one table of how that may change. */
public enum State {
    /** Behind another document: a prerequisite, or an earlier copy of itself whose fate is open. */
    WAITING("pending"),
    QUEUED("pending"),
    /** The intent to send is durable; the request may have left. */
    SENDING("pending"),
    DELIVERED("delivered"),
    DUPLICATE("duplicate"),
    CONFLICT("conflict"),
    INVALID("invalid"),
    REJECTED("rejected"),
    FAILED("failed"),
    IN_DOUBT("in_doubt"),
    /** A later copy of a document in doubt. It is never sent; it takes its status from that one's fate. */
    ECHO("in_doubt"),
    /** Stopped or replaced before it left. It is no dead letter, and only a new submission sends it. */
    WITHDRAWN("withdrawn");

    /** The final statuses in the order reports show them. */
    public static final List<String> STATUSES =
            List.of("delivered", "duplicate", "conflict", "invalid", "rejected", "failed", "in_doubt", "withdrawn");

    public static final String PENDING = "pending";

    private static final Map<String, State> BY_CODE = Stream.of(values()).collect(toMap(State::code, state -> state));

    private final String status;
    private final String code = name().toLowerCase(Locale.ROOT);

    State(String status) {
        this.status = status;
    }

    public boolean canBecome(State next) {
        Set<State> allowed = switch (this) {
            case WAITING -> EnumSet.of(ECHO, QUEUED, DUPLICATE, CONFLICT, INVALID, FAILED, IN_DOUBT, WITHDRAWN);
            case ECHO -> EnumSet.of(WAITING, DUPLICATE, CONFLICT, FAILED, IN_DOUBT, WITHDRAWN);
            case QUEUED -> EnumSet.of(WAITING, SENDING, DUPLICATE, CONFLICT, REJECTED, FAILED, IN_DOUBT, WITHDRAWN);
            case SENDING -> EnumSet.of(DELIVERED, QUEUED, REJECTED, FAILED, INVALID, IN_DOUBT);
            // FAILED only on proof of absence with no attempts left: doubt never ages into it.
            case IN_DOUBT -> EnumSet.of(DELIVERED, WAITING, QUEUED, REJECTED, FAILED, WITHDRAWN);
            case FAILED -> EnumSet.of(WAITING, IN_DOUBT, WITHDRAWN);
            // These four go back only at a person's word.
            case DELIVERED, WITHDRAWN -> EnumSet.of(IN_DOUBT);
            case DUPLICATE -> EnumSet.of(ECHO);
            case CONFLICT -> EnumSet.of(WAITING, ECHO);
            case INVALID, REJECTED -> EnumSet.noneOf(State.class);
        };
        return allowed.contains(next);
    }

    /** The word that users see. */
    public String status() {
        return status;
    }

    /** The word that the ledger stores. */
    public String code() {
        return code;
    }

    public static State ofCode(String code) {
        State known = BY_CODE.get(code);
        return known == null ? valueOf(code.toUpperCase(Locale.ROOT)) : known;
    }

    public boolean isPending() {
        return status.equals(PENDING);
    }

    /** The provider surely does not have it, so it may be corrected and sent again. */
    public boolean isDeadLetter() {
        return this == INVALID || this == REJECTED || this == FAILED;
    }

    /** It has ended without reaching the provider, and so gives up its identity. */
    public boolean isUnsent() {
        return isDeadLetter() || this == WITHDRAWN;
    }

    /** Its content may yet be needed, to send it or to look it up. */
    public boolean isUnfinished() {
        return isPending() || this == IN_DOUBT || this == ECHO;
    }

    /** By itself, or at a person's word. */
    public boolean mayYetBeSent() {
        return isUnfinished() || this == FAILED;
    }
}
