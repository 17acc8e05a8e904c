package org.invoicerelay.provider.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.support.Json;

/** The part {@code several} of a step: one call for many requests. Each keeps the request and the reply that it would have had alone. */
public record SharedCall(Account account, Steps.Step step) {
    public static Optional<SharedCall> of(Account account, Steps.Step step) {
        return step.declared().several().map(any -> new SharedCall(account, step));
    }

    private CallPart.Several several() {
        return step.declared().several().orElseThrow();
    }

    public int most() {
        return several().most();
    }

    /** Whether a refusal of the whole call proves that none of it was done. */
    public boolean isAtomic() {
        return step.reads() || several().atomic();
    }

    public Operation operation() {
        return account.mapping().sharedCallOf(step);
    }

    public Request join(List<Request> requests) {
        return Request.ofSeveral(account, operation(), inputOf(requests));
    }

    /** In the order of the requests; empty for one that the reply does not account for. */
    public List<Optional<Reply>> divide(List<Request> requests, Reply whole) {
        ObjectNode input = inputOf(requests).set("reply", whole.json());
        return input.path("items")
                .valueStream()
                .map(item -> account.mapping()
                        .apply(
                                several().reply(),
                                Json.object().<ObjectNode>setAll(input).set("item", item)))
                .map(own -> Optional.of(own)
                        .filter(JsonNode::isObject)
                        .map(json -> new Reply(whole.status(), Json.write(json), json, null)))
                .toList();
    }

    private static ObjectNode inputOf(List<Request> requests) {
        ObjectNode input = Json.object();
        ArrayNode items = input.putArray("items");
        for (Request request : requests) {
            int position = items.size();
            items.addObject().put("position", position).set("body", request.body());
        }
        return input;
    }
}
