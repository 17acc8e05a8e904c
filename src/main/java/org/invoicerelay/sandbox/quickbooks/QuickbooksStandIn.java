package org.invoicerelay.sandbox.quickbooks;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.IdempotencyKeys;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Items;
import org.invoicerelay.sandbox.StandIn;
import org.invoicerelay.sandbox.TokenServer;
import org.invoicerelay.support.Json;

/** QuickBooks Online: queries, versions, and faults with codes. It takes a number twice, and what it would e-mail is on record. */
public final class QuickbooksStandIn implements StandIn {
    private static final String REALM = "4620816365";
    private static final TokenServer TOKENS = new TokenServer(Duration.ofHours(1), false, "&realmId=" + REALM);
    private static final IdempotencyKeys KEYS =
            new IdempotencyKeys(request -> request.query().getOrDefault("requestid", ""), Duration.ofHours(24), null);
    private static final String TEXT = "'((?:[^'\\\\]|\\\\.)*+)'";
    private static final Pattern QUOTED = Pattern.compile(TEXT);
    private static final Pattern QUERY = Pattern.compile(
            "(?i)select \\* from (?<entity>\\w+)(?: where (?<field>[\\w.]+) (?:IN|=|>=) \\(?(?<values>true, ?false|"
                    + TEXT + "(?:, ?" + TEXT + ")*+)\\)?)?"
                    + "(?: STARTPOSITION (?<start>\\d{1,9}))?(?: MAXRESULTS (?<size>\\d{1,4}))?");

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
            return query(request.query().getOrDefault("query", request.body().asText()), company);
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

    private static Answer query(String text, QuickbooksCompany company) {
        Matcher query = QUERY.matcher(text);
        Entity entity = query.matches() ? Entity.named(query.group("entity")).orElse(null) : null;
        if (entity == null) {
            return Answer.json(400, fault(4000, "Error parsing query"));
        }
        String field = query.group("field");
        Set<String> values = QUOTED.matcher(requireNonNullElse(query.group("values"), ""))
                .results()
                .map(found -> found.group(1).replaceAll("\\\\(.)", "$1").toLowerCase(Locale.ROOT))
                .collect(toSet());
        List<ObjectNode> found = company.books()
                .all(entity.kind)
                // Inactive records are left out unless the query asks for them.
                .filter(one -> "Active".equals(field) || one.path("Active").asBoolean(true))
                .filter(one -> field == null
                        || field.equals("Active")
                        || (field.equals("MetaData.LastUpdatedTime")
                                ? values.stream()
                                        .allMatch(since -> one.at("/MetaData/LastUpdatedTime")
                                                        .asText()
                                                        .compareToIgnoreCase(since)
                                                >= 0)
                                : values.contains(one.path(field).asText().toLowerCase(Locale.ROOT))))
                .toList();
        int start = Integer.parseInt(requireNonNullElse(query.group("start"), "1"));
        ArrayNode page = Books.page(
                found, start - 1L, Math.min(1000, Integer.parseInt(requireNonNullElse(query.group("size"), "100"))));
        return wrapped(
                "QueryResponse",
                page.isEmpty()
                        ? Json.object()
                        : Json.object()
                                .put("startPosition", start)
                                .put("maxResults", page.size())
                                .set(entity.title, page));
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
    public void pay(ObjectNode invoice) {
        QuickbooksCompany.changed(invoice).put("Balance", 0);
    }
}
