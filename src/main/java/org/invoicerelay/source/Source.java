package org.invoicerelay.source;

/** A configured source, as {@code doctor} sees it. */
public interface Source {

    /** How it is: a few words if it works, and otherwise a {@link Refusal} with the cause. */
    String check();
}
