package org.invoicerelay.sandbox.xero;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.IdempotencyKeys;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Items;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.sandbox.TokenServer;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;

/** Xero: arrays in and out, where a 200 may hold refused items. What it would e-mail is on record. */
public final class XeroStandIn implements StandIn {
    private static final String TENANT = "00000000-0000-4000-8000-000000000001";
    private static final String API = "/api.xro/2.0";
    private static final TokenServer TOKENS = new TokenServer(Duration.ofMinutes(30), true, "");
    private static final IdempotencyKeys KEYS = new IdempotencyKeys(
            request -> request.header("Idempotency-Key"),
            Duration.ofMinutes(6),
            error(400, "Idempotency Key is used with a different request."));
    private static final Map<String, String> KINDS =
            Map.of("Invoices", "invoice", "CreditNotes", "credit_note", "Contacts", "customer");
    private static final int LONGEST_QUERY = 2048;

    @Override
    public String type() {
        return "xero";
    }

    @Override
    public String basePath() {
        return API;
    }

    @Override
    public List<String> settings(String address) {
        return Stream.concat(
                        TokenServer.settings(address).stream(),
                        Stream.of(
                                "tenant-id: " + TENANT,
                                "account-code: '200'",
                                "tax-codes: {'20': OUTPUT2, '5': RROUTPUT, '0': NONE}",
                                "create-customers: true"))
                .toList();
    }

    @Override
    public String keyOf(Incoming request) {
        return TokenServer.keyOf(request);
    }

    @Override
    public boolean writes(Incoming request) {
        return !request.method().equals("GET") && !TokenServer.serves(request);
    }

    @Override
    public boolean hasItems(Incoming request) {
        return request.method().equals("PUT");
    }

    @Override
    public Answer answer(Incoming whole, Books books) {
        if (TokenServer.serves(whole)) {
            return TOKENS.answer(whole, books);
        } else if (whole.escapedQuery().length() > LONGEST_QUERY) {
            return new Answer(404, "<html><body>404 - File or directory not found.</body></html>", Map.of());
        } else if (!TokenServer.admits(whole, books)) {
            return wrongKey();
        } else if (whole.is("GET connections")) {
            return Answer.json(
                    200, Json.array().add(Json.object().put("tenantId", TENANT).put("tenantName", "Sandbox Company")));
        } else if (!whole.header("xero-tenant-id")
                .equals(books.setting(Books.COMPANY).asText(TENANT))) {
            return Answer.json(
                    403, Json.object().put("Title", "Forbidden").put("Detail", "AuthenticationUnsuccessful"));
        }
        XeroCompany company = new XeroCompany(books);
        return KEYS.answer(whole, books, () -> work(whole.below(API), company));
    }

    private static Answer work(Incoming request, XeroCompany company) {
        String collection = request.path().isEmpty() ? "" : request.path().get(0);
        String kind = KINDS.getOrDefault(collection, "");
        String list = collection.equals("Organisation") ? "Organisations" : collection;

        if (request.is("GET *") && XeroCompany.LISTS.contains(list)) {
            return wrapped(list, company.books().all(list).toList());
        } else if (request.is("GET *") && !kind.isEmpty()) {
            return new XeroList(request, company.books()).answer(collection, kind);
        } else if (request.is("PUT *") && !kind.isEmpty()) {
            int priceDecimals = request.number("unitdp", 2) == 4 ? 4 : 2;
            return each(collection, request, company.books(), given -> company.create(kind, given, priceDecimals));
        }
        ObjectNode object = request.path().size() > 1
                ? company.books().find(kind, request.path().get(1)).orElse(null)
                : null;
        if (object == null) {
            return new Answer(404, "The resource you're looking for cannot be found", Map.of());
        } else if (request.is("GET */*")) {
            return wrapped(collection, List.of(object));
        } else if (request.is("POST Invoices/*")) {
            return each(collection, request, company.books(), given -> company.voidInvoice(object, given));
        } else if (request.is("PUT CreditNotes/*/Allocations")) {
            return each("Allocations", request, company.books(), given -> company.allocate(object, given));
        } else if (request.is("GET Invoices/*/OnlineInvoice")) {
            return wrapped(
                    "OnlineInvoices",
                    List.of(Json.object()
                            .put(
                                    "OnlineInvoiceUrl",
                                    company.books().link(request.path().get(1)))));
        } else if (request.is("POST Invoices/*/Email")) {
            return company.email(object)
                    ? Answer.empty(204)
                    : error(400, "Invoices for contacts with no email address assigned cannot be emailed");
        }
        return error(405, "The method is not allowed");
    }

    /** Without summarizeErrors=false, one refused item makes a 400, though the others have been saved. */
    private static Answer each(String collection, Incoming request, Books books, Function<JsonNode, ObjectNode> work) {
        JsonNode given = request.body().path(collection);
        if (!given.isArray()
                || request.body().size() != 1
                || !given.valueStream().allMatch(JsonNode::isObject)) {
            return error(400, "The body must hold an array named " + collection);
        }
        List<ObjectNode> items = Items.answer(given, books, work, XeroCompany::refused);
        List<ObjectNode> refused =
                items.stream().filter(item -> item.has("ValidationErrors")).toList();
        return refused.isEmpty() || "false".equals(request.query().get("summarizeErrors"))
                ? wrapped(collection, items)
                : summary(refused);
    }

    private static Answer summary(List<ObjectNode> refused) {
        ObjectNode body = Json.object()
                .put("ErrorNumber", 10)
                .put("Type", "ValidationException")
                .put("Message", "A validation exception occurred");
        refused.forEach(item ->
                body.withArrayProperty("Elements").addObject().set("ValidationErrors", item.path("ValidationErrors")));
        return Answer.json(400, body);
    }

    private static Answer wrapped(String collection, List<ObjectNode> items) {
        return Answer.json(200, Json.object().set(collection, Json.array().addAll(items)));
    }

    static Answer error(int status, String message) {
        return Answer.json(
                status,
                Json.object()
                        .put("ErrorNumber", 0)
                        .put("Type", "UnknownErrorException")
                        .put("Message", message));
    }

    @Override
    public void failed(Incoming request, Books books) {
        KEYS.keep(request, serverError(), books);
    }

    @Override
    public Answer wrongKey() {
        return Answer.json(
                401,
                Json.object()
                        .put("Title", "Unauthorized")
                        .put("Status", 401)
                        .put("Detail", "AuthenticationUnsuccessful"));
    }

    @Override
    public Answer tooManyRequests(int seconds) {
        return Answer.empty(429).with("Retry-After", Integer.toString(seconds));
    }

    @Override
    public Answer serverError() {
        return error(500, "An error occurred in Xero.");
    }

    @Override
    public Answer refusal(String why) {
        return summary(List.of(XeroCompany.refused(Json.object(), why)));
    }

    @Override
    public Optional<Colleague> colleague(Books books) {
        return Optional.of(new XeroColleague(new XeroCompany(books)));
    }

    @Override
    public void pay(ObjectNode invoice) {
        XeroCompany.settle(invoice, "AmountPaid", invoice.path("AmountDue").decimalValue());
    }
}
