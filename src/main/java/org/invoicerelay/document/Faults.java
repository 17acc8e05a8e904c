package org.invoicerelay.document;

/** Collects everything that is wrong with one document, so that it can be corrected in one go. */
public interface Faults {

    /** A fault in a document-level cell. The problem follows the quoted value, as in "is not a number". */
    void add(String column, String problem);

    /** A fault in a cell of the line with the given index. */
    void addToLine(int line, String column, String problem);

    /** A fault that is not in one cell's value. The problem is a whole clause. */
    void addGeneral(String column, String problem);
}
