package org.invoicerelay.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.support.Json;

/** The type {@code acme}: it makes a draft and then issues it, under idempotency keys that it keeps for ever. */
final class KeyedProvider {
    private final Map<String, Answer> byKey = new HashMap<>();
    private final List<ObjectNode> invoices = new ArrayList<>();
    private int repliesToLose;

    KeyedProvider(Rig rig, Consumer<JsonNode> created) {
        new FakeApi(rig, request -> answer(request, created))
                .template("request", "{\"body\": {\"no\": .reference, \"sum\": .total, \"who\": .customer_id}}")
                .template(
                        "reply",
                        "{\"id\": .id, \"reference\": .no, \"total\": .sum, \"customer_id\": .who, \"status\": .state}")
                .declare("""
                        auth: bearer
                        currency: EUR
                        operations:
                          invoice.create:
                            lines: required
                            requires: [customer_id]
                            read-by: invoice.get
                            look-up: {list: invoice.list, with: {no: "{reference}"}, proves: absence}
                            steps:
                              - {name: draft, call: POST /bills, request: request.jslt, reply: reply.jslt, idempotency: {header: Key, kept: 24h}}
                              - {name: issue, call: "POST /bills/{id}/issue", reply: reply.jslt, leaves: issued, idempotency: {header: Key, kept: 24h}}
                          invoice.get: {kind: read, call: "GET /bills/{id}", reply: reply.jslt, target: invoice}
                          invoice.list: {kind: read, call: GET /bills, reply: reply.jslt, items: /data, parameters: [no]}
                        """);
    }

    synchronized void loseReplies(int count) {
        repliesToLose = count;
    }

    synchronized List<ObjectNode> invoices() {
        return invoices.stream().map(ObjectNode::deepCopy).toList();
    }

    private synchronized Answer answer(FakeApi.Seen request, Consumer<JsonNode> created) {
        String[] call = request.call().split("[ /]+");
        if (call[0].equals("GET")) {
            return Answer.json(
                    200,
                    call.length > 2
                            ? invoices.get(Integer.parseInt(call[2]) - 1)
                            : Json.object()
                                    .set(
                                            "data",
                                            Json.array()
                                                    .addAll(invoices.stream()
                                                            .filter(one -> request.query()
                                                                    .equals("no="
                                                                            + one.path("no")
                                                                                    .asText()))
                                                            .toList())));
        }
        Answer answer = byKey.computeIfAbsent(request.header("Key"), fresh -> {
            if (call.length > 2) {
                return Answer.json(
                        200, invoices.get(Integer.parseInt(call[2]) - 1).put("state", "issued"));
            }
            invoices.add(
                    ((ObjectNode) request.json()).put("id", invoices.size() + 1).put("state", "draft"));
            created.accept(request.json());
            return Answer.json(201, invoices.get(invoices.size() - 1));
        });
        return repliesToLose-- > 0 ? FakeApi.LOST : answer;
    }
}
