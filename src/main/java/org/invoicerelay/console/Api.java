package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Resuming;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The JSON API that {@code openapi.yaml} describes. */
@RestController
@RequestMapping("/api")
final class Api extends JsonApi {
    private final Uploads uploads;

    Api(Relay relay, Uploads uploads) {
        super(relay);
        this.uploads = uploads;
    }

    @GetMapping(path = "/openapi.yaml", produces = "application/yaml;charset=UTF-8")
    String description() {
        return relay.home().bundle().read("openapi.yaml");
    }

    @Needs(Role.CLERK)
    @PostMapping("/batches")
    ResponseEntity<byte[]> submit(HttpServletRequest request, @RequestAttribute(Access.ME) Access.Me me)
            throws IOException {
        InputStream file = fileIn(request);
        Map<String, String> defaults = new TreeMap<>();
        for (String assignment : requireNonNullElse(request.getParameterValues("set"), new String[0])) {
            String[] parts = assignment.split("=", 2);
            defaults.put(parts[0], parts.length == 2 ? parts[1] : "");
        }
        Uploads.Upload upload = uploads.receive(
                file,
                requireNonNullElse(request.getParameter("name"), "api"),
                requireNonNullElse(request.getParameter("profile"), ""),
                defaults,
                Boolean.parseBoolean(request.getParameter("credit-notes")));
        try {
            Batch batch = uploads.confirm(
                    SOURCE,
                    upload.id(),
                    me.terms(Boolean.parseBoolean(request.getParameter("allow-look-alikes"))),
                    null);
            return accepted(batch, request);
        } finally {
            uploads.discard(upload);
        }
    }

    @GetMapping("/batches/{name}")
    ResponseEntity<byte[]> batch(@PathVariable String name) {
        return json(ResponseEntity.ok(), summary(named(name)));
    }

    @Needs(Role.CLERK)
    @PostMapping("/batches/{name}/cancel")
    ResponseEntity<byte[]> cancelBatch(@PathVariable String name, Principal caller) {
        new Cancelling(relay, caller.getName()).batch(named(name));
        return batch(name);
    }

    @Needs(Role.CLERK)
    @PostMapping("/batches/{name}/resume")
    ResponseEntity<byte[]> resume(@PathVariable String name, Principal caller) {
        new Resuming(relay, caller.getName()).batch(named(name));
        return batch(name);
    }

    @Needs(Role.CLERK)
    @PostMapping("/documents/{id}/cancel")
    ResponseEntity<byte[]> cancelDocument(@PathVariable long id, Principal caller) {
        Entry now = new Cancelling(relay, caller.getName())
                .documents(List.of(id)).stream().findFirst().orElseThrow(Pages::notFound);
        if (now.holder()) {
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT,
                    "it cannot be cancelled, because it was already sent. It is "
                            + now.state().status() + ", and will not be sent again.");
        }
        return document(id);
    }

    @GetMapping("/batches/{name}/documents")
    ResponseEntity<byte[]> documents(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String status,
            @RequestParam(defaultValue = "0") long after) {
        List<Entry> found =
                ledger.documents().search(new Documents.Search(named(name).id(), status, "", after, PAGE));
        ObjectNode page = Json.object()
                .put("next", found.size() < PAGE ? null : found.get(PAGE - 1).id());
        page.putArray("documents")
                .addAll(found.stream()
                        .map(entry -> ResultRow.of(entry, ledger.documents().rowsOf(entry.id()))
                                .put("id", entry.id()))
                        .toList());
        return json(ResponseEntity.ok(), page);
    }

    @GetMapping("/documents")
    ResponseEntity<byte[]> withReference(@RequestParam String reference) {
        ObjectNode all = Json.object();
        all.putArray("documents")
                .addAll(ledger.documents().withReference(reference).stream()
                        .map(entry -> ResultRow.withHistory(ledger, entry))
                        .toList());
        return json(ResponseEntity.ok(), all);
    }

    @GetMapping("/documents/{id}")
    ResponseEntity<byte[]> document(@PathVariable long id) {
        return json(
                ResponseEntity.ok(),
                ResultRow.withHistory(ledger, ledger.documents().byId(id).orElseThrow(Pages::notFound)));
    }
}
