package org.invoicerelay.support.internal;

import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** A preview carries a token that stands for exactly what it showed. Only a request with that token is carried out. */
public final class Confirmation {
    private Confirmation() {}

    public static String tokenOf(Object shown) {
        return Digests.of(Json.write(shown));
    }

    /**
     * @param present the token of what would be done now; empty if nothing would
     * @param done such as "sent"
     */
    public static void require(String seen, String present, String done) {
        if (present.isEmpty() || !present.equals(seen)) {
            throw refusal(done);
        }
    }

    public static Refusal refusal(String done) {
        return new Refusal(
                "Nothing was " + done + ", because it has changed since it was shown. Look at it again, then confirm.");
    }

    /** For a request that a program may also make without having been shown anything. */
    public static void requireIfGiven(@Nullable String seen, String present, String done) {
        if (seen != null) {
            require(seen, present, done);
        }
    }
}
