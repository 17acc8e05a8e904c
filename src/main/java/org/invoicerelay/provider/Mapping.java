package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.schibsted.spt.data.jslt.Expression;
import com.schibsted.spt.data.jslt.JsltException;
import com.schibsted.spt.data.jslt.Parser;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Column.Scope;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.YamlFiles;

/** One provider type: its folder under {@code mappings/}, and the processor that folder names. */
public final class Mapping {
    private final String type;
    private final Bundle bundle;
    private final JsonNode facts;
    private final MappingProcessor processor;
    private final StrictModel.Optionals optionals;
    private final Map<String, Operation> operations = new LinkedHashMap<>();
    private final List<Column> columns = new ArrayList<>();
    private final Map<String, Expression> templates = new ConcurrentHashMap<>();

    Mapping(String type, Bundle bundle) {
        this.type = type;
        this.bundle = bundle;
        String file = path("provider.yaml");
        this.facts = YamlFiles.parse(bundle.read(file), file);
        try {
            this.processor = Class.forName(facts.path("processor").asText())
                    .asSubclass(MappingProcessor.class)
                    .getConstructor()
                    .newInstance();
            for (Map.Entry<String, JsonNode> entry : facts.path("operations").properties()) {
                operations.put(entry.getKey(), Operation.parse(entry.getKey(), entry.getValue(), facts.path("paging")));
            }
            addColumns(facts.path("columns"), Scope.DOCUMENT);
            addColumns(facts.path("line-columns"), Scope.LINE);
        } catch (ReflectiveOperationException | RuntimeException e) {
            throw new Refusal(file + " is not a usable mapping: " + e, e);
        }
        this.optionals = optionals();
    }

    private void addColumns(JsonNode declared, Scope scope) {
        for (Map.Entry<String, JsonNode> column : declared.properties()) {
            JsonNode kind = column.getValue();
            Column.Type columnType = kind.isArray()
                    ? Column.Type.CHOICE
                    : Column.Type.valueOf(kind.asText().toUpperCase(Locale.ROOT).replace('-', '_'));
            columns.add(new Column(
                    type + "." + column.getKey(), columnType, scope, kind.isArray() ? Json.texts(kind) : List.of()));
        }
    }

    public String type() {
        return type;
    }

    public MappingProcessor processor() {
        return processor;
    }

    public List<Column> columns() {
        return columns;
    }

    public Map<String, Operation> operations() {
        return operations;
    }

    public Operation operation(String name) {
        Operation operation = operations.get(name);
        if (operation == null) {
            throw new Refusal(
                    type + " has no operation " + Words.quote(name) + Words.suggestion(name, operations.keySet()));
        }
        return operation;
    }

    /** A top-level entry of provider.yaml, such as {@code defaults} or {@code probe}. */
    public JsonNode fact(String name) {
        return facts.path(name);
    }

    /** Whether an operation is known only second-hand: an installation may lack it, and what it does not show proves nothing. */
    public boolean isUnconfirmed(String operation) {
        return facts.path("operations").path(operation).path("unconfirmed").asBoolean();
    }

    /** The parameters that keep a list to what one create operation can have made. */
    public Map<String, String> listFilter(Operation create) {
        return facts.path("operations")
                .path(create.name())
                .path("listed-with")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, parameter -> parameter.getValue().asText()));
    }

    /** Translates one object of a reply into the shared vocabulary. */
    public Remote read(Operation operation, JsonNode object) {
        String template = operation.reply();
        return new Remote(template == null || !object.isObject() ? Json.object() : apply(template, object), object);
    }

    /** @param read the names of the model's fields that went into it; empty if they are not watched */
    record Rendered(JsonNode json, Set<String> read) {}

    Rendered render(String template, ObjectNode model) {
        if (!processor.computesEveryField()) {
            return new Rendered(apply(template, model), Set.of());
        }
        StrictModel strict = new StrictModel(model, optionals);
        return new Rendered(strict.render(watched -> apply(template, watched)), strict.read());
    }

    private StrictModel.Optionals optionals() {
        Set<String> ofDocument = new HashSet<>(Set.of(Document.ADDED_TAX_RATE));
        Stream.concat(Columns.SHARED.stream(), columns.stream())
                .filter(column -> column.scope() == Scope.DOCUMENT)
                .map(Column::name)
                .filter(name -> !Columns.DOCUMENT_AMOUNTS.contains(name))
                .forEach(ofDocument::add);
        Set<String> ofIds = new HashSet<>();
        for (Operation operation : operations.values()) {
            operation.targets().forEach(kind -> ofIds.add(Link.TARGET + "_" + kind));
            operation.columns().links().forEach((column, kind) -> ofIds.add(column + "_" + kind.replace("?", "")));
        }
        return new StrictModel.Optionals(
                ofDocument,
                ofIds,
                columns.stream()
                        .filter(column -> column.scope() == Scope.LINE)
                        .map(Column::name)
                        .collect(Collectors.toSet()));
    }

    JsonNode apply(String template, JsonNode input) {
        try {
            return templates.computeIfAbsent(template, this::compile).apply(input);
        } catch (JsltException e) {
            throw new Refusal(path(template) + ": " + e.getMessage(), e);
        }
    }

    private Expression compile(String template) {
        // JSLT drops null and empty values unless told otherwise. A template that must send a null lists it in "nulls".
        return new Parser(new StringReader(bundle.read(path(template))))
                .withSource(template)
                .withResourceResolver(name -> new StringReader(bundle.read(path(name))))
                .withObjectFilter((JsonNode value) -> !value.isNull())
                .compile();
    }

    private String path(String file) {
        return "mappings/" + type + "/" + file;
    }
}
