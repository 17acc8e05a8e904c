package org.invoicerelay.provider.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.support.Json;

/**
 * Fills a record from a YAML tree. The component {@code maxInFlight} takes the key {@code max-in-flight}.
 *
 * <p>A key that is absent gives an empty text, list, map or {@code Optional}, 0 or false. So does a value of the wrong
 * shape, and unknown keys are ignored: the schema check reports both with their line, and a file that names a processor
 * may use keys in its own way. Jackson's data binding would refuse such a file, and is slow to start.
 */
final class RecordBinder {
    /** A component of this name takes the record's own tree. */
    static final String OWN_TREE = "yaml";

    /** Keys that Java does not allow as a component's name. */
    private static final Map<String, String> RESERVED = Map.of("defaultValue", "default", "waitFor", "wait");

    private static final ClassValue<RecordBinder> BINDERS = new ClassValue<>() {
        @Override
        protected RecordBinder computeValue(Class<?> type) {
            return new RecordBinder(type);
        }
    };

    private final String[] keys;
    private final Type[] types;
    private final Constructor<?> constructor;

    private RecordBinder(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        Class<?>[] parameters = new Class<?>[components.length];
        this.keys = new String[components.length];
        this.types = new Type[components.length];
        for (int i = 0; i < components.length; i++) {
            keys[i] = keyOf(components[i]);
            types[i] = components[i].getGenericType();
            parameters[i] = components[i].getType();
        }
        try {
            this.constructor = type.getConstructor(parameters);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type + " must be public", e);
        }
    }

    static <T extends Record> T bind(JsonNode yaml, Class<T> type) {
        return type.cast(BINDERS.get(type).fill(yaml));
    }

    static String keyOf(RecordComponent component) {
        StringBuilder key = new StringBuilder();
        for (char letter :
                RESERVED.getOrDefault(component.getName(), component.getName()).toCharArray()) {
            key.append(Character.isUpperCase(letter) ? "-" : "").append(Character.toLowerCase(letter));
        }
        return key.toString();
    }

    private Object fill(JsonNode yaml) {
        Object[] values = new Object[keys.length];
        for (int i = 0; i < keys.length; i++) {
            values[i] = keys[i].equals(OWN_TREE) ? yaml : valueOf(yaml.path(keys[i]), types[i]);
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object valueOf(JsonNode node, Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            return containerOf(node, generic.getRawType(), arguments[arguments.length - 1]);
        } else if (type.equals(String.class)) {
            return node.asText("");
        } else if (type.equals(boolean.class) || type.equals(Boolean.class)) {
            return node.asBoolean();
        } else if (type.equals(int.class) || type.equals(Integer.class)) {
            return node.asInt();
        } else if (type.equals(double.class)) {
            return node.asDouble();
        }
        return BINDERS.get((Class<?>) type).fill(node);
    }

    private static Object containerOf(JsonNode node, Type container, Type element) {
        if (container.equals(Optional.class)) {
            return isGiven(node, element) ? Optional.of(valueOf(node, element)) : Optional.empty();
        } else if (container.equals(Map.class)) {
            Map<String, Object> map = new LinkedHashMap<>();
            for (Map.Entry<String, JsonNode> entry : node.properties()) {
                map.put(entry.getKey(), valueOf(entry.getValue(), element));
            }
            return Collections.unmodifiableMap(map);
        } else if (element.equals(String.class)) {
            // A single text stands for a list of one.
            return List.copyOf(Json.texts(node));
        }
        List<Object> list = new ArrayList<>();
        for (JsonNode item : node) {
            list.add(valueOf(item, element));
        }
        return List.copyOf(list);
    }

    private static boolean isGiven(JsonNode node, Type type) {
        // A value that cannot be read gives whichever default is passed.
        if (type.equals(Integer.class)) {
            return node.asInt(0) == node.asInt(1);
        } else if (type.equals(Boolean.class)) {
            return node.asBoolean(false) == node.asBoolean(true);
        }
        return type.equals(String.class) ? node.isTextual() : node.isObject();
    }
}
