package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;

/** What one account holds at one stand-in. Every object that was ever created stays on record, deleted or not. */
public final class Books {
    /** The setting for the company's id, at a provider whose requests name it. */
    public static final String COMPANY = "company";

    private final Map<String, Map<String, ObjectNode>> objects = new TreeMap<>();
    private final Map<String, List<ObjectNode>> created = new TreeMap<>();
    private final ObjectNode settings = Json.object();
    private final IdentityHashMap<ObjectNode, Long> changes = new IdentityHashMap<>();
    private final String site;
    private @Nullable String key;
    private long lastId = 100;
    private long lastChange;

    Books(String key, String site) {
        this.key = key;
        this.site = site;
    }

    /** What a stand-in's company has from the start, with numbers and flags as such. */
    public static JsonNode startOf(String type) {
        return Json.MAPPER.valueToTree(
                new Yaml().load(Bundle.findPacked("sandbox/" + type + ".yaml").orElseThrow()));
    }

    /** How this installation is set up, where a provider's installations differ. */
    public JsonNode setting(String name) {
        return settings.path(name);
    }

    public synchronized Books set(String name, Object value) {
        settings.put(name, value.toString());
        return this;
    }

    public long nextId() {
        return ++lastId;
    }

    /** The address of a page that the provider would host. */
    public String link(String path) {
        return site + "/" + path;
    }

    public Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.SECONDS);
    }

    /** The time as PHP services write it, without a zone. */
    public String localTime(String zone) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).format(now().atZone(ZoneId.of(zone)));
    }

    public ObjectNode add(String kind, Object id, ObjectNode object) {
        objects.computeIfAbsent(kind, name -> new LinkedHashMap<>()).put(id.toString(), object);
        created.computeIfAbsent(kind, name -> new ArrayList<>()).add(object);
        return touch(object);
    }

    /** Makes it the last object to have changed. */
    public ObjectNode touch(ObjectNode object) {
        changes.put(object, ++lastChange);
        return object;
    }

    public Comparator<ObjectNode> byLastChange() {
        return Comparator.comparing(object -> changes.getOrDefault(object, 0L));
    }

    /** Adds what the company had before anybody called it, which {@link #created} leaves out. */
    public synchronized ObjectNode seed(String kind, Object id, ObjectNode object) {
        objects.computeIfAbsent(kind, name -> new LinkedHashMap<>()).put(id.toString(), object);
        return object;
    }

    public Optional<ObjectNode> find(String kind, String id) {
        return Optional.ofNullable(objects.getOrDefault(kind, Map.of()).get(id));
    }

    public void remove(String kind, String id) {
        objects.getOrDefault(kind, new HashMap<>()).remove(id);
    }

    public void clear(String kind) {
        objects.remove(kind);
    }

    /** Oldest first. */
    public Stream<ObjectNode> all(String kind) {
        return objects.getOrDefault(kind, Map.of()).values().stream();
    }

    public static ArrayNode page(List<ObjectNode> all, long skip, int size) {
        return Json.array()
                .addAll(all.stream().skip(Math.max(0, skip)).limit(size).toList());
    }

    /** Null once it is revoked. */
    public @Nullable String key() {
        return key;
    }

    public void replaceKey(@Nullable String next) {
        key = next;
    }

    /** A copy of everything of a kind that was ever created. */
    public synchronized List<ObjectNode> created(String kind) {
        return created.getOrDefault(kind, List.of()).stream()
                .map(ObjectNode::deepCopy)
                .toList();
    }
}
