package org.invoicerelay.component;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.catalog.RuntimeCamelCatalog;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.UriParam;
import org.apache.camel.support.PluginHelper;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;

class ComponentSchemaTest {
    @Test
    void camelFindsTheSchemaAndItDescribesEveryOption() throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.addComponent(InvoiceRelayComponent.SCHEME, new InvoiceRelayComponent(null, () -> false));
            RuntimeCamelCatalog catalog = PluginHelper.getRuntimeCamelCatalog(camel);
            Map<String, String> described = Json.read(catalog.componentJSonSchema(InvoiceRelayComponent.SCHEME))
                    .path("properties")
                    .propertyStream()
                    .filter(option -> option.getValue().path("kind").asText().equals("parameter"))
                    .collect(toMap(
                            Map.Entry::getKey,
                            option -> option.getValue().path("description").asText()));

            assertThat(described)
                    .isEqualTo(Stream.of(SubmitEndpoint.class, EventsEndpoint.class)
                            .flatMap(endpoint -> Stream.of(endpoint.getDeclaredFields()))
                            .filter(field -> field.isAnnotationPresent(UriParam.class))
                            .collect(toMap(
                                    Field::getName,
                                    field -> field.getAnnotation(UriParam.class).description())));
            assertThat(catalog.validateProperties(
                                    InvoiceRelayComponent.SCHEME,
                                    Map.of("action", "submit", "wait", "true", "waits", "true"))
                            .getUnknown())
                    .containsExactly("waits");
        }
    }
}
