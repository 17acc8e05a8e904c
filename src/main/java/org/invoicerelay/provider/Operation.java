package org.invoicerelay.provider;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.provider.internal.file.PagingPart;
import org.invoicerelay.provider.internal.file.ProviderFile;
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

    /** @param paging the file's, for a list without that key; an empty one turns paging off */
    static Operation parse(String name, CallPart declared, PagingPart paging) {
        String[] call = declared.call().split(" ", 2);
        return new Operation(
                name,
                Kind.valueOf(
                        declared.kind().orElse("write").toUpperCase(Locale.ROOT).replace('-', '_')),
                call[0],
                call[1],
                nullIfEmpty(declared.request()),
                nullIfEmpty(declared.reply()),
                declared.repeat().equals("harmless"),
                declared.target(),
                ColumnRules.parse(declared),
                nullIfEmpty(declared.listedBy()),
                nullIfEmpty(declared.readBy()),
                declared.leaves(),
                declared.items().isPresent()
                        ? Paging.parse(
                                declared,
                                declared.yaml().has("paging")
                                        ? declared.paging().orElse(ProviderFile.EMPTY.paging())
                                        : paging)
                        : null,
                declared.parameters());
    }

    /** A read that no mapping declares. */
    public static Operation read(String name, String call) {
        return plain(name, Kind.READ, call, "");
    }

    /** A call with nothing but its method, its path and perhaps a request template. */
    static Operation plain(String name, Kind kind, String methodAndPath, String request) {
        CallPart declared = CallPart.of(Json.object()
                .put("kind", kind.name())
                .put("call", methodAndPath)
                .put("request", request));
        return parse(name, declared, ProviderFile.EMPTY.paging());
    }

    static @Nullable String nullIfEmpty(String text) {
        return text.isEmpty() ? null : text;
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
