package org.invoicerelay.rig;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Camel and Spring search hundreds of jars for the same resources at every start. This searches once for each. */
final class RememberedResources extends ClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final Map<String, Optional<URL>> first = new ConcurrentHashMap<>();
    private final Map<String, List<URL>> all = new ConcurrentHashMap<>();

    RememberedResources() {
        super(RememberedResources.class.getClassLoader());
    }

    @Override
    public URL getResource(String name) {
        return first.computeIfAbsent(
                        name, any -> Optional.ofNullable(getParent().getResource(name)))
                .orElse(null);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        if (!all.containsKey(name)) {
            all.put(name, Collections.list(getParent().getResources(name)));
        }
        return Collections.enumeration(all.get(name));
    }
}
