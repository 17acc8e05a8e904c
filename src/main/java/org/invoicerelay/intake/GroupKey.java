package org.invoicerelay.intake;

/**
 * What the rows of one document share, as typed and not yet checked.
 *
 * @param firstRow tells apart documents that have no reference; otherwise 0
 */
record GroupKey(String account, String operation, String reference, long firstRow) {

    static GroupKey alone(long row) {
        return new GroupKey("", "", "", row);
    }
}
