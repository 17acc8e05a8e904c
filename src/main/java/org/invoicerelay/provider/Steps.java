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
import org.invoicerelay.document.internal.ProviderTax;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.provider.internal.file.PagingPart;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** The calls of one write operation: one, or several. Of those, the first write creates or changes the object. */
public final class Steps {
    private final Account account;
    private final List<Step> all;
    private final int main;
    private final Map<String, String> linked;

    /**
     * @param name empty for an operation's only call
     * @param declared the same as {@code facts}, for Invoice Relay's own code; no API
     */
    public record Step(String name, Operation call, JsonNode facts, CallPart declared) {
        public Step(String name, Operation call, JsonNode facts) {
            this(name, call, CallPart.of(facts));
        }

        Step(String name, Operation call, CallPart declared) {
            this(name, call, declared.yaml(), declared);
        }

        public boolean reads() {
            return call.kind() == Operation.Kind.READ;
        }

        public boolean findsCustomer() {
            return declared.findsCustomer();
        }

        /** Null unless it is a read whose answer is kept. */
        public @Nullable Duration cacheLife() {
            return declared.cache().map(DurationStyle.SIMPLE::parse).orElse(null);
        }

        /** Whether many documents share its answer, so that it is made before they are claimed. */
        public boolean isShared() {
            return findsCustomer() || declared.cache().isPresent();
        }

        /** Whether the provider answers a repeat with the first request's error, too. */
        public boolean replaysErrors() {
            return declared.idempotency()
                    .filter(CallPart.Idempotency::replaysErrors)
                    .isPresent();
        }

        /** The request with the key in its body or query, if that is where the key goes. */
        public Request withKey(Request request, String key) {
            String field =
                    declared.idempotency().map(CallPart.Idempotency::field).orElse("");
            String parameter =
                    declared.idempotency().map(CallPart.Idempotency::query).orElse("");
            return !field.isEmpty()
                    ? request.with(field, key)
                    : !parameter.isEmpty() ? request.withParameter(parameter, key) : request;
        }

        /** Null if it takes no idempotency key. */
        public @Nullable Duration keyIsKept() {
            return declared.idempotency()
                    .map(idempotency -> DurationStyle.SIMPLE.parse(idempotency.kept()))
                    .orElse(null);
        }
    }

    private Steps(Account account, List<Step> all, Map<String, String> linked) {
        this.linked = linked;
        this.account = account;
        this.all = all;
        this.main = mainOf(all);
    }

    public static Steps of(Account account, String operation) {
        return new Steps(
                account,
                account.mapping().stepsOf(operation).stream()
                        .filter(step -> account.options()
                                .entrySet()
                                .containsAll(step.declared.onlyWith().entrySet()))
                        .toList(),
                Map.of());
    }

    /** For one document, whose links a step's condition may ask about. */
    public Steps linkedTo(Map<String, String> ids) {
        return new Steps(account, all, ids);
    }

    /** The request of a call that belongs to no operation. */
    public static Request requestOf(Account account, Step step, Document document) {
        return requestOf(account, step, document, Json.object());
    }

    /** @param replies what its template finds as the replies of earlier steps */
    public static Request requestOf(Account account, Step step, Document document, ObjectNode replies) {
        return Request.of(account, step.call, document, Map.of(), replies);
    }

    /** The creating call bears the operation's own name and facts, and a later one has the created object as its target. */
    static List<Step> parse(String name, CallPart operation, PagingPart paging) {
        if (operation.steps().isEmpty()) {
            return List.of(new Step("", Operation.parse(name, operation, paging), operation));
        }
        List<Step> steps = new ArrayList<>();
        boolean created = false;
        for (CallPart step : operation.steps()) {
            String own = step.name();
            if (step.findsCustomer()) {
                steps.add(new Step(own, Operation.read(name + "/" + own, "GET /"), step));
                continue;
            }
            boolean creates = !created && !step.reads();
            // The trees are merged, not the records, because Step.facts must show the inherited keys too.
            ObjectNode facts = creates ? operation.yaml().deepCopy() : Json.object();
            if (created) {
                facts.put("target", name.substring(0, name.indexOf('.')))
                        .put("read-by", Operation.nullIfEmpty(operation.readBy()));
            }
            if (!name.endsWith(".create")) {
                facts.set("target", operation.yaml().path("target"));
            }
            CallPart merged = CallPart.of(facts.setAll((ObjectNode) step.yaml()));
            steps.add(new Step(own, Operation.parse(creates ? name : name + "/" + own, merged, paging), merged));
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
        if (next(state).declared.onlyIfTotalAgrees()) {
            Remote soFar = result(state, new Remote(Json.object(), Json.object()));
            String warning = soFar.total() == null
                    ? "no earlier reply shows its total"
                    : ProviderTax.totalWarning(soFar, document);
            if (!warning.isEmpty()) {
                throw new Refusal(warning);
            }
        }
        return Request.of(account, next(state).call, document, idsOf(ids, state), state.replies());
    }

    /** The linked ids, with those of the customer and the created object once earlier steps have given them. */
    public Map<String, String> idsOf(Map<String, String> linked, CallState state) {
        String customer = all.get(0).findsCustomer()
                ? Json.text(state.replies().path(all.get(0).name).path("id"))
                : null;
        if (state.made() == null && customer == null) {
            return linked;
        }
        Map<String, String> ids = new HashMap<>(linked);
        ids.compute(RecordComparison.CUSTOMER, (key, none) -> customer);
        if (state.made() != null) {
            ids.put(Link.TARGET + "_" + all.get(main).call.resource(), state.made());
        }
        return ids;
    }

    /** How things stand once the next call has had this answer; empty if it was the last. */
    public Optional<CallState> afterReply(CallState state, Remote reply) {
        int at = indexOf(state);
        return at + 1 == all.size() ? Optional.empty() : goingOn(state, at, reply, at + 1);
    }

    /** The same, once the object itself shows that the call in doubt took effect. What it shows as done is not done again. */
    public Optional<CallState> afterSighting(CallState state, Remote object) {
        int at = Math.max(main, indexOf(state));
        int next = IntStream.range(at + 1, all.size())
                        .filter(i -> all.get(i).call.isShownDoneBy(object))
                        .max()
                        .orElse(at)
                + 1;
        boolean nothingToAdd =
                object.total() != null && all.subList(next, all.size()).stream().allMatch(Step::reads);
        return nothingToAdd ? Optional.empty() : goingOn(state, at, object, next);
    }

    /** How things stood before the reads that the next call relies on; empty if it relies on none. */
    public Optional<CallState> beforeReads(CallState state) {
        int at = indexOf(state);
        int from = at;
        while (from > 0 && all.get(from - 1).reads() && !all.get(from - 1).isShared()) {
            from--;
        }
        List<String> reads = all.subList(from, at).stream()
                .map(Step::name)
                .filter(state.replies()::has)
                .toList();
        return reads.stream()
                .findFirst()
                .map(first -> new CallState(
                        first, state.made(), state.replies().deepCopy().remove(reads), null));
    }

    private Optional<CallState> goingOn(CallState state, int at, Remote answer, int next) {
        ObjectNode replies = state.replies().deepCopy();
        all.subList(at, next).forEach(step -> replies.set(step.name, answer.fields()));
        return all.subList(next, all.size()).stream()
                .filter(step -> step.declared
                        .when()
                        .map(when -> new Condition(when).holdsFor(factsForConditions(replies)))
                        .orElse(true))
                .findFirst()
                .map(step -> new CallState(step.name, at == main ? answer.id() : state.made(), replies, null));
    }

    private JsonNode factsForConditions(ObjectNode replies) {
        ObjectNode facts = Json.object().set("settings", Request.settingsOf(account));
        linked.forEach(facts.putObject("ids")::put);
        return facts.setAll(replies);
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
                && all.get(main)
                        .declared
                        .lookUp()
                        .map(CallPart.LookUp::emptyDraft)
                        .orElse(List.of())
                        .contains(String.valueOf(object.text("status")));
    }

    /** The steps that each document takes for itself, if the provider answers as usual. */
    public List<Step> usual() {
        return all.stream()
                .filter(step -> !step.isShared())
                .filter(step ->
                        step.declared.when().map(this::isAskedForBySettings).orElse(true))
                .toList();
    }

    private boolean isAskedForBySettings(Map<String, List<String>> when) {
        Map<String, List<String>> ofSettings = new HashMap<>(when);
        ofSettings.keySet().removeIf(pointer -> !pointer.startsWith("/settings/"));
        return !ofSettings.isEmpty() && new Condition(ofSettings).holdsFor(factsForConditions(Json.object()));
    }

    public List<String> names() {
        return all.stream().map(Step::name).toList();
    }

    /** Whether an object's status shows that a call which must follow its creation has not been made. */
    public boolean isUnfinished(Remote object) {
        return all.subList(main + 1, all.size()).stream()
                .filter(step ->
                        !step.call.leaves().isEmpty() && step.declared.when().isEmpty())
                .reduce((earlier, later) -> later)
                .filter(last -> !last.call.isShownDoneBy(object))
                .isPresent();
    }
}
