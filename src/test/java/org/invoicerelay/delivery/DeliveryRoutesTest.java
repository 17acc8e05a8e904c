package org.invoicerelay.delivery;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.Processor;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.direct.DirectComponent;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.test.spring.junit5.CamelSpringTestSupport;
import org.invoicerelay.support.Bundle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** The routes' own decisions, with the provider and every step replaced by a mock endpoint. */
class DeliveryRoutesTest extends CamelSpringTestSupport {
    private static final List<String> ENDINGS =
            List.of("markDelivered", "scheduleRetry", "markInDoubt", "markDeadLetter");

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

    @Override
    protected RoutesBuilder createRouteBuilder() throws Exception {
        context.getPropertiesComponent().addOverrideProperty("camel.main.yamlDslCompactNotationWarn", "false");
        context.addComponent("ledger", new DirectComponent());
        context.getRegistry().bind("mapDocument", (Processor) exchange -> exchange.setProperty("mapped", true));
        for (String step :
                Stream.concat(ENDINGS.stream(), Stream.of("judgeFailure")).toList()) {
            context.getRegistry().bind(step, (Processor) exchange ->
                    context.getEndpoint("mock:" + step).createProducer().process(exchange));
        }
        PluginHelper.getRoutesLoader(context)
                .loadRoutes(Stream.of("errors", "deliver", "choose-outcome", "outcomes")
                        .map(name -> ResourceHelper.resolveResource(
                                context, "classpath:" + Bundle.PACKED + "routes/" + name + ".yaml"))
                        .toList());
        return new RouteBuilder() {
            @Override
            public void configure() {
                templatedRoute("deliver").parameter("account", "acme");
                from("direct:call-acme").routeConfigurationId("caller-decides").to("mock:provider");
            }
        };
    }

    @ParameterizedTest
    @CsvSource({
        "accepted,        true,  false, markDelivered",
        "rejected,        true,  true,  markDeadLetter",
        "not_taken,       true,  false, scheduleRetry",
        "not_taken,       false, false, markDeadLetter",
        "account_refused, true,  false, scheduleRetry",
        "unknown,         true,  false, markInDoubt",
        "unknown,         true,  true,  scheduleRetry",
        "unknown,         false, true,  markInDoubt"
    })
    void aVerdictLeadsToOneEnding(String verdict, boolean attemptsLeft, boolean harmless, String ending)
            throws InterruptedException {
        deliver(Map.of("verdict", verdict, "attemptsLeft", attemptsLeft, "repeatIsHarmless", harmless), ending);
    }

    static Stream<Arguments> failures() {
        return Stream.of(
                Arguments.of(new NotSent("refused"), "not_taken", "scheduleRetry"),
                Arguments.of(new ReplyLost("reset"), "unknown", "markInDoubt"),
                Arguments.of(new IllegalStateException("after the request"), "unknown", "markInDoubt"),
                Arguments.of(new IllegalStateException("in the mapping"), "not_taken", "markDeadLetter"));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void anExceptionIsJudgedAndNeverRedelivered(Exception failure, String verdict, String ending)
            throws InterruptedException {
        getMockEndpoint("mock:provider").whenAnyExchangeReceived(exchange -> exchange.setException(failure));
        getMockEndpoint("mock:judgeFailure").expectedMessageCount(1);

        deliver(Map.of("verdict", verdict, "attemptsLeft", true, "repeatIsHarmless", false), ending);
    }

    private void deliver(Map<String, Object> headers, String ending) throws InterruptedException {
        getMockEndpoint("mock:provider").expectedMessageCount(1);
        ENDINGS.forEach(step -> context.getEndpoint("mock:" + step, MockEndpoint.class)
                .expectedMessageCount(step.equals(ending) ? 1 : 0));

        template.sendBodyAndHeaders("ledger:documents:acme", "", headers);

        MockEndpoint.assertIsSatisfied(context);
    }
}
