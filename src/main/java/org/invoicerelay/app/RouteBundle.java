package org.invoicerelay.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.builder.TemplatedRouteBuilder;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** The files of {@code routes/} in one Camel context: gives them the names they use, and stamps out their templates. */
final class RouteBundle {
    private final CamelContext camel;
    private final Bundle files;
    private final Set<String> loaded = new HashSet<>();

    RouteBundle(CamelContext camel, Bundle files) {
        this.camel = camel;
        this.files = files;
        camel.getPropertiesComponent().addOverrideProperty("camel.main.yamlDslCompactNotationWarn", "false");
    }

    void bind(String name, Object bean) {
        camel.getRegistry().bind(name, bean);
    }

    void addComponent(String name, Component component) {
        camel.addComponent(name, component);
    }

    void load(List<String> names) {
        List<Resource> resources = names.stream()
                .filter(loaded::add)
                .map(name -> ResourceHelper.fromBytes(name, files.read(name).getBytes(UTF_8)))
                .toList();
        try {
            PluginHelper.getRoutesLoader(camel).loadRoutes(resources);
        } catch (Exception e) {
            throw new Refusal("routes/ cannot be loaded: " + e.getMessage() + ": " + Words.cause(e), e);
        }
    }

    void loadAll() {
        load(List.copyOf(files.list("routes/*.yaml")));
    }

    void stamp(String template) {
        stamp(template, template, Map.of());
    }

    void stamp(String template, String routeId, Map<String, Object> parameters) {
        TemplatedRouteBuilder.builder(camel, template)
                .routeId(routeId)
                .parameters(parameters)
                .add();
    }
}
