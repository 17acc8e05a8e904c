package org.invoicerelay.sandbox.stripe;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Json;

/** Lists, which come newest first whatever is edited, and searches, which do not yet show what is new. */
record StripeLists(Incoming request, Books books) {
    private static final Pattern CLAUSE =
            Pattern.compile("(name|email|number|metadata\\[\"(\\w+)\"]):\"((?:[^\"\\\\]|\\\\.)*+)\"");
    private static final int SEARCH_LAG_SECONDS = 60;

    Answer list(String kind) {
        long since = Long.parseLong(request.query().getOrDefault("created[gte]", "0"));
        List<String> filters = Stream.of("email", "customer", "status", "invoice")
                .filter(request.query()::containsKey)
                .toList();
        return Answer.json(
                200,
                page(
                        "list",
                        kind,
                        "starting_after",
                        one -> one.path("created").asLong() >= since
                                && filters.stream().allMatch(field -> request.allows(field, one.path(field)))));
    }

    /** With the setting {@code search} false, the account is in a country where Stripe has none. */
    Answer search(String kind) {
        String query = request.query().getOrDefault("query", "");
        if (!books.setting("search").asBoolean(true)) {
            return StripeStandIn.invalid("Search is not available in your region.");
        } else if (query.isEmpty() || !CLAUSE.matcher(query).replaceAll("").matches("( OR ){0,9}")) {
            return StripeStandIn.invalid("A query has one to ten clauses.");
        }
        Predicate<ObjectNode> wanted = CLAUSE.matcher(query)
                .results()
                .map(StripeLists::matching)
                .reduce(Predicate::or)
                .orElseThrow();
        long indexedUntil =
                books.now().getEpochSecond() - books.setting("search-lag").asLong(SEARCH_LAG_SECONDS);
        ObjectNode page = page(
                "search_result",
                kind,
                "page",
                wanted.and(one -> one.path("created").asLong() <= indexedUntil));
        JsonNode last = page.path("data").path(page.path("data").size() - 1);
        return Answer.json(
                200,
                page.put(
                        "next_page",
                        page.path("has_more").asBoolean() ? last.path("id").asText() : null));
    }

    private static Predicate<ObjectNode> matching(MatchResult clause) {
        JsonPointer field =
                JsonPointer.compile(clause.group(2) == null ? "/" + clause.group(1) : "/metadata/" + clause.group(2));
        String value = clause.group(3).replaceAll("\\\\(.)", "$1");
        return one -> one.at(field).asText().equalsIgnoreCase(value);
    }

    private ObjectNode page(String object, String kind, String cursor, Predicate<ObjectNode> wanted) {
        List<ObjectNode> all = new ArrayList<>(books.all(kind).filter(wanted).toList());
        Collections.reverse(all);
        int from = books.find(kind, request.query().getOrDefault(cursor, ""))
                .map(last -> all.stream().map(one -> one.path("id")).toList().indexOf(last.path("id")) + 1)
                .orElse(0);
        int limit = Math.min(100, request.number("limit", 10));
        return Json.object()
                .put("object", object)
                .put("url", "/" + String.join("/", request.path()))
                .put("has_more", from + limit < all.size())
                .set("data", Books.page(all, from, limit));
    }
}
