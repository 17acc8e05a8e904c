package org.invoicerelay.provider;

import java.time.Duration;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/** What one request is known to have done. */
public sealed interface Verdict {

    String message();

    /** The name under which attempts are stored and routes choose. */
    default String kind() {
        if (this instanceof Accepted) {
            return "accepted";
        } else if (this instanceof NotTaken) {
            return "not_taken";
        } else if (this instanceof Rejected) {
            return "rejected";
        }
        return this instanceof AccountRefused ? "account_refused" : "unknown";
    }

    /** The provider's own success reply. */
    record Accepted(Remote remote, String message) implements Verdict {}

    /**
     * It surely did nothing, and may do better later.
     *
     * @param throttled whether the provider said that requests come too fast
     */
    record NotTaken(String message, @Nullable Duration retryAfter, boolean throttled) implements Verdict {}

    /**
     * It refused this document.
     *
     * @param notFound whether it says that there is no such object, though not with a 404
     */
    record Rejected(String message, boolean notFound) implements Verdict {
        public Rejected(String message) {
            this(message, false);
        }
    }

    /** It refused the account: a bad key, a missing plug-in, a spent quota, a wrong address.
     *
     * @param mayBeTheRows whether the same answer could mean that only this document is not allowed
     */
    record AccountRefused(String message, boolean mayBeTheRows) implements Verdict {
        public AccountRefused(String message) {
            this(message, false);
        }
    }

    /**
     * It may or may not have taken effect.
     *
     * @param namedId the object that the provider says it has for this document
     */
    record Unknown(String message, @Nullable String namedId) implements Verdict {
        public Unknown(String message) {
            this(message, null);
        }
    }
}
