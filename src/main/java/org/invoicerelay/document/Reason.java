package org.invoicerelay.document;

import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/**
 * Why a document has its status, where the status alone does not say enough to act on. Code decides by this, never by a
 * message's words. The ledger and result files store the code, so a name stays as it is. Later releases may add values.
 */
public enum Reason implements Coded {
    /** Invalid: it lacks a value that its provider requires, which the customer's kept details may since have supplied. */
    MISSING_VALUE,
    /** A conflict: its reference was delivered with other content. */
    OTHER_CONTENT,
    /** A conflict: it is a copy of something that was voided or undone since. */
    REVERSED,
    /** A conflict: the same customer and total stand under a reference that is spelt a little otherwise. */
    LOOK_ALIKE,
    /** A conflict: look-first found something else under its reference. */
    REFERENCE_TAKEN,
    /** Delivered: a person decided that the provider has it. */
    CONFIRMED,
    /** Withdrawn: a newer copy has taken its place. */
    REPLACED,
    /** Invalid: its file says that it is paid, void or otherwise not to be billed. */
    NOT_OWED;

    /** The reason that a document's faults give it, if any. */
    public static @Nullable Reason ofFaults(UserMessage faults) {
        if (faults.has(Phrase.NOT_OWED)) {
            return NOT_OWED;
        }
        return faults.has(Phrase.REQUIRED_FOR) || faults.has(Phrase.REQUIRED_FOR_ACCOUNT) ? MISSING_VALUE : null;
    }
}
