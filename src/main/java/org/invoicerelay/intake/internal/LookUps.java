package org.invoicerelay.intake.internal;

import java.util.Optional;

/** What reading a file asks of the ledger and the providers. */
public interface LookUps extends CodeSource {
    LookUps NONE = (account, column) -> Optional.empty();

    /** Empty if the ledger has no such documents. */
    default Optional<UncodedDocuments> uncoded() {
        return Optional.empty();
    }
}
