package org.invoicerelay.app;

import static java.util.Objects.requireNonNullElse;

import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.support.Bundle;

public final class Release {
    /** From the jar's manifest. */
    public static final String VERSION =
            requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "(not from a jar)");

    private Release() {}

    /** The version, the commit that the build noted, and the ledger format. */
    public static String describe() {
        String commit = Bundle.findPacked("commit.txt")
                .map(String::strip)
                .filter(noted -> !noted.isEmpty())
                .orElse("unknown");
        return VERSION + " (commit " + commit + ", ledger format " + Ledger.FORMAT + ")";
    }
}
