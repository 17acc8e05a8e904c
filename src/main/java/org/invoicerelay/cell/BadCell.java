package org.invoicerelay.cell;

import org.invoicerelay.support.UserMessage;

/** A cell that cannot be read. The message follows the quoted value: "is not a number". */
public final class BadCell extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient UserMessage problem;

    /** @param problem as {@link UserMessage#of} takes it */
    public BadCell(Object... problem) {
        this(UserMessage.of(problem));
    }

    public BadCell(String problem) {
        this(UserMessage.of(problem));
    }

    private BadCell(UserMessage problem) {
        super(problem.text(), null, false, false);
        this.problem = problem;
    }

    public String problem() {
        return problem.text();
    }

    public UserMessage message() {
        return problem;
    }
}
