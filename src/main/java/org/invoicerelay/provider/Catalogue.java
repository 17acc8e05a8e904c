package org.invoicerelay.provider;

import java.util.LinkedHashMap;
import java.util.Map;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Every provider type that has a folder under {@code mappings/}. */
public final class Catalogue {
    private final Map<String, Mapping> mappings = new LinkedHashMap<>();
    private final Map<String, Column> columns = new LinkedHashMap<>();

    public Catalogue(Bundle bundle) {
        this(bundle, Processors.onClassPath(Catalogue.class.getClassLoader()));
    }

    public Catalogue(Bundle bundle, Processors processors) {
        Columns.SHARED.forEach(column -> columns.put(column.name(), column));
        for (String file : bundle.list("mappings/*/provider.yaml")) {
            Mapping mapping = new Mapping(file.split("/", -1)[1], bundle, processors);
            mappings.put(mapping.type(), mapping);
            mapping.columns().forEach(column -> columns.put(column.name(), column));
        }
    }

    public Map<String, Mapping> mappings() {
        return mappings;
    }

    public Mapping named(String type) {
        Mapping mapping = mappings.get(type);
        if (mapping == null) {
            throw new Refusal("there is no mapping " + Words.quote(type) + Words.suggestion(type, mappings.keySet()));
        }
        return mapping;
    }

    /** The shared columns and every vendor's own, by name. */
    public Map<String, Column> columns() {
        return columns;
    }
}
