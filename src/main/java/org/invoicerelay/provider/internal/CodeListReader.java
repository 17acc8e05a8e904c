package org.invoicerelay.provider.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Json;

/** Reads lists of codes from one account's provider, each operation once. */
public final class CodeListReader implements Inquiry {
    private final Account account;
    private final Inquiry inquiry;
    private final Map<String, List<Remote>> read = new HashMap<>();

    public CodeListReader(Account account, Inquiry inquiry) {
        this.account = account;
        this.inquiry = inquiry;
    }

    /** @param column one under {@code codes} in provider.yaml, or {@link Coding#CUSTOMERS} */
    public List<JsonNode> entriesOf(String column) {
        ProviderFile file = account.mapping().file();
        if (column.equals(Coding.CUSTOMERS)) {
            return itemsOf(file.customers().orElseThrow().list()).stream()
                    .map(Remote::fields)
                    .toList();
        }
        ProviderFile.Codes codes = requireNonNull(file.codes().get(column));
        ObjectNode lists = Json.object();
        codes.list().forEach(list -> itemsOf(list).stream().map(Remote::fields).forEach(lists.putArray(list)::add));
        return codes.join()
                .map(template -> account.mapping().apply(template, lists).valueStream())
                .orElseGet(() -> lists.valueStream().flatMap(JsonNode::valueStream))
                .filter(entry -> entry.hasNonNull("id"))
                .map(CodeListReader::withOneRate)
                .toList();
    }

    /** A template gives the rates of a code that has several, because it would add them up in doubles. */
    private static JsonNode withOneRate(JsonNode entry) {
        return entry.path("rate").isArray()
                ? entry.<ObjectNode>deepCopy()
                        .put(
                                "rate",
                                Money.plain(entry.path("rate")
                                        .valueStream()
                                        .map(JsonNode::decimalValue)
                                        .reduce(BigDecimal.ZERO, BigDecimal::add)))
                : entry;
    }

    private List<Remote> itemsOf(String operation) {
        return read.computeIfAbsent(operation, any -> {
            List<Remote> items = new ArrayList<>();
            inquiry.list(operation, Map.of(), item -> items.add(new Remote(item.fields(), MissingNode.getInstance())));
            items.removeIf(item -> item.id().isEmpty());
            return items;
        });
    }

    @Override
    public Optional<Remote> get(String operation, String id) {
        return inquiry.get(operation, id);
    }

    @Override
    public Listing list(String operation, Map<String, String> parameters, Consumer<Remote> each) {
        if (!parameters.isEmpty()) {
            return inquiry.list(operation, parameters, each);
        }
        itemsOf(operation).forEach(each);
        return new Listing(1, itemsOf(operation).size(), true);
    }
}
