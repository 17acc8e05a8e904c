package org.invoicerelay.openapi;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** A provider's files, as far as its OpenAPI document and the usual names suggest them. */
public final class ProviderDraft {
    private static final String MARK = " # " + Mapping.GUESS;
    private static final String REPLY = "    reply: invoice.reply.jslt";

    private final ApiDocument api;
    private final TemplateDraft templates;
    private final String invoices;
    private final List<String> yaml = new ArrayList<>();

    private ProviderDraft(ApiDocument api, Path file) {
        this.api = api;
        this.templates = new TemplateDraft(api);
        this.invoices = paths().filter(path -> api.call(path, "post").isObject()
                        && path.matches("(?i)\\S*/[\\w-]*(invoice|bill)s?(/create)?/?"))
                .min(Comparator.comparing((String path) -> !path.matches("(?i).*/(invoice|bill)s?(/create)?/?"))
                        .thenComparingInt(String::length))
                .orElseThrow(() -> new Refusal(
                        file + " has no POST to a path that ends in invoices or bills; start without --openapi"));
    }

    /** By name, each file's text. */
    public static Map<String, String> from(Path file) {
        return new ProviderDraft(ApiDocument.read(file), file).files();
    }

    private Map<String, String> files() {
        JsonNode create = api.call(invoices, "post");
        Optional<String> reference = templates.referenceField(api.requestOf(create));
        Optional<String> one = paths().filter(
                        path -> path.matches(Pattern.quote(invoices.replaceFirst("/$", "")) + "/\\{[^/]+}"))
                .findFirst();
        Optional<String> items = itemsOf(api.replyOf(api.call(invoices, "get")));
        yaml.add("# yaml-language-server: $schema=../provider.schema.json");
        yaml.add(
                "# Nothing is sent while a file in this folder holds the mark that stands below. Check each such line, and remove its mark.");
        addAccount(create);
        yaml.add("# An unlisted 4xx is a rejection, and any other error an unknown outcome." + MARK
                + ": add errors if the API needs them");
        yaml.addAll(List.of(
                "",
                "operations:",
                "  invoice.create:",
                callLine("POST", invoices) + MARK,
                "    request: invoice.request.jslt",
                REPLY,
                "    lines: required"));
        parameterLike(invoices, "post", "header", ".*idempotency.*")
                .ifPresent(header -> yaml.add("    idempotency: {header: " + Json.write(header) + ", kept: 1h}" + MARK
                        + ": how long is a key kept?"));
        one.filter(path -> api.call(path, "get").isObject()).ifPresent(path -> yaml.add("    read-by: invoice.get"));
        items.ifPresent(pointer -> addList(pointer, reference));
        one.ifPresent(this::addCallsOnOne);
        return Map.of(
                "provider.yaml",
                String.join("\n", yaml) + "\n",
                "invoice.request.jslt",
                templates.request(api.requestOf(create)),
                "invoice.reply.jslt",
                templates.reply(api.replyOf(create), reference),
                "cases.yaml",
                """
                # Run with: invoice-relay mapping test
                - name: one invoice # %s: add the body that the API expects
                  rows: |
                    reference,currency,description,quantity,unit_price
                    A-1,EUR,Tea,2,4.50
                  call: %s
                """.formatted(Mapping.GUESS, Json.write("POST " + invoices.replaceAll("\\{[^}]*}", "1"))));
    }

    private void addAccount(JsonNode create) {
        List<String> settings = Pattern.compile("\\{([^}]*)}")
                .matcher(invoices)
                .results()
                .map(found -> settingOf(found.group(1)))
                .toList();
        yaml.add("example: {base-url: "
                + Json.write(api.root()
                        .at("/servers/0/url")
                        .asText()
                        .replaceFirst("^(?!https://[^{]*$).*", "https://api.example.com"))
                + ", api-key: \"${API_KEY}\""
                + settings.stream().map(name -> ", " + name + ": 1").collect(joining()) + "}");
        if (!settings.isEmpty()) {
            yaml.add(settings.stream().map(name -> name + ": {}").collect(joining(", ", "settings: {", "}")));
            yaml.add("required-settings: " + settings);
        }
        if (TemplateDraft.fieldLike(api.requestOf(create), "currency(code)?").isEmpty()) {
            yaml.add("currency: EUR" + MARK + ": the request has no currency, so which is it?");
        }
        yaml.add("auth: " + auth(create));
        if (api.takesForm(create)) {
            yaml.add("body: form");
        }
    }

    private String auth(JsonNode create) {
        JsonNode schemes = api.root().at("/components/securitySchemes");
        JsonNode scheme = api.resolve((create.has("security") ? create : api.root())
                .at("/security/0")
                .propertyStream()
                .map(used -> schemes.path(used.getKey()))
                .findFirst()
                .or(() -> schemes.valueStream().findFirst())
                .orElse(schemes));
        String tokens = scheme.at("/flows/clientCredentials/tokenUrl").asText();
        String kind = scheme.path("scheme").asText().toLowerCase(Locale.ROOT);
        if (scheme.path("in").asText().equals("header")) {
            return "{header: " + Json.write(scheme.path("name").asText()) + "}";
        } else if (tokens.matches("(/|https://).*")) {
            return "{oauth2: " + Json.write(tokens) + "}" + MARK + ": does it need a scope?";
        }
        return List.of("basic", "bearer").contains(kind)
                ? kind
                : "bearer" + MARK + ": the document names no scheme that is supported";
    }

    private Optional<String> itemsOf(JsonNode reply) {
        return reply.has("items")
                ? Optional.of("")
                : reply.path("properties")
                        .propertyStream()
                        .filter(field -> api.schema(field.getValue()).has("items"))
                        .map(field -> "/" + field.getKey())
                        .findFirst();
    }

    private void addList(String items, Optional<String> reference) {
        yaml.add("    listed-by: invoice.list");
        reference.ifPresent(field -> yaml.add("    look-up: {list: invoice.list"
                + parameterLike(invoices, "get", "query", TemplateDraft.plain(field))
                        .map(filter -> ", with: {" + Json.write(filter) + ": \"{reference}\"}")
                        .orElse("")
                + ", proves: presence}" + MARK + ": write absence only if the list shows every invoice at once"));
        yaml.addAll(List.of(
                "  invoice.list:",
                "    kind: read",
                callLine("GET", invoices),
                REPLY,
                "    items: " + Json.write(items) + MARK));
        JsonNode page = api.replyOf(api.call(invoices, "get"));
        Stream.of(
                        Map.entry("cursor", "cursor|after|startingafter|pagetoken"),
                        Map.entry("offset", "offset|skip"),
                        Map.entry("page", "page(number)?"))
                .flatMap(kind -> parameterLike(invoices, "get", "query", kind.getValue())
                        .map(name -> kind.getKey() + ": " + Json.write(name))
                        .stream())
                .findFirst()
                .ifPresent(position -> yaml.add("    paging: {" + position
                        + parameterLike(invoices, "get", "query", "limit|perpage|(page)?size")
                                .map(name -> ", size: " + Json.write(name) + ", largest: 50")
                                .orElse("")
                        + Stream.of(
                                        Map.entry("total", "total(count)?|count"),
                                        Map.entry("next", "next(cursor|pagetoken)?"),
                                        Map.entry("more", "hasmore"))
                                .flatMap(part -> TemplateDraft.fieldLike(page, part.getValue())
                                        .map(name -> ", " + part.getKey() + ": " + Json.write("/" + name))
                                        .stream())
                                .collect(joining())
                        + "}" + MARK));
    }

    private void addCallsOnOne(String one) {
        boolean readable = api.call(one, "get").isObject();
        if (readable) {
            yaml.addAll(
                    List.of("  invoice.get:", "    kind: read", callLine("GET", one), REPLY, "    target: invoice"));
        }
        if (api.call(one, "delete").isObject()) {
            yaml.addAll(List.of("  invoice.delete:", callLine("DELETE", one), "    target: invoice"));
            yaml.addAll(
                    readable
                            ? List.of(
                                    "    read-by: invoice.get",
                                    "    leaves: gone" + MARK + ": is a deleted invoice a 404?")
                            : List.of());
        }
        Stream.of("void", "cancel")
                .filter(verb -> api.call(one + "/" + verb, "post").isObject())
                .forEach(verb -> yaml.addAll(List.of(
                        "  invoice." + verb + ":",
                        callLine("POST", one + "/" + verb) + MARK + ": does it need a body?",
                        "    target: invoice")));
    }

    /** A parameter of the invoices' own path is a setting, and the one after it the id. */
    private String callLine(String method, String path) {
        String own = Pattern.compile("\\{([^}]*)}")
                .matcher(path)
                .replaceAll(
                        found -> found.start() < invoices.length() ? "{" + settingOf(found.group(1)) + "}" : "{id}");
        return "    call: " + (own.matches("[\\w/{}.-]+") ? method + " " + own : Json.write(method + " " + own));
    }

    private static String settingOf(String parameter) {
        return parameter
                .replaceAll("([a-z])([A-Z])", "$1-$2")
                .replaceAll("[^A-Za-z0-9]+", "-")
                .toLowerCase(Locale.ROOT);
    }

    private Optional<String> parameterLike(String path, String method, String place, String pattern) {
        return api.parameters(path, method, place).stream()
                .map(parameter -> parameter.path("name").asText())
                .filter(name -> TemplateDraft.plain(name).matches(pattern))
                .findFirst();
    }

    private Stream<String> paths() {
        return api.root().path("paths").propertyStream().map(Map.Entry::getKey);
    }
}
