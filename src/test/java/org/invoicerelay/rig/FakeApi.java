package org.invoicerelay.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Replies;
import org.invoicerelay.support.Json;

/** A billing API that a test writes, served beside the sandbox as the provider type and account {@code acme}. */
public final class FakeApi {
    /** In place of an answer: the connection breaks. */
    public static final Answer LOST = Answer.empty(0);

    public final List<Seen> seen = new CopyOnWriteArrayList<>();

    private final Rig rig;

    public record Seen(String call, String query, Headers headers, String text) {
        public JsonNode json() {
            return Json.read(text);
        }

        public String header(String name) {
            return headers.getFirst(name);
        }
    }

    public FakeApi(Rig rig, Function<Seen, Answer> answers) {
        this.rig = rig;
        rig.sandbox.serve("acme", http -> {
            try (http) {
                Seen request = new Seen(
                        http.getRequestMethod() + " "
                                + http.getRequestURI().getPath().substring("/acme".length()),
                        requireNonNullElse(http.getRequestURI().getQuery(), ""),
                        http.getRequestHeaders(),
                        new String(http.getRequestBody().readAllBytes(), UTF_8));
                seen.add(request);
                Answer answer = answers.apply(request);
                if (answer != LOST) {
                    Replies.send(http, answer);
                }
            }
        });
        template("request", "{\"body\": {\"no\": .reference, \"sum\": .total}}");
        template("reply", "{\"id\": .id, \"total\": .sum, \"reference\": .no, \"status\": .state}");
    }

    public static Answer json(int status, String body) {
        return new Answer(status, body.replace('\'', '"'), Map.of());
    }

    public FakeApi template(String name, String jslt) {
        rig.write("mappings/acme/" + name + ".jslt", jslt);
        return this;
    }

    public FakeApi declare(String yaml) {
        rig.write("mappings/acme/provider.yaml", yaml);
        return this;
    }

    /** The usual file, with more at its top level and more in or after its one operation. */
    public FakeApi declare(String top, String operation) {
        return declare(
                (top.contains("auth:") ? "" : "auth: bearer\n") + "currency: EUR\n" + top + """

                operations:
                  invoice.create:
                    call: POST /bills
                    request: request.jslt
                    reply: reply.jslt
                    lines: required
                """ + operation.indent(2));
    }

    public FakeApi account(String settings) {
        rig.addAccount("acme", "acme", "api-key: s3cret-key-1, settle-time: 200ms, " + settings);
        return this;
    }

    public List<String> calls() {
        return seen.stream().map(Seen::call).toList();
    }

    public static String csv(String... references) {
        return "provider,reference,description,unit_price\n"
                + Stream.of(references)
                        .map(reference -> "acme," + reference + ",Tea,12.50\n")
                        .collect(joining());
    }
}
