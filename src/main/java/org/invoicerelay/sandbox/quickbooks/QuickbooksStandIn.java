package org.invoicerelay.sandbox.quickbooks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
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

/** QuickBooks Online: queries, versions, and faults with codes. It takes a number twice, and what it would e-mail is on record. */
public final class QuickbooksStandIn implements StandIn {
    private static final String REALM = "4620816365";
    private static final TokenServer TOKENS = new TokenServer(Duration.ofHours(1), false, "&realmId=" + REALM);
    private static final IdempotencyKeys KEYS =
            new IdempotencyKeys(request -> request.query().getOrDefault("requestid", ""), Duration.ofHours(24), null);

    @Override
    public String type() {
        return "quickbooks";
    }

    @Override
    public List<String> settings(String address) {
        return Stream.concat(
                        TokenServer.settings(address).stream(),
                        Stream.of(
                                "realm-id: '" + REALM + "'",
                                "item-id: '1'",
                                "tax-codes: {'20': '3', '5': '8', '0': '10'}",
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
        return request.is("POST v3/company/*/batch");
    }

    @Override
    public Answer answer(Incoming whole, Books books) {
        String start = "/v3/company/" + books.setting(Books.COMPANY).asText(REALM);
        if (TokenServer.serves(whole)) {
            return TOKENS.answer(whole, books);
        } else if (!TokenServer.admits(whole, books)) {
            return wrongKey();
        } else if (!("/" + String.join("/", whole.path())).startsWith(start + "/")) {
            return authentication(403, "ApplicationAuthorizationFailed");
        }
        QuickbooksCompany company = new QuickbooksCompany(books);
        return KEYS.answer(whole, books, () -> work(whole.below(start), company));
    }

    private static Answer work(Incoming request, QuickbooksCompany company) {
        Entity entity = Entity.named(request.path().get(0)).orElse(null);
        if (request.is("GET query") || request.is("POST query")) {
            ObjectNode found = new QuickbooksQuery(company.books())
                    .answer(request.query().getOrDefault("query", request.body().asText()));
            return found.has("Fault") ? Answer.json(400, found) : wrapped("QueryResponse", found);
        } else if (request.method().equals("POST")
                && company.books().setting("lapsed").asBoolean()) {
            return Answer.json(
                    400, fault(6190, "Subscription period has ended or canceled or there was a billing problem"));
        } else if (request.is("GET exchangerate")) {
            return wrapped(
                    "ExchangeRate",
                    company.exchangeRate(
                            request.query().getOrDefault("sourcecurrencycode", ""),
                            request.query().getOrDefault("asofdate", "")));
        } else if (request.is("POST batch")) {
            return batch(request.body().path("BatchItemRequest"), company);
        } else if (entity == null) {
            return Answer.json(400, fault(500, "Unsupported Operation"));
        }
        ObjectNode result;
        // Intuit's client writes include=void where its documents say operation=void.
        if (request.is("POST invoice")
                && Stream.of("operation", "include").map(request.query()::get).anyMatch("void"::equals)) {
            result = company.voidInvoice(request.body());
        } else if (request.is("POST *")) {
            result = company.create(entity, request.body());
        } else if (request.is("POST invoice/*/send")) {
            result = company.email(request.path().get(1), request.query().get("sendTo"));
        } else {
            result = company.books()
                    .find(entity.kind, request.is("GET */*") ? request.path().get(1) : "")
                    .orElse(fault(610, "Object Not Found"));
        }
        return result.has("Fault") ? Answer.json(400, result) : wrapped(entity.title, result);
    }

    private static Answer batch(JsonNode items, QuickbooksCompany company) {
        if (items.isEmpty()
                || items.size() > 30
                || !items.valueStream()
                        .allMatch(item -> item.path("bId").asText().matches(".{1,10}")
                                && item.path("operation").asText().equals("create"))) {
            return Answer.json(400, fault(1040, "A batch holds 1 to 30 items, each with a bId of up to 10 characters"));
        }
        return wrapped(
                "BatchItemResponse",
                Json.array()
                        .addAll(Items.answer(
                                items,
                                company.books(),
                                item -> {
                                    Entity entity = Stream.of(Entity.values())
                                            .filter(one -> item.has(one.title))
                                            .findFirst()
                                            .orElse(Entity.ITEM);
                                    ObjectNode result = company.create(entity, item.path(entity.title));
                                    return (result.has("Fault")
                                                    ? result
                                                    : Json.object().<ObjectNode>set(entity.title, result))
                                            .set("bId", item.path("bId"));
                                },
                                (item, why) -> fault(6000, why).set("bId", item.path("bId")))));
    }

    private static Answer wrapped(String name, JsonNode content) {
        return Answer.json(
                200,
                Json.object()
                        .<ObjectNode>set(name, content)
                        .put("time", Instant.now().toString()));
    }

    static ObjectNode fault(int code, String detail) {
        ObjectNode body = Json.object();
        body.putObject("Fault")
                .put("type", code == 10000 ? "SystemFault" : "ValidationFault")
                .putArray("Error")
                .addObject()
                .put("code", Integer.toString(code))
                .put("Message", "Error " + code)
                .put("Detail", detail);
        return body;
    }

    private static Answer authentication(int status, String message) {
        ObjectNode body = Json.object();
        body.putObject("fault")
                .put("type", "AUTHENTICATION")
                .putArray("error")
                .addObject()
                .put("message", message);
        return Answer.json(status, body);
    }

    @Override
    public Answer wrongKey() {
        return authentication(401, "AuthenticationFailed");
    }

    @Override
    public Answer serverError() {
        return Answer.json(500, fault(10000, "An application error has occurred while processing your request"));
    }

    @Override
    public Answer refusal(String why) {
        return Answer.json(400, fault(6000, why));
    }

    @Override
    public Optional<Colleague> colleague(Books books) {
        return Optional.of(new QuickbooksColleague(new QuickbooksCompany(books)));
    }

    @Override
    public void pay(ObjectNode invoice) {
        QuickbooksCompany.changed(invoice).put("Balance", 0);
    }
}
