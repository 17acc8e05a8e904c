package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;

/** What HTTP itself says about a reply. A processor applies its vendor's own codes first and falls back on this. */
public final class HttpVerdicts {
    private HttpVerdicts() {}

    public static Verdict judge(Mapping mapping, Operation operation, Reply reply) {
        if (reply.isSuccess()) {
            return success(mapping, operation, reply);
        }
        String words = reply.words();
        return switch (reply.status()) {
            case 429 -> new Verdict.NotTaken(words, reply.retryAfter(), true);
            case 503 ->
                reply.retryAfter() == null
                        ? new Verdict.Unknown(words)
                        : new Verdict.NotTaken(words, reply.retryAfter(), false);
            case 401, 402, 407 -> new Verdict.AccountRefused(words);
            case 403 -> new Verdict.AccountRefused(words, true);
            case 404, 405 ->
                operation.needsId() || operation.path().contains("{target}") || namesAnObject(operation, reply)
                        ? new Verdict.Rejected(words)
                        : new Verdict.AccountRefused(words + " (check base-url)");
            // A 302 or 303 may be the answer of a server that has done the work; these three say that it has not.
            case 301, 307, 308 -> new Verdict.AccountRefused(words + " (a redirect is never followed; check base-url)");
            // Gateways send these when they stop waiting for the server behind them.
            case 408, 499 -> new Verdict.Unknown(words);
            default -> reply.status() / 100 == 4 ? new Verdict.Rejected(words) : new Verdict.Unknown(words);
        };
    }

    /** Whether a 404 may be about an object that the request's body names, rather than about the address. */
    private static boolean namesAnObject(Operation operation, Reply reply) {
        ColumnRules columns = operation.columns();
        return reply.json().isObject()
                && (columns.carried().contains("customer_id")
                        || !columns.links().isEmpty());
    }

    /** A 2xx counts only with the body that the operation promises: a proxy's sign-in page is a 200 too. */
    private static Verdict success(Mapping mapping, Operation operation, Reply reply) {
        Paging pages = operation.pages();
        Remote remote = pages == null ? mapping.read(operation, reply.json()) : new Remote(Json.object(), reply.json());
        boolean readable;
        if (pages != null) {
            JsonNode items = reply.json().at(pages.items());
            Map<String, List<String>> empty = mapping.declared(operation).emptyWhen();
            readable = items.isArray()
                    || (!empty.isEmpty() && !listsObjects(reply.json()) && new Condition(empty).holdsFor(reply.json()));
        } else if (operation.reply() != null && (operation.creates() || operation.kind() == Operation.Kind.READ)) {
            readable = !remote.id().isEmpty();
        } else {
            readable = reply.text().isBlank() || reply.json().isContainerNode();
        }
        return readable ? new Verdict.Accepted(remote, "") : new Verdict.Unknown("unreadable reply, " + reply.words());
    }

    /** Anywhere, since a full page must not pass for an empty one where the pointer of its items is mistyped. */
    private static boolean listsObjects(JsonNode node) {
        return node.valueStream().anyMatch(child -> (node.isArray() && child.isObject()) || listsObjects(child));
    }
}
