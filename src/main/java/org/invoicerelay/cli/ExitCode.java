package org.invoicerelay.cli;

/** What a command's exit code says. */
final class ExitCode {
    static final int DONE = 0;
    /** Some document is not delivered, or some check did not pass. */
    static final int INCOMPLETE = 1;
    /** The file, the settings or the call were refused, and nothing was sent. */
    static final int REFUSED = 2;

    private ExitCode() {}

    static int of(boolean done) {
        return done ? DONE : INCOMPLETE;
    }
}
