package org.invoicerelay.console;

import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.autoconfigure.RelayHealth;
import org.invoicerelay.autoconfigure.RelayMeters;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Health and metrics under the names that serve has for them, which are shorter than those in a host application. */
@Configuration(proxyBeanMethods = false)
class Monitoring {
    @Bean
    RelayHealth relayHealthIndicator(Relay relay, Engine engine) {
        return new RelayHealth(relay, engine);
    }

    @Bean
    RelayMeters relayMeters(Relay relay, Engine engine) {
        return new RelayMeters(relay, engine);
    }
}
