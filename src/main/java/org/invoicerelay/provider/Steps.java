package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** The calls of one write operation: one, or several. Of those, the first write creates or changes the object. */
public final class Steps {
    private final Account account;
    private final List<Step> all;
    private final int main;

    /** @param name empty for an operation's only call */
    public record Step(String name, Operation call, JsonNode facts) {
        public boolean reads() {
            return call.kind() == Operation.Kind.READ;
        }

        /** Null if it takes no idempotency key. */
        public @Nullable Duration keyIsKept() {
            return facts.has("idempotency")
                    ? DurationStyle.SIMPLE.parse(facts.at("/idempotency/kept").asText())
                    : null;
        }
    }

    private Steps(Account account, List<Step> all) {
        this.account = account;
        this.all = all;
        this.main = mainOf(all);
    }

    public static Steps of(Account account, String operation) {
        return new Steps(account, account.mapping().stepsOf(operation));
    }

    /** The creating call bears the operation's own name and facts, and a later one has the created object as its target. */
    static List<Step> parse(String name, JsonNode yaml, JsonNode paging) {
        if (!yaml.has("steps")) {
            return List.of(new Step("", Operation.parse(name, yaml, paging), yaml));
        }
        List<Step> steps = new ArrayList<>();
        boolean created = false;
        for (JsonNode step : yaml.path("steps")) {
            boolean creates = !created && !step.path("kind").asText().equals("read");
            ObjectNode facts = creates ? yaml.deepCopy() : Json.object();
            if (created) {
                facts.put("target", name.substring(0, name.indexOf('.')))
                        .put("read-by", Json.text(yaml.path("read-by")));
            }
            if (!name.endsWith(".create")) {
                facts.set("target", yaml.path("target"));
            }
            facts.setAll((ObjectNode) step);
            String own = step.path("name").asText();
            steps.add(new Step(own, Operation.parse(creates ? name : name + "/" + own, facts, paging), facts));
            created |= creates;
        }
        return steps;
    }

    static int mainOf(List<Step> steps) {
        for (int i = 0; i < steps.size(); i++) {
            if (!steps.get(i).reads()) {
                return i;
            }
        }
        return 0;
    }

    /** @param step null for the call that the operation is named for */
    public Operation named(@Nullable String step) {
        return step == null ? all.get(main).call : next(new CallState(step, null, Json.object(), null)).call;
    }

    public boolean areSeveral() {
        return all.size() > 1;
    }

    public Step next(CallState state) {
        return all.get(indexOf(state));
    }

    /** The call that a doubt is about. Reads leave none, so one before the creation is about that. */
    public Operation inDoubt(CallState state) {
        return all.get(Math.max(main, indexOf(state))).call;
    }

    private int indexOf(CallState state) {
        return state.next() == null
                ? 0
                : IntStream.range(0, all.size())
                        .filter(i -> all.get(i).name.equals(state.next()))
                        .findFirst()
                        .orElseThrow(() -> new Refusal(
                                "it is at the step " + state.next() + ", which provider.yaml no longer has"));
    }

    public Request request(Document document, Map<String, String> ids, CallState state) {
        if (next(state).facts.path("only-if-total-agrees").asBoolean()) {
            Remote soFar = result(state, new Remote(Json.object(), Json.object()));
            String warning =
                    soFar.total() == null ? "no earlier reply shows its total" : soFar.totalWarning(document.total());
            if (!warning.isEmpty()) {
                throw new Refusal(warning);
            }
        }
        return Request.of(account, next(state).call, document, idsOf(ids, state), state.replies());
    }

    public Map<String, String> idsOf(Map<String, String> linked, CallState state) {
        if (state.made() == null) {
            return linked;
        }
        Map<String, String> ids = new HashMap<>(linked);
        ids.put(Link.TARGET + "_" + all.get(main).call.resource(), state.made());
        return ids;
    }

    /** How things stand once the next call has had this answer; empty if it was the last. */
    public Optional<CallState> afterReply(CallState state, Remote reply) {
        int at = indexOf(state);
        return goingOn(state, at, reply, at + 1);
    }

    /** The same, once the object itself shows that the call in doubt took effect. What it shows as done is not done again. */
    public Optional<CallState> afterSighting(CallState state, Remote object) {
        int at = Math.max(main, indexOf(state));
        int next = IntStream.range(at + 1, all.size())
                        .filter(i -> all.get(i).call.leaves().contains(String.valueOf(object.text("status"))))
                        .max()
                        .orElse(at)
                + 1;
        boolean nothingToAdd =
                object.total() != null && all.subList(next, all.size()).stream().allMatch(Step::reads);
        return nothingToAdd ? Optional.empty() : goingOn(state, at, object, next);
    }

    private Optional<CallState> goingOn(CallState state, int at, Remote answer, int next) {
        ObjectNode replies = state.replies().deepCopy();
        all.subList(at, next).forEach(step -> replies.set(step.name, answer.fields()));
        return all.subList(next, all.size()).stream()
                .filter(step -> new Condition(step.facts.path("when")).holdsFor(replies))
                .findFirst()
                .map(step -> new CallState(step.name, at == main ? answer.id() : state.made(), replies, null));
    }

    /** The created object, by all that the calls since have said of it. */
    public Remote result(CallState state, Remote last) {
        if (state.made() == null) {
            return last;
        }
        ObjectNode fields = Json.object();
        Stream.concat(
                        all.subList(main, all.size()).stream()
                                .map(step -> state.replies().path(step.name)),
                        Stream.of(last.fields()))
                .flatMap(JsonNode::propertyStream)
                .forEach(field -> fields.set(field.getKey(), field.getValue()));
        return new Remote(fields.put("id", state.made()), last.raw());
    }

    /** Whether its total of 0 only means that a later step has yet to add its lines. */
    public boolean isEmptyDraft(Remote object) {
        BigDecimal total = object.total();
        return total != null
                && total.signum() == 0
                && Json.texts(all.get(main).facts.at("/look-up/empty-draft"))
                        .contains(String.valueOf(object.text("status")));
    }

    public List<String> names() {
        return all.stream().map(Step::name).toList();
    }

    /** Whether an object's status shows that a call which must follow its creation has not been made. */
    public boolean isUnfinished(Remote object) {
        return all.subList(main + 1, all.size()).stream()
                .map(step -> step.call.leaves())
                .filter(leaves -> !leaves.isEmpty())
                .reduce((earlier, later) -> later)
                .filter(last -> !last.contains(String.valueOf(object.text("status"))))
                .isPresent();
    }
}
