package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.invoicerelay.delivery.internal.http.Call;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Paging;
import org.jspecify.annotations.Nullable;

/**
 * Reads one list page by page, and keeps only the page before in memory.
 *
 * @param ask makes the call for a page with these parameters
 * @param accepted gives a call's reply, or throws
 */
record PagedList(
        Mapping mapping,
        Operation operation,
        Function<Map<String, String>, Call> ask,
        Function<Call, Remote> accepted) {
    Inquiry.Listing read(Map<String, String> parameters, Consumer<Remote> each) {
        Map<String, String> filter = new LinkedHashMap<>(parameters);
        int mostPages = Optional.ofNullable(filter.remove(Inquiry.MOST_PAGES))
                .map(Integer::parseInt)
                .orElse(Integer.MAX_VALUE);
        Paging paging = requireNonNull(operation.pages());
        long items = 0;
        long firstTotal = -1;
        boolean steady = true;
        JsonNode previous = null;
        Set<String> previousIds = Set.of();
        String cursor = null;
        int position = 1;
        for (int page = 1; page <= mostPages; page++, position++) {
            Call call = ask.apply(with(filter, paging.parameters(position, items, cursor)));
            while (call.wasTooLarge() && paging.halved(items).isPresent()) {
                paging = paging.halved(items).orElseThrow();
                position = Math.toIntExact(items / paging.size() + 1);
                call = ask.apply(with(filter, paging.parameters(position, items, cursor)));
            }
            JsonNode reply = accepted.apply(call).raw();
            JsonNode found = reply.at(paging.items());
            if (!found.isEmpty() && found.equals(previous)) {
                if (mapping.isUnconfirmed(operation.name())) {
                    return new Inquiry.Listing(page - 1, items, steady);
                }
                throw new Inquiry.Unanswered("the provider gives the same page again and again");
            }
            List<Remote> objects = found.valueStream()
                    .map(item -> mapping.read(operation, item))
                    .toList();
            for (Remote object : objects) {
                // An addition further up pushes an item onto the next page.
                if (object.id().isEmpty() || !previousIds.contains(object.id())) {
                    each.accept(object);
                }
            }
            previous = found;
            previousIds = objects.stream().map(Remote::id).collect(toSet());
            items += found.size();
            long total = paging.total(reply);
            firstTotal = page == 1 ? total : firstTotal;
            steady &= total == firstTotal;
            cursor = paging.cursorAfter(
                    reply,
                    objects.isEmpty() ? null : objects.get(objects.size() - 1).text("id"));
            Optional<Boolean> whole = endOf(paging, reply, items, cursor);
            if (whole.isPresent()) {
                return new Inquiry.Listing(page, items, steady && whole.get());
            }
        }
        return new Inquiry.Listing(mostPages, items, false);
    }

    private static Map<String, String> with(Map<String, String> filter, Map<String, String> page) {
        Map<String, String> query = new LinkedHashMap<>(filter);
        query.putAll(page);
        return query;
    }

    /** Empty if another page follows. Otherwise it says whether the list was surely read whole. */
    private static Optional<Boolean> endOf(Paging paging, JsonNode reply, long items, @Nullable String cursor) {
        int found = reply.at(paging.items()).size();
        long total = paging.total(reply);
        JsonNode next = paging.next(reply);
        JsonNode more = paging.more(reply);
        if (next.isNull() || !more.asBoolean(true)) {
            return Optional.of(true);
        } else if (paging.byCursor()) {
            // A full page without a cursor may mean that provider.yaml looks for it in the wrong place.
            return cursor != null
                    ? Optional.empty()
                    : Optional.of(!more.asBoolean(false)
                            && (total >= 0 ? total == items : next.isTextual() || found < Math.max(1, paging.size())));
        }
        // A page may be shorter than was asked for, so only the count or an empty page marks the end.
        boolean counted = total >= 0 && items >= total && !(found == paging.size() && total == found);
        return paging.position() == null || found == 0 || paging.endsWith(found) || (counted && next.isMissingNode())
                ? Optional.of(total < 0 || total == items)
                : Optional.empty();
    }
}
