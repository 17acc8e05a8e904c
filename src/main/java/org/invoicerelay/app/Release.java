package org.invoicerelay.app;

import static java.util.Objects.requireNonNullElse;

public final class Release {
    /** From the jar's manifest. */
    public static final String VERSION =
            requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "(not from a jar)");

    private Release() {}
}
