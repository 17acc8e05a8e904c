package org.invoicerelay.results.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/**
 * Words the notifications. Each has items, which give amounts, the reason and a link, and their lines together as its text.
 *
 * @param console the address that links begin with; empty for no links
 */
public record NotificationTexts(Ledger ledger, Supplier<Optional<String>> console) {
    private static final int LONGEST_ITEM = 600;

    private record Item(String text, String path) {}

    public ObjectNode finished(Batch batch) {
        Tally tally = ledger.batches().tally(batch.id());
        Map<String, Long> counts = ledger.attention().presentCounts(batch.id(), tally);
        String outcome = counts.entrySet().stream()
                .map(count -> String.format(Locale.ROOT, "%,d %s", count.getValue(), count.getKey())
                        + (count.getValue() == tally.count(count.getKey()) ? amounts(tally, count.getKey()) : ""))
                .collect(joining(", "));
        Stream<Item> faults = ledger.attention().groups().stream()
                .filter(group -> group.batch() == batch.id())
                .flatMap(group -> ledger.attention().firstIn(group).stream())
                .map(first -> new Item(
                        "The first that is " + first.state().status() + ": "
                                + first.identity().reference() + ", " + first.message(),
                        "/documents/" + first.id()));
        return of(
                        "batch_finished",
                        Stream.concat(
                                        Stream.of(new Item(batch.name() + ": " + outcome, "/batches/" + batch.name())),
                                        faults)
                                .toList())
                .set("summary", ResultRow.summary(ledger, batch, tally));
    }

    private static String amounts(Tally tally, String status) {
        Function<Stream<Money>, String> unlessZero = sums ->
                Money.displayAll(sums.filter(sum -> sum.amount().signum() != 0).toList());
        String bills = unlessZero.apply(tally.currencies().stream().map(currency -> tally.sum(currency, status)));
        String credits =
                unlessZero.apply(tally.creditCurrencies().stream().map(currency -> tally.credit(currency, status)));
        return (bills.isEmpty() ? "" : " for " + bills) + (credits.isEmpty() ? "" : " with credit of " + credits);
    }

    /** @param count of all the new concerns, of which these are the first */
    public ObjectNode attention(List<Concern> first, int count) {
        Stream<Item> rest = count > first.size()
                ? Stream.of(new Item("And " + (count - first.size()) + " more.", "/"))
                : Stream.empty();
        return of(
                        "attention_needed",
                        Stream.concat(first.stream().map(concern -> new Item(concern.describe(), concern.path())), rest)
                                .toList())
                .put("count", count);
    }

    private ObjectNode of(String event, List<Item> items) {
        ObjectNode body = Json.object().put("event", event);
        StringJoiner text = new StringJoiner("\n");
        for (Item item : items) {
            String line = Words.shorten(Words.oneLine(item.text), LONGEST_ITEM);
            String link = console.get().map(address -> address + item.path).orElse(null);
            body.withArrayProperty("items").addObject().put("text", line).put("link", link);
            text.add(link == null ? line : line + " " + link);
        }
        return body.put("text", text.toString());
    }
}
