package org.invoicerelay.intake;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/** Finds the names that one file gives to several customers, as their tax ids or e-mail addresses show. */
final class Namesakes {
    /** Beyond so many names, the second customer of one is still stopped, when it is about to be sent. */
    private static final int MOST_NAMES = 50_000;

    private final Layout layout;
    private final List<String> columns;
    private final Map<String, Map<String, String>> firstByName = new HashMap<>();
    private final Set<String> shared = new HashSet<>();

    Namesakes(Layout layout) {
        this.layout = layout;
        this.columns = KeptDetails.REMEMBERED.stream()
                .filter(column -> layout.has("customer_name") && layout.has(column))
                .toList();
    }

    void see(Row row) {
        if (columns.isEmpty() || !layout.cell(row.cells(), "customer_code").isEmpty()) {
            return;
        }
        String name = Words.fold(layout.cell(row.cells(), "customer_name"));
        Map<String, String> cells = new TreeMap<>();
        columns.forEach(column -> cells.put(column, layout.cell(row.cells(), column)));
        cells.values().removeIf(String::isEmpty);
        Map<String, String> first =
                firstByName.size() < MOST_NAMES ? firstByName.putIfAbsent(name, cells) : firstByName.get(name);
        if (first != null && KeptDetails.contradiction(first, cells).isPresent()) {
            shared.add(name);
        } else if (first != null) {
            cells.forEach(first::putIfAbsent);
        }
    }

    boolean isShared(String name) {
        return shared.contains(Words.fold(name));
    }
}
