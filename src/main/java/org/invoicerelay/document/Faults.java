package org.invoicerelay.document;

import org.invoicerelay.support.UserMessage;

/** Collects everything that is wrong with one document, so that it can be corrected in one go. */
public interface Faults {

    /** A fault in a document-level cell. The problem follows the quoted value, as in "is not a number". */
    void add(String column, String problem);

    /** The same, for a problem that a page words differently. */
    default void add(String column, UserMessage problem) {
        add(column, problem.text());
    }

    /** A fault in a cell of the line with the given index. */
    void addToLine(int line, String column, String problem);

    default void addToLine(int line, String column, UserMessage problem) {
        addToLine(line, column, problem.text());
    }

    /** A fault that is not in one cell's value. The problem is a whole clause. */
    void addGeneral(String column, String problem);
}
