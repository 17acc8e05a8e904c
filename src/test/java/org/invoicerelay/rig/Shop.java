package org.invoicerelay.rig;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.support.Json;

/**
 * A provider with everything that has an effect on money: invoices, credit notes, part payments, voids and plans. It is the
 * account {@code acme}, declared as data, and keeps books of its own to judge by.
 */
public final class Shop {
    public static final String HEADER =
            "provider,operation,reference,target,customer_name,issue_date,due_date,unit_price\n";

    /** Every write that took effect. */
    public final List<Write> writes = new CopyOnWriteArrayList<>();

    public final FakeApi api;
    private final Map<String, ObjectNode> objects = new LinkedHashMap<>();
    private int lastId;
    private int repliesToLose;

    /** @param reference ours for what is created, and otherwise that of the target */
    public record Write(String operation, String reference, BigDecimal amount) {}

    public Shop(Rig rig) {
        this.api = new FakeApi(rig, this::answer)
                .template(
                        "create",
                        "{\"body\": {\"no\": .reference, \"sum\": .total, \"customer\": .customer_name, \"invoice\": .ids.target_invoice}}")
                .template("sum", "{\"body\": {\"sum\": .total}}")
                .template("reply", """
                        {"id": .id, "reference": .no, "total": .sum, "status": .state, "paid_at": .paid_on,
                         "amount_paid": .paid, "amount_credited": .credited, "amount_due": .due,
                         "payment_status": get-key({"paid": "paid", "void": "cancelled"}, string(.state), "open")}""")
                .declare("auth: bearer\ncurrency: EUR\noperations:\n" + kind("invoice") + kind("credit_note")
                        + kind("recurring") + """
                          invoice.void: {call: "POST /invoice/{id}/void", target: invoice, read-by: invoice.get, leaves: void}
                          invoice.pay: {call: "POST /invoice/{id}/pay", effect: payment, target: invoice, request: sum.jslt, lines: required}
                          recurring.update: {call: "PUT /recurring/{id}", target: recurring, request: sum.jslt, lines: required, repeat: harmless}
                          recurring.bill_now: {call: "POST /recurring/{id}/bill", target: recurring}
                        """)
                .account("requests-per-second: 0");
    }

    private static String kind(String name) {
        return """
                  KIND.create:
                    {call: POST /KIND, request: create.jslt, reply: reply.jslt, lines: required, read-by: KIND.get, listed-by: KIND.list,
                     carries: [customer_name, issue_date, due_date], look-up: {list: KIND.list, proves: absence}}
                  KIND.get: {kind: read, call: "GET /KIND/{id}", reply: reply.jslt, target: KIND}
                  KIND.list: {kind: read, call: GET /KIND, reply: reply.jslt, items: /data, paged: false}
                """.replace("KIND", name);
    }

    /** A row under {@link #HEADER}. */
    public static String row(String operation, String reference, String target, Object amount) {
        return String.join(
                ",",
                "acme",
                operation,
                reference,
                target,
                operation.endsWith(".create") ? "Tea House" : "",
                "",
                "",
                amount + "\n");
    }

    /** Only a lost reply that a look-up can settle. */
    public synchronized void loseNextReply() {
        repliesToLose = 1;
    }

    private synchronized Answer answer(FakeApi.Seen request) {
        String[] call = request.call().split("[ /]+");
        if (call.length == 2) {
            return call[0].equals("GET")
                    ? Answer.json(200, Json.object().set("data", Json.array().addAll(all(call[1]))))
                    : written(create(call[1], request.json()));
        }
        ObjectNode object = objects.get(call[2]);
        if (object == null || call[0].equals("GET")) {
            return object == null ? Answer.message(404, "no such object") : Answer.json(200, object);
        }
        String verb = call.length == 3 ? "update" : call[3];
        BigDecimal amount = request.text().isEmpty()
                ? object.path("agreed").decimalValue()
                : request.json().path("sum").decimalValue();
        writes.add(new Write(
                call[1] + "." + verb.replace("bill", "bill_now"),
                object.path("no").asText(),
                amount));
        switch (verb) {
            case "update" -> object.put("sum", amount).put("agreed", amount);
            case "pay" -> pay(object, amount);
            case "void" -> {
                return written(settle(object.put("state", "void")));
            }
            default -> {}
        }
        return Answer.json(200, Json.object());
    }

    private Answer written(ObjectNode object) {
        return repliesToLose-- > 0 ? FakeApi.LOST : Answer.json(200, object);
    }

    private ObjectNode create(String kind, JsonNode body) {
        BigDecimal sum = body.path("sum").decimalValue();
        ObjectNode object = Json.object()
                .put("id", "" + ++lastId)
                .put("kind", kind)
                .put("no", body.path("no").asText())
                .put("sum", sum)
                .put("agreed", sum)
                .put("state", "open");
        objects.put("" + lastId, object);
        writes.add(new Write(kind + ".create", body.path("no").asText(), sum));
        ObjectNode invoice = objects.get(body.path("invoice").asText());
        if (kind.equals("credit_note")) {
            BigDecimal applied = invoice == null
                    ? BigDecimal.ZERO
                    : sum.min(invoice.path("due").decimalValue());
            object.put("due", sum.subtract(applied));
            if (invoice != null) {
                settle(invoice.put(
                        "credited", invoice.path("credited").decimalValue().add(applied)));
            }
        }
        return kind.equals("invoice") ? settle(object.put("paid", 0).put("credited", 0)) : object;
    }

    private static void pay(ObjectNode invoice, BigDecimal amount) {
        settle(invoice.put(
                "paid",
                invoice.path("paid")
                        .decimalValue()
                        .add(amount.min(invoice.path("due").decimalValue()))));
    }

    private static ObjectNode settle(ObjectNode invoice) {
        BigDecimal due = invoice.path("sum")
                .decimalValue()
                .subtract(invoice.path("paid").decimalValue())
                .subtract(invoice.path("credited").decimalValue())
                .max(BigDecimal.ZERO);
        if (List.of("void", "draft").contains(invoice.path("state").asText())) {
            return invoice.put("due", 0);
        }
        return invoice.put("due", due).put("state", due.signum() == 0 ? "paid" : "open");
    }

    /** What it holds of a kind, less what was deleted. */
    public synchronized List<ObjectNode> all(String kind) {
        return objects.values().stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .map(ObjectNode::deepCopy)
                .toList();
    }

    /** Changes an invoice or a plan in the provider's own pages. */
    public synchronized void edit(String reference, Consumer<ObjectNode> edit) {
        ObjectNode object = named(reference);
        edit.accept(object);
        if (object.path("kind").asText().equals("invoice")) {
            settle(object);
        }
    }

    public synchronized void customerPays(String reference, int amount) {
        pay(named(reference), BigDecimal.valueOf(amount));
    }

    public synchronized void delete(String reference) {
        objects.remove(named(reference).path("id").asText());
    }

    private ObjectNode named(String reference) {
        return objects.values().stream()
                .filter(object -> object.path("no").asText().equals(reference))
                .findFirst()
                .orElseThrow();
    }

    /** By reference, what is owed on each invoice and, below zero, what is left of each credit note. */
    public Map<String, Integer> owed() {
        Map<String, Integer> owed = new TreeMap<>();
        all("invoice")
                .forEach(
                        one -> owed.put(one.path("no").asText(), one.path("due").asInt()));
        all("credit_note")
                .forEach(one ->
                        owed.put(one.path("no").asText(), -one.path("due").asInt()));
        owed.values().removeIf(due -> due == 0);
        return owed;
    }
}
