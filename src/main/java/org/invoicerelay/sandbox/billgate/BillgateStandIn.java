package org.invoicerelay.sandbox.billgate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.support.Json;

/** Billgate: six kinds of object, each listed, read and deleted in the same way, and the token. */
public final class BillgateStandIn implements StandIn {
    private static final Map<String, String> KINDS = Map.of(
            "invoices",
            "invoice",
            "receipts",
            "receipt",
            "tax_invoices",
            "tax_invoice",
            "customers",
            "customer",
            "recurring_invoices",
            "recurring",
            "templates",
            "template");
    private static final Map<String, String> LIST_NAMES =
            Map.of("recurring", "recurring_invoices", "template", "invoice_templates");
    private static final Answer NOT_FOUND = Answer.message(404, "Not found");

    @Override
    public String type() {
        return "billgate";
    }

    @Override
    public String keyOf(Incoming request) {
        return request.header("X-API-Key");
    }

    @Override
    public Answer answer(Incoming request, Books books) {
        List<String> path = request.path();
        String kind = path.size() > 1 && path.get(0).equals("v1") ? KINDS.get(path.get(1)) : null;
        if (kind == null) {
            return token(request, books);
        }
        boolean template = kind.equals("template");
        if (template && path.indexOf("invoices") != 2) {
            return NOT_FOUND;
        }
        List<String> rest = path.subList(template ? 3 : 2, path.size());
        if (rest.isEmpty()) {
            return request.method().equals("GET")
                    ? list(kind, request, books)
                    : request.method().equals("POST") ? create(kind, request, books) : NOT_FOUND;
        }
        return books.find(kind, rest.get(0))
                .map(found -> rest.size() == 1
                        ? act(kind, found, request, books)
                        : kind.equals("invoice") ? new Sales(request, books).act(found, rest.get(1)) : NOT_FOUND)
                .orElse(NOT_FOUND);
    }

    private static Answer create(String kind, Incoming request, Books books) {
        if (request.query().containsKey("customer_id")
                && books.find("customer", request.query().get("customer_id")).isEmpty()) {
            return Answer.message(404, "Customer not found");
        }
        return switch (kind) {
            case "invoice" -> new Sales(request, books).createInvoice();
            case "receipt" -> new Sales(request, books).createFromSource(kind, BillgateShapes.RECEIPT);
            case "tax_invoice" -> new Sales(request, books).createFromSource(kind, BillgateShapes.TAX_INVOICE);
            case "customer" -> new Plans(request, books).saveCustomer(null);
            case "template" -> new Plans(request, books).saveTemplate(null);
            default -> new Plans(request, books).createRecurring();
        };
    }

    private static Answer act(String kind, ObjectNode found, Incoming request, Books books) {
        if (request.method().equals("DELETE")) {
            if (kind.equals("recurring")) {
                found.put("status", "canceled");
            } else {
                books.remove(kind, found.path("id").asText());
            }
            return Answer.empty(204);
        }
        return switch (request.method() + " " + kind) {
            case "PUT customer" -> new Plans(request, books).saveCustomer(found);
            case "PUT template" -> new Plans(request, books).saveTemplate(found);
            default -> request.method().equals("GET") ? Answer.json(200, found) : NOT_FOUND;
        };
    }

    private static Answer list(String kind, Incoming request, Books books) {
        int offset = request.number("offset", 0);
        int limit = request.number("limit", 10);
        if (limit > 100) {
            return Answer.invalid(Map.of("limit", "must be at most 100"));
        }
        List<ObjectNode> all =
                books.all(kind).filter(object -> passes(object, request)).toList();
        ArrayNode page = Books.page(all, offset, limit);
        return Answer.json(
                200,
                Json.object()
                        .put("total", books.all(kind).count())
                        .put("next", offset + limit < all.size() ? Integer.valueOf(limit) : null)
                        .put("previous", offset > 0 ? Integer.valueOf(limit) : null)
                        .set(LIST_NAMES.getOrDefault(kind, "data"), page));
    }

    private static boolean passes(ObjectNode object, Incoming request) {
        return request.allows("status", object.path("status"))
                && request.allows("customer_code", object.path("customer_code"))
                && request.allows("customer_id", object.at("/customer/id"))
                && request.allows("template_id", object.at("/invoice_template/id"))
                && within(object.path("issue_date").asText() + " 00:00:00", "", request)
                && within(object.at("/payment/paid_date").asText(), "payment_", request);
    }

    private static boolean within(String time, String prefix, Incoming request) {
        return time.compareTo(request.query().getOrDefault(prefix + "start", time)) >= 0
                && time.compareTo(request.query().getOrDefault(prefix + "end", time)) <= 0;
    }

    private static Answer token(Incoming request, Books books) {
        if (request.is("GET v1/tokens/authorized")) {
            return Answer.empty(204);
        } else if (request.is("POST v1/tokens/access_token/revoke")) {
            books.replaceKey(null);
            return Answer.empty(204);
        } else if (request.is("POST v1/tokens/access_token")) {
            books.replaceKey(books.key() + "~" + books.nextId());
        } else if (!request.is("GET v1/tokens/access_token")) {
            return NOT_FOUND;
        }
        return Answer.json(200, Json.object().put("access_token", books.key()));
    }

    static String newId(Books books) {
        return UUID.nameUUIDFromBytes(Long.toString(books.nextId()).getBytes(UTF_8))
                .toString();
    }

    @Override
    public void pay(ObjectNode invoice) {
        invoice.put("status", "paid")
                .putObject("payment")
                .put("paid_date", invoice.path("issue_date").asText() + " 10:30:00")
                .set("amount", invoice.get("paid_amount"));
    }
}
