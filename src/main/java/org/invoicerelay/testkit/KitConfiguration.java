package org.invoicerelay.testkit;

import java.io.IOException;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.invoicerelay.app.Relay;
import org.invoicerelay.provider.MappingProcessor;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.ConfigurableEnvironment;

@TestConfiguration(proxyBeanMethods = false)
final class KitConfiguration {
    @Bean
    RelayKit relayKit(ConfigurableEnvironment environment, CamelContext camel, Map<String, MappingProcessor> processors)
            throws IOException {
        return new RelayKit(environment, camel, processors);
    }

    @Bean
    InvoiceWrites invoiceRelayInvoiceWrites() {
        return new InvoiceWrites();
    }

    @Bean
    Relay invoiceRelayUnderTest(RelayKit kit) {
        return kit.relay();
    }
}
