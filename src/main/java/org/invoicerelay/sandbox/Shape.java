package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a provider's document allows in a request. Stricter than a real server may be: an unknown field is a fault. */
@FunctionalInterface
public interface Shape {
    Shape ANY = (value, path, faults) -> {};
    Shape FLAG = when(JsonNode::isBoolean, "must be true or false");
    Shape NUMBER = when(JsonNode::isNumber, "must be a number");
    Shape WHOLE = when(JsonNode::isIntegralNumber, "must be an integer");
    Shape TEXT = text(1, Integer.MAX_VALUE);
    Shape DATE = matching("\\d{4}-\\d{2}-\\d{2}");
    Shape DATE_TIME = matching("\\d{4}-\\d{2}-\\d{2} \\d{2}:\\d{2}:\\d{2}");

    void check(JsonNode value, String path, Map<String, String> faults);

    /** By field. */
    default Map<String, String> faultsOf(JsonNode value) {
        Map<String, String> faults = new LinkedHashMap<>();
        check(value, "", faults);
        return faults;
    }

    /** Does the work only if the request's body has this shape. */
    default Answer guard(Incoming request, Supplier<Answer> work) {
        Map<String, String> faults = faultsOf(request.body());
        return faults.isEmpty() ? work.get() : Answer.invalid(faults);
    }

    default Shape orNull() {
        return (value, path, faults) -> (value.isNull() ? ANY : this).check(value, path, faults);
    }

    default Shape and(Shape other) {
        return (value, path, faults) -> List.of(this, other).forEach(shape -> shape.check(value, path, faults));
    }

    static Shape when(Predicate<JsonNode> holds, String otherwise) {
        return (value, path, faults) -> {
            if (!holds.test(value)) {
                faults.putIfAbsent(path.isEmpty() ? "body" : path, otherwise);
            }
        };
    }

    static Shape text(int shortest, int longest) {
        return when(
                value -> value.isTextual()
                        && value.asText().length() >= shortest
                        && value.asText().codePoints().count() <= longest,
                "must be a string of " + shortest + " to " + longest + " characters");
    }

    static Shape matching(String pattern) {
        Predicate<String> matches = Pattern.compile(pattern).asMatchPredicate();
        return when(value -> value.isTextual() && matches.test(value.asText()), "must match " + pattern);
    }

    static Shape between(String least, String most) {
        return when(
                value -> value.isNumber()
                        && value.decimalValue().compareTo(new BigDecimal(least)) >= 0
                        && value.decimalValue().compareTo(new BigDecimal(most)) <= 0,
                "must be between " + least + " and " + most);
    }

    /** An array that is not empty. */
    static Shape listOf(Shape item) {
        return when(value -> value.isArray() && !value.isEmpty(), "must be an array with an item")
                .and((value, path, faults) -> IntStream.range(0, value.size())
                        .forEach(i -> item.check(value.path(i), path + "." + i, faults)));
    }

    static Fields object() {
        return new Fields(Map.of(), Set.of());
    }

    /** An object's fields. */
    record Fields(Map<String, Shape> shapes, Set<String> required) implements Shape {
        public Fields needs(Shape shape, String... names) {
            return new Fields(
                    allows(shape, names).shapes,
                    Stream.concat(required.stream(), Stream.of(names)).collect(Collectors.toSet()));
        }

        public Fields allows(Shape shape, String... names) {
            Map<String, Shape> more = new HashMap<>(shapes);
            Stream.of(names).forEach(name -> more.put(name, shape));
            return new Fields(more, required);
        }

        /** Fields that the provider has and the stand-in only stores, with spaces between their names. */
        public Fields takes(String names) {
            return allows(ANY, names.strip().split("\\s+"));
        }

        @Override
        public void check(JsonNode value, String path, Map<String, String> faults) {
            when(JsonNode::isObject, "must be a JSON object").check(value, path, faults);
            String prefix = path.isEmpty() ? "" : path + ".";
            required.stream()
                    .filter(name -> !value.has(name))
                    .forEach(name -> faults.put(prefix + name, "is required"));
            value.properties()
                    .forEach(field -> shapes.getOrDefault(field.getKey(), when(any -> false, "is not a known field"))
                            .check(field.getValue(), prefix + field.getKey(), faults));
        }
    }
}
