package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * One call of a provider's API, as declared in {@code mappings/<type>/provider.yaml}.
 *
 * @param path may hold {@code {id}}, the target's id, and {@code {setting}}, an account setting
 * @param request the request template's file, if there is a body or a query
 * @param reply the file of the template that reads one object
 * @param harmless whether sending it twice does no more than sending it once
 * @param targets the kinds of object that the target column may name
 * @param listedBy the operation that lists what this one creates
 * @param readBy the operation that reads the object this one creates or changes
 * @param leaves the statuses in which the target shows that this operation took effect; {@code gone} for a 404
 * @param pages how a list is paged
 */
public record Operation(
        String name,
        Kind kind,
        String method,
        String path,
        @Nullable String request,
        @Nullable String reply,
        boolean harmless,
        List<String> targets,
        ColumnRules columns,
        @Nullable String listedBy,
        @Nullable String readBy,
        List<String> leaves,
        @Nullable Paging pages,
        List<String> parameters) {

    public enum Kind {
        /** A batch row; goes through the ledger. */
        WRITE,
        READ,
        /** Returns a credential, which is printed and never stored. */
        TOKEN,
        /** Replaces or revokes a credential. */
        TOKEN_CHANGE
    }

    static Operation parse(String name, JsonNode yaml, JsonNode paging) {
        String[] call = yaml.path("call").asText().split(" ", 2);
        return new Operation(
                name,
                Kind.valueOf(yaml.path("kind")
                        .asText("write")
                        .toUpperCase(Locale.ROOT)
                        .replace('-', '_')),
                call[0],
                call[1],
                Json.text(yaml.path("request")),
                Json.text(yaml.path("reply")),
                yaml.path("repeat").asText().equals("harmless"),
                Json.texts(yaml.path("target")),
                ColumnRules.parse(yaml),
                Json.text(yaml.path("listed-by")),
                Json.text(yaml.path("read-by")),
                Json.texts(yaml.path("leaves")),
                yaml.has("items") ? Paging.parse(yaml, yaml.has("paging") ? yaml.path("paging") : paging) : null,
                Json.texts(yaml.path("parameters")));
    }

    /** A read that no mapping declares. */
    public static Operation read(String name, String call) {
        return parse(name, Json.object().put("kind", "read").put("call", call), Json.object());
    }

    public boolean creates() {
        return name.endsWith(".create");
    }

    /** Whether an object's status, or one of its {@code marks}, is among those that this call leaves. */
    public boolean isShownDoneBy(Remote object) {
        return Stream.concat(
                        Stream.ofNullable(object.text("status")),
                        Json.texts(object.fields().path("marks")).stream())
                .anyMatch(leaves::contains);
    }

    public boolean needsId() {
        return path.contains("{id}") || (kind == Kind.READ && request != null && !targets.isEmpty());
    }

    public String resource() {
        return name.substring(0, name.indexOf('.'));
    }
}
