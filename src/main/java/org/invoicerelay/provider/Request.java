package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of a provider, without credentials: safe to show and to store.
 *
 * @param path relative to the account's base URL, with its query, percent-encoded
 */
public record Request(String method, String path, @Nullable JsonNode body) {

    /**
     * Maps a document. The template gets the standard model and what the processor adds to it, and returns
     * {@code body}, {@code query} and {@code nulls}: pointers into the body that must be present even when null.
     *
     * @param ids the provider's ids of linked objects, by {@link Link#key}
     */
    public static Request of(Account account, Document document, Map<String, String> ids) {
        Operation operation = account.operationOf(document);
        JsonNode rendered = MissingNode.getInstance();
        if (operation.request() != null) {
            rendered = account.mapping()
                    .render(operation.request(), modelOf(account, document, ids))
                    .json();
        }
        Map<String, String> query = new LinkedHashMap<>();
        rendered.path("query")
                .properties()
                .forEach(entry -> query.put(entry.getKey(), entry.getValue().asText()));
        JsonNode body = rendered.get("body");
        if (body != null) {
            Json.texts(rendered.path("nulls")).forEach(pointer -> putNullIfAbsent(body, JsonPointer.compile(pointer)));
        }
        return new Request(operation.method(), path(account, operation, targetId(operation, ids), query), body);
    }

    static ObjectNode modelOf(Account account, Document document, Map<String, String> ids) {
        ObjectNode model = StandardModel.of(document, ids);
        account.processor().compute(account, document, model);
        return model;
    }

    /** A read or token operation. Parameters travel in the query of a GET and in the body of anything else. */
    public static Request of(
            Account account, Operation operation, @Nullable String id, Map<String, String> parameters) {
        if (operation.request() == null) {
            return new Request(operation.method(), path(account, operation, id, parameters), null);
        }
        JsonNode body = account.mapping()
                .apply(operation.request(), Json.MAPPER.valueToTree(parameters))
                .path("body");
        return new Request(operation.method(), path(account, operation, id, Map.of()), body);
    }

    public static @Nullable String targetId(Operation operation, Map<String, String> ids) {
        return operation.targets().isEmpty()
                ? null
                : ids.get(Link.TARGET + "_" + operation.targets().get(0));
    }

    public ObjectNode toJson() {
        return Json.object().put("method", method).put("path", path).set("body", body);
    }

    private static void putNullIfAbsent(JsonNode body, JsonPointer pointer) {
        if (body.at(pointer.head()) instanceof ObjectNode parent) {
            parent.putIfAbsent(pointer.last().getMatchingProperty(), NullNode.getInstance());
        }
    }

    private static String path(Account account, Operation operation, @Nullable String id, Map<String, String> query) {
        String path = operation.path();
        for (Map.Entry<String, String> option : account.options().entrySet()) {
            path = fill(path, "{" + option.getKey() + "}", option.getValue());
        }
        path = id == null ? path : fill(path, "{id}", id);
        return query.isEmpty()
                ? path
                : query.entrySet().stream()
                        .map(entry -> encode(entry.getKey()) + "=" + encode(entry.getValue()))
                        .collect(joining("&", path + "?", ""));
    }

    private static String fill(String path, String placeholder, String value) {
        if (!path.contains(placeholder)) {
            return path;
        } else if (value.replace(".", "").isEmpty()) {
            throw new Refusal(Words.quote(value) + " cannot be part of a path");
        }
        return path.replace(placeholder, encode(value));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
