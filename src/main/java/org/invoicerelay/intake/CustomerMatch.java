package org.invoicerelay.intake;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The kept details for one document's customer.
 *
 * @param name the one under which they are kept, or are to be given; null if the rows do not say which customer it is
 * @param cells those of the lacking columns that are kept
 * @param objection why the details that are kept under the bare name are not used; empty if there is none
 */
record CustomerMatch(@Nullable String name, Map<String, String> cells, String objection) {
    static CustomerMatch of(Reading reading, String account, Map<String, String> stated, List<String> lacking) {
        String name = KeptDetails.nameOf(stated);
        if (name == null || lacking.isEmpty()) {
            return new CustomerMatch(name, Map.of(), "");
        }
        Optional<String> distinct = KeptDetails.distinctName(name, stated);
        Map<String, String> own =
                distinct.map(one -> reading.customers().cellsOf(account, one)).orElse(Map.of());
        if (!own.isEmpty()) {
            return new CustomerMatch(distinct.orElseThrow(), only(lacking, own), "");
        }
        Map<String, String> kept = reading.customers().cellsOf(account, name);
        String objection = KeptDetails.contradiction(kept, stated)
                .map(column -> "the details that are kept for " + Words.quote(name) + " have another " + column
                        + ", so they may be another customer's")
                .orElse(
                        KeptDetails.decidingColumn(kept, stated).isEmpty()
                                        && reading.namesakes().isShared(name)
                                ? "this file has several customers named " + Words.quote(name)
                                : "");
        return objection.isEmpty()
                ? new CustomerMatch(name, only(lacking, kept), "")
                : new CustomerMatch(
                        distinct.orElse(null),
                        Map.of(),
                        objection + "; state it in the row"
                                + distinct.map(one -> ", or keep details for " + Words.quote(one) + " under Customers")
                                        .orElse(""));
    }

    private static Map<String, String> only(List<String> columns, Map<String, String> kept) {
        Map<String, String> cells = new TreeMap<>(kept);
        cells.keySet().retainAll(columns);
        if (!cells.isEmpty() && kept.containsKey(KeptDetails.ALIAS_OF)) {
            cells.put(KeptDetails.ALIAS_OF, kept.get(KeptDetails.ALIAS_OF));
        }
        return cells;
    }
}
