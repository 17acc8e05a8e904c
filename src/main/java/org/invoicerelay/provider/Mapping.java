package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.schibsted.spt.data.jslt.Expression;
import com.schibsted.spt.data.jslt.JsltException;
import com.schibsted.spt.data.jslt.Parser;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Column.Scope;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.YamlFiles;
import org.jspecify.annotations.Nullable;

/** One provider type: its folder under {@code mappings/}, and the processor that folder names. */
public final class Mapping {
    /** Marks what a draft could not know. A mapping that holds it sends nothing. */
    public static final String GUESS = "GUESS";

    /** No operation can have this name. */
    private static final String CUSTOMER_CREATION = "customers/customer.create";

    private static final Pattern FIELD = Pattern.compile("\\.(?:\"([^\"]+)\"|(\\w+))");
    private static final Pattern IMPORT = Pattern.compile("import \"([^\"]+)\"");
    private static final Map<String, String> MADE_FROM = Map.of(
            "due_date",
            "due_days",
            "summary",
            "title",
            "withheld",
            "withholding_rate",
            "withheld_minor",
            "withholding_rate");

    private final String type;
    private final Bundle bundle;
    private final JsonNode facts;
    private final @Nullable MappingProcessor processor;
    private final Map<String, List<Steps.Step>> steps = new HashMap<>();
    private final Map<String, JsonNode> factsOfCalls = new HashMap<>();
    private final StrictModel.Optionals optionals;
    private final Map<String, Operation> operations = new LinkedHashMap<>();
    private final List<Column> columns = new ArrayList<>();
    private final Map<String, Expression> templates = new ConcurrentHashMap<>();

    Mapping(String type, Bundle bundle, Processors processors) {
        this.type = type;
        this.bundle = bundle;
        String file = path("provider.yaml");
        this.facts = bundle.readYaml(file);
        boolean isData = !facts.has("processor");
        // A file that names a processor may be from before this check, with keys for that processor alone.
        if (isData && bundle.isOverridden(file)) {
            check();
        }
        try {
            this.processor = isData
                    ? new DeclaredProcessor()
                    : processors.named(facts.path("processor").asText()).orElse(null);
            if (processor instanceof DeclaredProcessor declared) {
                declared.declare(facts);
            }
            for (Map.Entry<String, JsonNode> entry : facts.path("operations").properties()) {
                if (isData && !entry.getValue().has("carries")) {
                    ((ObjectNode) entry.getValue()).set("carries", columnsReadBy(entry.getValue()));
                }
                if (effectOf(entry.getKey()) == Effect.CREDIT
                        && !entry.getValue().has("target")) {
                    // The ledger checks a credit note against its invoice, whether or not the provider is told of that.
                    ((ObjectNode) entry.getValue()).put("target", "invoice");
                }
                List<Steps.Step> calls = Steps.parse(entry.getKey(), entry.getValue(), facts.path("paging"));
                steps.put(entry.getKey(), calls);
                calls.forEach(step -> factsOfCalls.put(step.call().name(), step.facts()));
                operations.put(entry.getKey(), calls.get(Steps.mainOf(calls)).call());
            }
            JsonNode creation = facts.at("/customers/create");
            if (creation.isObject()) {
                steps.put(CUSTOMER_CREATION, Steps.parse(CUSTOMER_CREATION, creation, MissingNode.getInstance()));
                factsOfCalls.put(CUSTOMER_CREATION, creation);
            }
            addColumns(facts.path("columns"), Scope.DOCUMENT);
            addColumns(facts.path("line-columns"), Scope.LINE);
        } catch (RuntimeException e) {
            throw new Refusal(file + " is not a usable mapping: " + (e instanceof Refusal ? e.getMessage() : e), e);
        }
        this.optionals = optionals();
    }

    /** Refuses the first mistake in provider.yaml. */
    public void check() {
        String yaml = bundle.read(path("provider.yaml"));
        new MappingCheck(bundle, type, yaml, YamlFiles.parse(yaml, path("provider.yaml"))).run();
    }

    /** The places, as file and line, that are still marked as guesses. */
    public List<String> guesses() {
        List<String> places = new ArrayList<>();
        for (String file : facts.has("processor") ? Set.<String>of() : bundle.listInHome(path("*.{yaml,jslt}"))) {
            List<String> lines = bundle.read(file).lines().toList();
            IntStream.range(0, lines.size())
                    .filter(i -> lines.get(i).contains(GUESS))
                    .forEach(i -> places.add(file + " line " + (i + 1)));
        }
        return places;
    }

    /** The names after a dot in an operation's request templates and what they import, with the columns that those are made from. */
    private ArrayNode columnsReadBy(JsonNode operation) {
        boolean findsCustomer = operation.findValuesAsText("kind").contains(Steps.CUSTOMER);
        String text = Stream.of(operation, findsCustomer ? facts.path("customers") : Json.object())
                .flatMap(part -> part.findValuesAsText("request").stream())
                .map(template -> bundle.read(path(template)))
                .flatMap(own -> Stream.concat(
                        Stream.of(own),
                        IMPORT.matcher(own).results().flatMap(found -> bundle.find(path(found.group(1))).stream())))
                .collect(joining("\n"))
                .replaceAll("(?m)(^|\\s)//.*", "");
        ArrayNode columns = Json.array();
        if (findsCustomer) {
            columns.add("customer_id");
            Stream.of(CustomerKey.values()).forEach(key -> columns.add(key.column));
        }
        FIELD.matcher(text)
                .results()
                .map(found -> requireNonNullElse(found.group(1), found.group(2)))
                .forEach(field -> columns.add(field).add(MADE_FROM.getOrDefault(field, field)));
        return columns;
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

    /** Its absence is reported only here, so that commands can read the ledger of a host whose bean it is. */
    public MappingProcessor processor() {
        if (processor == null) {
            throw new Refusal(path("provider.yaml") + " names the processor "
                    + facts.path("processor").asText() + ", which is in no jar in lib/ and is no bean");
        }
        return processor;
    }

    public Auth auth() {
        return new Auth(
                processor instanceof DeclaredProcessor declared ? declared.part("/auth") : MissingNode.getInstance());
    }

    List<Steps.Step> stepsOf(String operation) {
        return requireNonNull(steps.get(operation(operation).name()));
    }

    /** The call under {@code customers.create}. */
    public Steps.Step customerCreation() {
        return requireNonNull(steps.get(CUSTOMER_CREATION)).get(0);
    }

    /** The call under a step's {@code several}. Only the top-level error rules judge its reply as a whole. */
    public Operation sharedCallOf(Steps.Step step) {
        ObjectNode call = Json.object()
                .put("call", step.facts().path("call").asText())
                .setAll((ObjectNode) step.facts().path("several"));
        return Operation.parse(step.call().name() + "/several", call.without("reply"), MissingNode.getInstance());
    }

    /** What provider.yaml says of one call, whether an operation or a step. */
    public JsonNode factsOf(Operation call) {
        return factsOfCalls.getOrDefault(call.name(), MissingNode.getInstance());
    }

    public boolean sendsForm(Operation call) {
        return factsOf(call).path("body").asText(facts.path("body").asText()).equals("form");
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

    /** As provider.yaml states it, or else as it follows from the name. */
    public Effect effectOf(String operation) {
        String stated = Json.text(facts.path("operations").path(operation).path("effect"));
        return stated == null ? Effect.ofOperation(operation) : Coded.of(Effect.class, stated);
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
        return read(template, object);
    }

    /** The invoice in a webhook's event. */
    public Remote readNotified(JsonNode invoice) {
        String own = Json.text(facts.at("/webhook/reply"));
        return read(own == null ? operation(Columns.DEFAULT_OPERATION).reply() : own, invoice);
    }

    /** The ids of the invoices that a webhook's event only names. */
    public List<String> idsNotified(Account account, JsonNode event) {
        return Json.texts(apply(
                facts.at("/webhook/ids").asText(),
                Json.object().<ObjectNode>set("event", event).set("settings", Request.settingsOf(account))));
    }

    private Remote read(@Nullable String template, JsonNode object) {
        return new Remote(
                template == null || !(object.isObject() || (object.isArray() && !facts.has("processor")))
                        ? Json.object()
                        : apply(template, object),
                object);
    }

    /** @param read the names of the model's fields that went into it; empty if they are not watched */
    record Rendered(JsonNode json, Set<String> read) {}

    Rendered render(String template, ObjectNode model) {
        if (!processor().computesEveryField()) {
            return new Rendered(apply(template, model), Set.of());
        }
        StrictModel strict = new StrictModel(model, optionals);
        return new Rendered(strict.render(watched -> apply(template, watched)), strict.read());
    }

    Set<String> idNames() {
        return optionals.ofIds();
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

    /** Whether documents may share a call. Whoever has changed the route for one document, and not that for several, expects every document to take it. */
    public boolean sharesCalls() {
        return fact("operations").findValue("several") != null
                && (!bundle.isOverridden("routes/deliver.yaml") || bundle.isOverridden("routes/deliver-together.yaml"));
    }

    /** Runs one of its templates on any input. */
    public JsonNode apply(String template, JsonNode input) {
        try {
            return templates.computeIfAbsent(template, this::compile).apply(input);
        } catch (JsltException e) {
            throw new Refusal(
                    path(requireNonNullElse(e.getSource(), template)) + (e.getLine() > 0 ? " line " + e.getLine() : "")
                            + ": " + Words.oneLine(e.getMessageWithoutLocation().split("\\s*Was expecting", 2)[0]),
                    e);
        }
    }

    private Expression compile(String template) {
        // JSLT drops null and empty values unless told otherwise. A template that must send a null lists it in "nulls".
        return new Parser(new StringReader(bundle.read(path(template))))
                .withSource(template)
                .withFunctions(TemplateFunctions.ALL)
                .withResourceResolver(name -> new StringReader(bundle.read(path(name))))
                .withObjectFilter((JsonNode value) -> !value.isNull())
                .compile();
    }

    private String path(String file) {
        return "mappings/" + type + "/" + file;
    }
}
