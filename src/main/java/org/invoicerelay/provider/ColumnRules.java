package org.invoicerelay.provider;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Link;
import org.invoicerelay.provider.internal.file.CallPart;
import org.jspecify.annotations.Nullable;

/**
 * What an operation asks of a document's cells, as far as data can say it.
 *
 * @param carried every column that reaches the provider, the required ones included
 * @param links the kind of object that a column names; a trailing {@code ?} makes the link optional
 * @param alias a column that gives the created object a second name
 */
public record ColumnRules(
        Lines lines,
        List<String> required,
        Set<String> carried,
        Map<String, Integer> maxLength,
        Map<String, String> links,
        @Nullable String alias) {

    public enum Lines {
        NONE,
        OPTIONAL,
        REQUIRED
    }

    public boolean carries(Column column) {
        return carried.contains(column.name()) || carried.contains(column.vendor() + ".*");
    }

    static ColumnRules parse(CallPart call) {
        Set<String> carried = new HashSet<>(call.requires());
        carried.addAll(call.carries());
        carried.addAll(call.links().keySet());
        if (!call.target().isEmpty()) {
            carried.add(Link.TARGET);
        }
        Lines lines = Lines.valueOf(call.lines().orElse("none").toUpperCase(Locale.ROOT));
        return new ColumnRules(
                lines, call.requires(), carried, call.maxLength(), call.links(), Operation.nullIfEmpty(call.alias()));
    }
}
