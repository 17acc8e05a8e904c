package org.invoicerelay.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Acknowledging;
import org.invoicerelay.app.internal.Approving;
import org.invoicerelay.app.internal.Dismissing;
import org.invoicerelay.app.internal.PeopleEditing;
import org.invoicerelay.app.internal.Replaying;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.BulkDecisions;
import org.invoicerelay.monthend.Correction;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.Matching;
import org.invoicerelay.monthend.Reconciling;
import org.invoicerelay.monthend.Resubmission;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The API's calls that decide or change something. What needs a look first takes two calls, the second with the first one's seal. */
@RestController
@RequestMapping("/api")
@Needs(Role.CLERK)
final class MonthEndApi extends JsonApi {
    private final Engine engine;
    private final Uploads uploads;
    private final Reconciling reconciling;

    MonthEndApi(Relay relay, Engine engine, Uploads uploads, Reconciling reconciling) {
        super(relay);
        this.engine = engine;
        this.uploads = uploads;
        this.reconciling = reconciling;
    }

    @Needs(Role.APPROVER)
    @PostMapping("/batches/{name}/approve")
    ResponseEntity<byte[]> approve(
            @PathVariable String name, @RequestParam(required = false) @Nullable String seal, Principal caller) {
        if (seal != null) {
            Voiding.rereadFor(relay, engine, named(name));
        }
        new Approving(relay, caller.getName()).batch(named(name), seal);
        return ok(summary(named(name)));
    }

    @PostMapping("/batches/{name}/replay")
    ResponseEntity<byte[]> replay(@PathVariable String name, Principal caller) {
        new Replaying(relay, caller.getName()).failed(named(name));
        return ok(summary(named(name)));
    }

    @PostMapping("/batches/{name}/resubmit")
    ResponseEntity<byte[]> resubmit(
            @PathVariable String name, HttpServletRequest request, @RequestAttribute(Access.ME) Access.Me me) {
        return accepted(new Resubmission(relay, named(name)).submit(SOURCE, me.terms(false)), request);
    }

    @PostMapping("/batches/{name}/corrections")
    ResponseEntity<byte[]> correct(
            @PathVariable String name, HttpServletRequest request, @RequestAttribute(Access.ME) Access.Me me)
            throws IOException {
        JsonNode body = jsonIn(request);
        Batch batch = named(name);
        List<Long> documents = idsIn(body);
        List<String> columns = body.path("rows")
                .valueStream()
                .flatMap(JsonNode::propertyStream)
                .map(Map.Entry::getKey)
                .toList();
        Layout layout =
                new Correction(relay, batch, List.of(), new Correction.Edits(columns, Map.of(), Set.of())).layout();
        Map<String, String> cells = new HashMap<>();
        body.path("rows")
                .properties()
                .forEach(row -> row.getValue().properties().forEach(cell -> {
                    Layout.Place place = layout.places().get(cell.getKey());
                    if (place == null || !row.getKey().matches("\\d{1,18}")) {
                        throw new Refusal("rows must hold row numbers, and under each its columns; "
                                + Words.quote(row.getKey() + " " + cell.getKey()) + " is neither");
                    }
                    cells.put(
                            Correction.field(
                                    Long.parseLong(row.getKey()),
                                    place.indexes().get(0)),
                            cell.getValue().asText(""));
                }));
        Correction correction =
                new Correction(relay, batch, documents, new Correction.Edits(columns, cells, Set.copyOf(documents)));
        if (body.has("seal")) {
            return accepted(correction.send(body.path("seal").asText(), SOURCE, me.name(), me.role()), request);
        }
        ObjectNode preview = Json.object().put("seal", correction.seal());
        correction
                .items()
                .forEach(item -> preview.withArrayProperty("documents")
                        .addObject()
                        .put("id", item.entry().id())
                        .put("ready", item.ready())
                        .put("problem", item.problem().text())
                        .putPOJO("old_total", item.entry().total())
                        .putPOJO("new_totals", item.newTotals()));
        return ok(preview);
    }

    @PostMapping("/dismissals")
    ResponseEntity<byte[]> dismiss(HttpServletRequest request, Principal caller) throws IOException {
        JsonNode body = jsonIn(request);
        return ok(Map.of(
                "dismissed",
                new Dismissing(relay, caller.getName())
                        .documents(idsIn(body), body.path("reason").asText(""))));
    }

    @PostMapping("/voids")
    ResponseEntity<byte[]> voidInvoices(HttpServletRequest request, @RequestAttribute(Access.ME) Access.Me me)
            throws IOException {
        JsonNode body = jsonIn(request);
        Voiding voiding = Voiding.afterReading(relay, engine, idsIn(body));
        if (body.has("seal")) {
            return accepted(voiding.send(body.path("seal").asText(), SOURCE, me.terms(false)), request);
        }
        ObjectNode preview = Json.object()
                .put("seal", voiding.seal())
                .put("count", voiding.possible().size())
                .putPOJO("sums", voiding.sums());
        voiding.items()
                .forEach(item -> preview.withArrayProperty("documents")
                        .addObject()
                        .put("id", item.entry().id())
                        .put("operation", item.operation())
                        .put("problem", item.reason()));
        return ok(preview);
    }

    @PostMapping("/doubts")
    ResponseEntity<byte[]> decide(HttpServletRequest request, Principal caller) throws IOException {
        return ok(uploads.use(
                fileIn(request), file -> new BulkDecisions(relay, engine, caller.getName()).decide(file, "the body")));
    }

    @PostMapping("/customers")
    ResponseEntity<byte[]> saveCustomers(HttpServletRequest request, Principal caller) throws IOException {
        return ok(Map.of(
                "changed",
                uploads.use(fileIn(request), file -> new CustomerDetails(relay).load(file, caller.getName()))));
    }

    @PostMapping("/profiles")
    ResponseEntity<byte[]> match(
            @RequestParam Map<String, String> answers, HttpServletRequest request, Principal caller)
            throws IOException {
        Uploads.Upload upload = uploads.receive(fileIn(request), "the body", "", Map.of(), false);
        try {
            Map<String, String> all = new HashMap<>(answers);
            all.put("shown-sheet", answers.getOrDefault("sheet", ""));
            Matching matching = uploads.match(upload, all);
            if (answers.containsKey("name")) {
                matching.save(answers.get("name"), caller.getName());
            }
            Matching.Outcome outcome = matching.outcome();
            return ok(Map.of(
                    "headings",
                    matching.headings(),
                    "proof",
                    outcome.proof().describe(),
                    "sums",
                    outcome.sums(),
                    "faults",
                    outcome.faults()));
        } finally {
            uploads.discard(upload);
        }
    }

    @PostMapping("/reconciliation")
    ResponseEntity<byte[]> refresh(Principal caller) {
        reconciling.refresh(caller.getName());
        return json(ResponseEntity.accepted(), Map.of("running", true));
    }

    @PostMapping("/reconciliation/acknowledgements")
    ResponseEntity<byte[]> acknowledge(HttpServletRequest request, Principal caller) throws IOException {
        JsonNode body = jsonIn(request);
        return ok(Map.of(
                "acknowledged",
                new Acknowledging(relay, caller.getName())
                        .ofAccount(
                                body.path("provider").asText(),
                                Set.copyOf(Json.texts(body.path("numbers"))),
                                body.path("reason").asText(""))));
    }

    @Needs(Role.ADMIN)
    @PostMapping("/people")
    ResponseEntity<byte[]> savePerson(HttpServletRequest request, Principal caller) throws IOException {
        JsonNode body = jsonIn(request);
        PeopleEditing people = new PeopleEditing(relay, caller.getName());
        String name = body.path("name").asText();
        String hash =
                body.has("password") ? Passwords.hash(body.path("password").asText()) : null;
        if (body.path("remove").asBoolean()) {
            people.remove(name);
        } else {
            people.save(name, body.has("role") ? body.path("role").asText() : null, hash);
        }
        return ok(Map.of("name", name));
    }

    private static List<Long> idsIn(JsonNode body) {
        return body.path("documents").valueStream().map(JsonNode::asLong).toList();
    }
}
