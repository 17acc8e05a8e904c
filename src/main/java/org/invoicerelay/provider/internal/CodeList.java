package org.invoicerelay.provider.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Link;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** The values that a provider has for one column, and the rule for which of them a cell means. */
public final class CodeList {
    /** What people know an entry by, the surest first. An id is last, since few have seen it and a name may look like one. */
    private static final List<String> KEYS = List.of("code", "name", "other_names", "id");

    private static final int NEAREST = 3;
    /** Comparing spellings is slow, and after this many unknown values nobody reads on. */
    private static final int MOST_EXPLAINED = 200;

    private final List<JsonNode> entries;
    private final Instant readAt;
    private final Map<String, List<JsonNode>> byKey = new HashMap<>();
    private final Map<String, String> nearestByCell = new HashMap<>();

    public CodeList(List<JsonNode> entries, Instant readAt) {
        this.entries = entries;
        this.readAt = readAt;
        for (JsonNode entry : entries) {
            for (String key : KEYS) {
                Json.texts(entry.path(key)).stream()
                        .flatMap(text -> Stream.of(text, withCategory(entry, text)))
                        .map(CustomerKey::comparable)
                        .distinct()
                        .forEach(text -> byKey.computeIfAbsent(key + ":" + text, any -> new ArrayList<>())
                                .add(entry));
            }
        }
    }

    public Instant readAt() {
        return readAt;
    }

    /** What a cell may be filled with, one for each entry that can be used. */
    public List<String> choices() {
        return entries.stream()
                .filter(CodeList::isActive)
                .map(CodeList::cellOf)
                .distinct()
                .toList();
    }

    public boolean hasCategory(String name) {
        return !name.isEmpty()
                && entries.stream()
                        .anyMatch(entry -> entry.path("category").asText().equalsIgnoreCase(name));
    }

    /** Empty unless the cell means exactly one entry that can be used. */
    public Optional<JsonNode> find(String cell) {
        List<JsonNode> active = meant(cell).stream().filter(CodeList::isActive).toList();
        return active.size() == 1 ? Optional.of(active.get(0)) : Optional.empty();
    }

    public Optional<JsonNode> withId(String id) {
        return byKey.getOrDefault(Link.ID_PREFIX + id.toLowerCase(Locale.ROOT), List.of()).stream()
                .findFirst();
    }

    /** Why {@link #find} gives nothing, as a clause that follows the cell's value. */
    public String problemWith(String cell, String account) {
        List<JsonNode> meant = meant(cell);
        List<JsonNode> active = meant.stream().filter(CodeList::isActive).toList();
        if (active.size() > 1) {
            return "fits several entries at " + account + "; write one of "
                    + active.stream()
                            .limit(5)
                            .map(entry -> Words.quote(
                                    find(cellOf(entry)).isPresent()
                                            ? cellOf(entry)
                                            : Link.ID_PREFIX + entry.path("id").asText()))
                            .collect(joining(", "));
        }
        String nearest = nearestByCell.size() < MOST_EXPLAINED
                ? nearestByCell.computeIfAbsent(cell, this::nearest)
                : nearestByCell.getOrDefault(cell, "");
        return (meant.isEmpty() ? "was not found at " + account + ", or is not for sales" : "is archived at " + account)
                + nearest;
    }

    private List<JsonNode> meant(String cell) {
        String text = CustomerKey.comparable(cell);
        if (text.startsWith(Link.ID_PREFIX)) {
            return byKey.getOrDefault(
                    Link.ID_PREFIX + text.substring(Link.ID_PREFIX.length()).strip(), List.of());
        }
        return KEYS.stream()
                .map(key -> byKey.get(key + ":" + text))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(List.of());
    }

    private String nearest(String cell) {
        String text = CustomerKey.comparable(Words.shorten(cell, 80));
        String names = entries.stream()
                .filter(CodeList::isActive)
                .map(entry -> Map.entry(labelOf(entry), distance(text, entry)))
                .sorted(Map.Entry.comparingByValue())
                .limit(NEAREST)
                .map(Map.Entry::getKey)
                .collect(joining(", "));
        return names.isEmpty() ? ", which has none" : "; the nearest are " + names;
    }

    private static int distance(String text, JsonNode entry) {
        return Stream.of("code", "name")
                .flatMap(key -> Json.texts(entry.path(key)).stream())
                .mapToInt(name -> Words.distance(text, CustomerKey.comparable(withCategory(entry, name))))
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    public static boolean isActive(JsonNode entry) {
        return entry.path("active").asBoolean(true);
    }

    /** How a document stores the entry: by its id, or for tracking as {@code Category=Option}. */
    public static String storedFormOf(JsonNode entry) {
        return entry.has("category") ? cellOf(entry) : entry.path("id").asText();
    }

    private static String cellOf(JsonNode entry) {
        return withCategory(
                entry,
                entry.path("code")
                        .asText(entry.path("name").asText(entry.path("id").asText())));
    }

    /** Such as "200 (Sales)". */
    public static String labelOf(JsonNode entry) {
        String cell = cellOf(entry);
        String name = entry.path("name").asText();
        return cell.endsWith(name) ? cell : cell + " (" + name + ")";
    }

    private static String withCategory(JsonNode entry, String text) {
        return entry.has("category") ? entry.path("category").asText() + "=" + text : text;
    }
}
