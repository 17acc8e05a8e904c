package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;

/** A {@code when}: by JSON pointer, the values that match. All its entries must. */
record Condition(Map<String, List<String>> when) {
    boolean holdsFor(JsonNode body) {
        return when.entrySet().stream()
                .allMatch(entry -> valueMatching(entry, body).isPresent());
    }

    /** The first value that it names outright, such as an error's code; empty if there is none. */
    String codeIn(JsonNode body) {
        return when.entrySet().stream()
                .flatMap(entry -> valueMatching(entry, body).filter(entry.getValue()::contains).stream())
                .findFirst()
                .orElse("");
    }

    private static Optional<String> valueMatching(Map.Entry<String, List<String>> entry, JsonNode body) {
        JsonNode found = Stream.of(entry.getKey().split(" or "))
                .map(body::at)
                .filter(Condition::isPresent)
                .findFirst()
                .orElse(MissingNode.getInstance());
        String text = found.asText();
        return Optional.of(text)
                .filter(any -> entry.getValue().stream().anyMatch(wanted -> switch (wanted) {
                    case "present" -> isPresent(found);
                    case "absent" -> !isPresent(found);
                    case "{}" -> body.at(entry.getKey()).isObject();
                    default ->
                        wanted.matches("\\*.+\\*")
                                ? text.contains(wanted.substring(1, wanted.length() - 1))
                                : wanted.endsWith("*")
                                        ? text.startsWith(wanted.substring(0, wanted.length() - 1))
                                        : wanted.startsWith("*")
                                                ? text.endsWith(wanted.substring(1))
                                                : text.equals(wanted);
                }));
    }

    static boolean isPresent(JsonNode value) {
        return value.isContainerNode() ? !value.isEmpty() : Json.text(value) != null;
    }
}
