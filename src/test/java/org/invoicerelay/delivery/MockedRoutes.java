package org.invoicerelay.delivery;

import java.util.stream.Stream;
import org.apache.camel.Processor;
import org.apache.camel.component.direct.DirectComponent;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.test.spring.junit5.CamelSpringTestSupport;
import org.invoicerelay.support.Bundle;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** Runs packed route files with the ledger replaced by direct endpoints, and each step by a mock endpoint of its name. */
@Execution(ExecutionMode.SAME_THREAD)
abstract class MockedRoutes extends CamelSpringTestSupport {
    @Override
    protected AbstractApplicationContext createApplicationContext() {
        // The base class closes Spring before Camel, which still looks up beans as it stops.
        GenericApplicationContext spring = new GenericApplicationContext() {
            @Override
            protected void assertBeanFactoryActive() {}
        };
        spring.refresh();
        return spring;
    }

    protected void load(String... files) throws Exception {
        context.getPropertiesComponent().addOverrideProperty("camel.main.yamlDslCompactNotationWarn", "false");
        context.addComponent("ledger", new DirectComponent());
        PluginHelper.getRoutesLoader(context)
                .loadRoutes(Stream.of(files)
                        .map(name -> ResourceHelper.resolveResource(
                                context, "classpath:" + Bundle.PACKED + "routes/" + name + ".yaml"))
                        .toList());
    }

    protected void mockSteps(String... steps) {
        for (String step : steps) {
            context.getRegistry().bind(step, (Processor)
                    exchange -> mock(step).createProducer().process(exchange));
        }
    }

    protected MockEndpoint mock(String name) {
        return context.getEndpoint("mock:" + name, MockEndpoint.class);
    }
}
