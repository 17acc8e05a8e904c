package org.invoicerelay.sandbox.billgate;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;

/** Invoices, receipts and tax invoices. Numbers need not be unique: the sandbox must not hide a second bill. */
record Sales(Incoming request, Books books) {
    Answer createInvoice() {
        return BillgateShapes.INVOICE.guard(request, () -> {
            ObjectNode invoice = add("invoice", figures(request.body()))
                    .set("due_date", request.body().get("due_date"));
            Answer accepted = Answer.json(202, invoice.put("status", "created").putNull("payment"));
            move(invoice, "pending_payment")
                    .put("pdf_url", books.link(invoice.path("id").asText() + ".pdf"));
            return accepted;
        });
    }

    /** From an invoice, from a receipt, or from its own data. */
    Answer createFromSource(String kind, Shape shape) {
        return shape.guard(request, () -> {
            JsonNode body = request.body();
            List<String> given = Stream.of("invoice_id", "receipt_id", "data")
                    .filter(body::hasNonNull)
                    .toList();
            if (given.size() != 1) {
                return Answer.invalid(Map.of("data", "Give exactly one source."));
            }
            String from = given.get(0);
            ObjectNode source = from.equals("data")
                    ? figures(body.path("data"))
                    : books.find(from.replace("_id", ""), body.path(from).asText())
                            .orElse(null);
            if (source == null) {
                return Answer.message(404, from + " was not found");
            }
            ObjectNode made = add(kind, source.deepCopy().remove(List.of("status", "due_date", "references")));
            if (!from.equals("data")) {
                made.withObjectProperty("references").set(from, source.get("id"));
                source.withObjectProperty("references").set(kind + "_id", made.get("id"));
            }
            return Answer.json(200, Json.object().set(kind + "_id", made.get("id")));
        });
    }

    Answer act(ObjectNode invoice, String action) {
        if (request.method().equals("GET") && action.equals("transition_logs")) {
            return Answer.json(
                    200,
                    Json.object()
                            .set(
                                    "data",
                                    Json.array()
                                            .addAll(books.all("transition")
                                                    .filter(log -> log.path("invoice_id")
                                                            .equals(invoice.path("id")))
                                                    .toList())));
        } else if (invoice.path("status").asText().equals("paid")) {
            return Answer.message(409, "The invoice is already paid");
        } else if (request.is("POST v1/invoices/*/paid")) {
            return BillgateShapes.PAYMENT.guard(request, () -> {
                move(invoice, "paid")
                        .putObject("payment")
                        .put("paid_date", request.body().path("date_time").asText())
                        .set("amount", request.body().get("amount"));
                return Answer.empty(201);
            });
        }
        return !request.is("POST v1/invoices/*/decline_payment")
                ? Answer.message(404, "Not found")
                : BillgateShapes.DECLINE.guard(request, () -> {
                    move(invoice, "pending_payment");
                    return Answer.empty(201);
                });
    }

    private ObjectNode move(ObjectNode invoice, String status) {
        long id = books.nextId();
        books.add(
                "transition",
                id,
                Json.object()
                        .put("id", Long.toString(id))
                        .put("invoice_id", invoice.path("id").asText())
                        .put("from_status", invoice.path("status").asText())
                        .put("to_status", status)
                        .put("created_at", books.localTime("Asia/Bangkok"))
                        .set("reason", request.body().get("reason")));
        return invoice.put("status", status);
    }

    private ObjectNode add(String kind, ObjectNode document) {
        String id = BillgateStandIn.newId(books);
        document.put("id", id)
                .put("number", request.body().path("number").asText())
                .put("shareable_url", books.link(id))
                .putNull("pdf_url")
                .putObject("references");
        return books.add(kind, id, document);
    }

    private static ObjectNode figures(JsonNode sale) {
        Sums sums = Sums.ofSale(sale);
        ObjectNode document = ((ObjectNode) sale)
                .deepCopy()
                .retain("name", "customer", "issue_date", "items", "remark")
                .put("total", sums.total())
                .put("paid_amount", sums.payable());
        document.putObject("vat")
                .put("is_included", sale.path("vat_included").asBoolean())
                .put("amount", sums.vat());
        document.putObject("withholding_tax")
                .put("rate", sale.path("withholding_tax_rate").decimalValue())
                .put("amount", sums.withheld());
        ObjectNode customer = document.withObjectProperty("customer");
        customer.put(
                        "address",
                        customer.path("address")
                                .valueStream()
                                .map(JsonNode::asText)
                                .collect(joining(" ")))
                .set("phone", customer.remove("phone_number"));
        return document;
    }
}
