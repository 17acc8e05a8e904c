package org.invoicerelay.sandbox.billgate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Customers, templates, and the recurring invoices that join the two. */
record Plans(Incoming request, Books books) {
    /** @param existing null to create one */
    Answer saveCustomer(@Nullable ObjectNode existing) {
        return BillgateShapes.CUSTOMER.guard(
                request,
                () -> Answer.json(200, orNew("customer", existing).retain("id").setAll((ObjectNode) request.body())));
    }

    Answer saveTemplate(@Nullable ObjectNode existing) {
        return BillgateShapes.TEMPLATE.guard(request, () -> {
            Sums sums = Sums.ofTemplate(request.body());
            ObjectNode content = ((ObjectNode) request.body())
                    .deepCopy()
                    .put("total_amount", sums.total())
                    .put("gross_amount", sums.payable());
            return Answer.json(
                    200,
                    orNew("template", existing)
                            .put("number", content.remove("number").asText())
                            .set("template", content));
        });
    }

    Answer createRecurring() {
        return BillgateShapes.RECURRING.guard(request, () -> {
            JsonNode body = request.body();
            ObjectNode customer =
                    books.find("customer", body.path("customer_id").asText()).orElse(null);
            ObjectNode template = books.find(
                            "template", body.path("invoice_template_id").asText())
                    .orElse(null);
            if (customer == null || template == null) {
                return Answer.message(404, (customer == null ? "Customer" : "Template") + " not found");
            }
            BigDecimal sum = body.path("installments").findValues("amount").stream()
                    .map(JsonNode::decimalValue)
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            boolean fits = body.path("installments").size()
                            == body.path("cycle").asInt()
                    && sum.compareTo(template.at("/template/gross_amount").decimalValue()) == 0;
            if (body.path("payment_policy").asText().equals("installment") && !fits) {
                return Answer.invalid(
                        Map.of("installments", "must number cycle and add up to the template's gross_amount"));
            }
            ObjectNode plan = orNew("recurring", null)
                    .setAll(((ObjectNode) body).deepCopy().remove(List.of("customer_id", "invoice_template_id")));
            plan.set("customer", customer.deepCopy().retain("id", "name"));
            return Answer.json(
                    200,
                    plan.put("status", "active")
                            .put("sent_count", 0)
                            .set("invoice_template", template.deepCopy().retain("id", "number")));
        });
    }

    private ObjectNode orNew(String kind, @Nullable ObjectNode existing) {
        if (existing != null) {
            return existing;
        }
        String id = BillgateStandIn.newId(books);
        return books.add(kind, id, Json.object().put("id", id).put("created_at", books.localTime("Asia/Bangkok")));
    }
}
