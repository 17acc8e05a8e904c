package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;

/** What the settle and look-first routes do with a provider's answers, with each step replaced by a mock endpoint. */
class LookUpRoutesTest extends MockedRoutes {
    /** Has the two properties that the routes read. */
    public record Answer(String kind) {
        public boolean isSame() {
            return kind.equals("same");
        }
    }

    /** Stands in for the beans settling and lookFirst. The message that starts a route holds the answers. */
    public record Steps(ProducerTemplate to) {
        public List<Answer> lookUp(List<Answer> answers) {
            return answers;
        }

        public List<Answer> find(List<Answer> answers) {
            to.sendBody("mock:find", answers);
            return answers;
        }

        public void adopt(Answer answer) {
            to.sendBody("mock:adopt", answer.kind);
        }

        public void sendAgain(Answer answer) {
            to.sendBody("mock:sendAgain", answer.kind);
        }

        public void keepInDoubt(Answer answer) {
            to.sendBody("mock:keepInDoubt", answer.kind);
        }

        public void markDuplicate(Answer answer) {
            to.sendBody("mock:markDuplicate", answer.kind);
        }

        public void markConflict(Answer answer) {
            to.sendBody("mock:markConflict", answer.kind);
        }
    }

    @Override
    protected RoutesBuilder createRouteBuilder() throws Exception {
        Steps steps = new Steps(context.createProducerTemplate());
        context.getRegistry().bind("settling", steps);
        context.getRegistry().bind("lookFirst", steps);
        load("errors", "settle", "look-first");
        return new RouteBuilder() {
            @Override
            public void configure() {
                templatedRoute("settle").parameter("account", "acme");
            }
        };
    }

    @Test
    void onlyADoubtThatIsSurelyAbsentIsSentAgain() throws InterruptedException {
        mock("adopt").expectedBodiesReceived("found");
        mock("sendAgain").expectedBodiesReceived("absent");
        mock("keepInDoubt").expectedBodiesReceived("unproven", "anything else");

        answer("ledger:doubts:acme", "unproven", "found", "absent", "anything else");

        MockEndpoint.assertIsSatisfied(context);
    }

    @Test
    void settlingStopsAtAFindingThatCannotBeStored() throws InterruptedException {
        mock("adopt").whenAnyExchangeReceived(exchange -> exchange.setException(new IOException("the disk is full")));
        mock("adopt").expectedMessageCount(1);
        mock("sendAgain").expectedMessageCount(0);

        assertThatThrownBy(() -> answer("ledger:doubts:acme", "found", "absent"))
                .hasRootCauseMessage("the disk is full");

        MockEndpoint.assertIsSatisfied(context);
    }

    @Test
    void whatTheProviderHasAlreadyIsADuplicateOnlyIfItIsTheSame() throws InterruptedException {
        mock("markDuplicate").expectedBodiesReceived("same");
        mock("markConflict").expectedBodiesReceived("another total");

        answer("direct:look-first", "another total", "same");

        MockEndpoint.assertIsSatisfied(context);
    }

    @Test
    void lookFirstFailsIfTheProviderCannotAnswerSoThatTheDocumentsWait() throws InterruptedException {
        mock("find").whenAnyExchangeReceived(exchange -> exchange.setException(new IOException("no answer")));
        mock("find").expectedMessageCount(1);
        mock("markDuplicate").expectedMessageCount(0);

        assertThatThrownBy(() -> answer("direct:look-first", "same")).hasRootCauseMessage("no answer");

        MockEndpoint.assertIsSatisfied(context);
    }

    private void answer(String endpoint, String... kinds) {
        template.sendBody(endpoint, Stream.of(kinds).map(Answer::new).toList());
    }
}
