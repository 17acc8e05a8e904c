package org.invoicerelay.provider;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.document.Remote;

/** Reads from one account. Any failure to get an answer is an {@link Unanswered}. */
public interface Inquiry {

    /** The parameter for a list with {@code changed-since}: the time after which its items must have changed. */
    String CHANGED_SINCE = "changed-since";

    /** The parameter that ends a listing after this many pages. One that has more is then not steady. */
    String MOST_PAGES = "most-pages";

    /** Empty if the provider says that there is no such object. */
    Optional<Remote> get(String operation, String id);

    /** Passes on every item of every page. */
    Listing list(String operation, Map<String, String> parameters, Consumer<Remote> each);

    /** How far the provider's clock was ahead of ours at its last reply; zero if it does not say. */
    default Duration clockAhead() {
        return Duration.ZERO;
    }

    /** Whether an object is another document's for sure, so that a look-up need not compare it. */
    default boolean isAccountedFor(String id) {
        return false;
    }

    /**
     * How a listing went.
     *
     * @param steady whether the provider's count stayed the same from page to page, and as many items came
     */
    record Listing(int pages, long items, boolean steady) {}

    final class Unanswered extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final boolean unsupported;
        private boolean accountRefused;

        public Unanswered(String message) {
            this(message, false);
        }

        public Unanswered(String message, boolean unsupported) {
            super(message);
            this.unsupported = unsupported;
        }

        public static Unanswered after(Verdict verdict, boolean unsupported) {
            Unanswered unanswered = new Unanswered(verdict.message(), unsupported);
            unanswered.accountRefused = verdict instanceof Verdict.AccountRefused;
            return unanswered;
        }

        public boolean isAccountRefused() {
            return accountRefused;
        }

        /** Whether asking again would not help, because this installation has no way to say. */
        public boolean isUnsupported() {
            return unsupported;
        }
    }
}
