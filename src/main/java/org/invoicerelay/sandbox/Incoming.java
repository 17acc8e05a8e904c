package org.invoicerelay.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * A request as a stand-in sees it.
 *
 * @param path decoded segments, after the stand-in's own name
 * @param body the missing node if there is none, or it is not declared as JSON, a form or text
 */
public record Incoming(
        String method,
        List<String> path,
        Map<String, String> query,
        Function<String, @Nullable String> headers,
        JsonNode body) {
    static Incoming of(HttpExchange exchange) throws IOException {
        return of(exchange, new String(exchange.getRequestBody().readNBytes(8 << 20), UTF_8));
    }

    public static Incoming of(HttpExchange exchange, String text) {
        List<String> path = Stream.of(exchange.getRequestURI().getRawPath().split("/"))
                .skip(2)
                .map(part -> URLDecoder.decode(part.replace("+", "%2B"), UTF_8))
                .toList();
        String type = requireNonNullElse(exchange.getRequestHeaders().getFirst("Content-Type"), "");
        return new Incoming(
                exchange.getRequestMethod(),
                path,
                pairsOf(exchange.getRequestURI().getRawQuery()),
                exchange.getRequestHeaders()::getFirst,
                type.startsWith("application/x-www-form-urlencoded")
                        ? FormBody.parse(pairsOf(text))
                        : type.startsWith("application/text")
                                ? TextNode.valueOf(text)
                                : Json.readIfValid(type.startsWith("application/json") ? text : null));
    }

    private static Map<String, String> pairsOf(@Nullable String encoded) {
        Map<String, String> pairs = new LinkedHashMap<>();
        Stream.ofNullable(encoded)
                .flatMap(all -> Stream.of(all.split("&")))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> pairs.put(
                        URLDecoder.decode(pair[0], UTF_8), pair.length == 1 ? "" : URLDecoder.decode(pair[1], UTF_8)));
        return pairs;
    }

    /** The same without the start of its path, such as {@code /v3/company/1}, if it has that. */
    public Incoming below(String start) {
        List<String> parts = List.of(start.substring(1).split("/", -1));
        return Collections.indexOfSubList(path, parts) == 0
                ? new Incoming(method, path.subList(parts.size(), path.size()), query, headers, body)
                : this;
    }

    /** The query as it is at its longest on the wire. */
    public String escapedQuery() {
        return query.entrySet().stream()
                .map(pair -> pair.getKey() + "="
                        + URLEncoder.encode(pair.getValue(), UTF_8).replace("+", "%20"))
                .collect(joining("&"));
    }

    /** Empty if it has no bearer token. */
    public String bearer() {
        return header("Authorization").startsWith("Bearer ")
                ? header("Authorization").substring(7)
                : "";
    }

    public String header(String name) {
        return requireNonNullElse(headers.apply(name), "");
    }

    /** Whether it is this call, such as {@code GET invoices/*}, where a star is any one segment. */
    public boolean is(String call) {
        String[] parts = call.split("[ /]", -1);
        return parts[0].equals(method)
                && parts.length == path.size() + 1
                && IntStream.range(0, path.size())
                        .allMatch(i -> parts[i + 1].equals("*") || parts[i + 1].equals(path.get(i)));
    }

    public int number(String parameter, int fallback) {
        String value = query.getOrDefault(parameter, "");
        return value.matches("\\d{1,9}") ? Integer.parseInt(value) : fallback;
    }

    /** Whether an object passes the filter that a query parameter sets, if it sets one. */
    public boolean allows(String parameter, JsonNode value) {
        return !query.containsKey(parameter) || value.asText().equals(query.get(parameter));
    }
}
