package org.invoicerelay.delivery;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The routes' own decisions, with the provider and every step replaced by a mock endpoint. */
class DeliveryRoutesTest extends MockedRoutes {
    private static final List<String> OUTCOMES =
            List.of("markDelivered", "scheduleRetry", "markInDoubt", "markDeadLetter");

    @Override
    protected RoutesBuilder createRouteBuilder() throws Exception {
        OUTCOMES.forEach(this::mockSteps);
        mockSteps("mapDocument", "judgeFailure", "joinRequests", "judgeSharedFailure", "divideReply", "judgeOwnPart");
        load("errors", "deliver", "deliver-together", "choose-outcome", "outcomes");
        return new RouteBuilder() {
            @Override
            public void configure() {
                templatedRoute("deliver").parameter("account", "acme");
                templatedRoute("deliver-together").parameter("account", "acme");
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
    void aVerdictLeadsToOneOutcome(String verdict, boolean attemptsLeft, boolean harmless, String outcome)
            throws InterruptedException {
        deliver(Map.of("verdict", verdict, "attemptsLeft", attemptsLeft, "repeatIsHarmless", harmless), outcome);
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
    void anExceptionIsJudgedAndNeverRedelivered(Exception failure, String verdict, String outcome)
            throws InterruptedException {
        mock("provider").whenAnyExchangeReceived(exchange -> exchange.setException(failure));
        mock("judgeFailure").expectedMessageCount(1);

        deliver(Map.of("verdict", verdict, "attemptsLeft", true, "repeatIsHarmless", false), outcome);
    }

    @Test
    void eachDocumentOfASharedCallGetsTheOutcomeOfItsOwnVerdict() throws InterruptedException {
        mock("provider").expectedMessageCount(1);
        mock("judgeSharedFailure").expectedMessageCount(0);
        mock("markDelivered").expectedBodiesReceived("accepted", "accepted");
        mock("markDeadLetter").expectedBodiesReceived("rejected");
        mock("markInDoubt").expectedBodiesReceived("unknown");
        mock("scheduleRetry").expectedBodiesReceived("not_taken");

        deliverTogether("accepted", "rejected", "unknown", "not_taken", "accepted");
    }

    @Test
    void aSharedCallThatFailsIsJudgedOnceAndNeverRedelivered() throws InterruptedException {
        mock("provider").whenAnyExchangeReceived(exchange -> exchange.setException(new ReplyLost("reset")));
        mock("provider").expectedMessageCount(1);
        mock("judgeSharedFailure").expectedMessageCount(1);
        mock("markInDoubt").expectedMessageCount(2);
        mock("scheduleRetry").expectedMessageCount(0);

        deliverTogether("unknown", "unknown");
    }

    /** Each document is stood in for by the name of its verdict. */
    private void deliverTogether(String... verdicts) throws InterruptedException {
        mock("divideReply")
                .whenAnyExchangeReceived(exchange -> exchange.getMessage().setBody(List.of(verdicts)));
        mock("judgeOwnPart")
                .whenAnyExchangeReceived(exchange -> exchange.getMessage()
                        .setHeader("verdict", exchange.getMessage().getBody()));

        template.sendBodyAndHeaders("ledger:groups:acme", "", Map.of("attemptsLeft", true, "repeatIsHarmless", false));

        MockEndpoint.assertIsSatisfied(context);
    }

    private void deliver(Map<String, Object> headers, String outcome) throws InterruptedException {
        mock("provider").expectedMessageCount(1);
        OUTCOMES.forEach(step -> mock(step).expectedMessageCount(step.equals(outcome) ? 1 : 0));

        template.sendBodyAndHeaders("ledger:documents:acme", "", headers);

        MockEndpoint.assertIsSatisfied(context);
    }
}
