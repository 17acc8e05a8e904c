package org.invoicerelay.intake.internal;

import java.util.Optional;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.CodeList;

/** Gives the values that an account's provider has for a column. */
@FunctionalInterface
public interface CodeSource {

    /** Empty if the list has never been read. */
    Optional<CodeList> kept(Account account, String column);

    /**
     * Reads the list from the provider, and keeps it. Empty in a dry run, which makes no calls.
     *
     * @throws Inquiry.Unanswered if the provider cannot be asked
     */
    default Optional<CodeList> fetch(Account account, String column) {
        return Optional.empty();
    }
}
