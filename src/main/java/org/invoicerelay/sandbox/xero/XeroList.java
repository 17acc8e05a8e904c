package org.invoicerelay.sandbox.xero;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Json;

/** Answers a request for invoices, credit notes or contacts. They come in order of last change, unless their ids' order is asked for. */
record XeroList(Incoming request, Books books) {
    private static final Pattern CONDITION = Pattern.compile("(\\w+)==\"([^\"\\\\]*)\"");
    private static final Map<String, String> FILTERS =
            Map.of("InvoiceNumbers", "/InvoiceNumber", "Statuses", "/Status", "ContactIDs", "/Contact/ContactID");

    Answer answer(String collection, String kind) {
        String where = request.query().getOrDefault("where", "");
        String joints = CONDITION.matcher(where).replaceAll("");
        String order = request.query().getOrDefault("order", "");
        if (!joints.matches("( AND )*|( OR )*")
                || !order.matches("|" + collection.replaceFirst("s$", "ID") + "( ASC)?")) {
            return XeroStandIn.error(400, "The where or order clause cannot be parsed");
        }
        Stream<Predicate<JsonNode>> conditions =
                CONDITION.matcher(where).results().map(found -> having("/" + found.group(1), found.group(2)));
        Predicate<JsonNode> wanted = conditions
                .reduce(joints.contains("OR") ? Predicate::or : Predicate::and)
                .orElse(any -> true);
        for (Map.Entry<String, String> filter : FILTERS.entrySet()) {
            String values = request.query().get(filter.getKey());
            wanted = values == null ? wanted : wanted.and(having(filter.getValue(), values.split(",", -1)));
        }
        String since = request.header("If-Modified-Since");
        long after = since.isEmpty() ? 0 : Instant.parse(since).toEpochMilli();
        boolean withArchived = "true".equals(request.query().get("includeArchived"));
        Stream<ObjectNode> matching = books.all(kind)
                .filter(wanted)
                .filter(one -> (withArchived || !XeroCompany.isArchived(one))
                        && (after == 0 || XeroCompany.changedAt(one) >= after));
        return page(collection, (order.isEmpty() ? matching.sorted(books.byLastChange()) : matching).toList());
    }

    private static Predicate<JsonNode> having(String pointer, String... values) {
        JsonPointer field = JsonPointer.compile(pointer);
        Set<String> any =
                Stream.of(values).map(value -> value.toLowerCase(Locale.ROOT)).collect(toSet());
        return one -> any.contains(one.at(field).asText().toLowerCase(Locale.ROOT));
    }

    private Answer page(String collection, List<ObjectNode> found) {
        int page = Math.max(1, request.number("page", 1));
        int size = Math.max(1, Math.min(1000, request.number("pageSize", 100)));
        ObjectNode body = Json.object().set(collection, Books.page(found, (page - 1L) * size, size));
        body.putObject("pagination")
                .put("page", page)
                .put("pageSize", size)
                .put("pageCount", (found.size() + size - 1) / size)
                .put("itemCount", found.size());
        return Answer.json(200, body);
    }
}
