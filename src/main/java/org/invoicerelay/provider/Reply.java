package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * What a provider answered.
 *
 * @param json the missing node if the text is not JSON
 * @param retryAfter the wait that the Retry-After header asks for
 */
public record Reply(
        int status, String text, JsonNode json, @Nullable Duration retryAfter) {
    private static final Pattern MARKUP = Pattern.compile("<[^<>]*>");

    public static Reply of(int status, String text, @Nullable Duration retryAfter) {
        return new Reply(status, text, Json.readIfValid(text), retryAfter);
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** The provider's own words, from the shapes that most web frameworks use. */
    public String words() {
        List<String> parts = new ArrayList<>();
        Stream.of("/message", "/error", "/error/message", "/detail")
                .map(pointer -> Json.text(json.at(pointer)))
                .filter(Objects::nonNull)
                .forEach(parts::add);
        json.path("errors")
                .properties()
                .forEach(field -> parts.add(field.getKey() + ": " + String.join(" ", Json.texts(field.getValue()))));
        if (parts.isEmpty() && json.isContainerNode()) {
            parts.addAll(textsIn(json));
        }
        String words = parts.isEmpty() && !json.isContainerNode()
                ? Words.shorten(
                        MARKUP.matcher(Words.shorten(text, 2000))
                                .replaceAll(" ")
                                .replaceAll("\\s+", " ")
                                .strip(),
                        200)
                : Words.shorten(String.join("; ", parts).replace(".; ", "; "), 1000);
        return "HTTP " + status + (words.isEmpty() ? "" : ": " + Words.oneLine(words));
    }

    /** For any other shape: what stands under a name that suggests an explanation, or else every value. People cannot read JSON. */
    private static List<String> textsIn(JsonNode json) {
        List<String> explanations = Stream.of(
                        "message", "Message", "detail", "Detail", "error_description", "description", "title", "Title")
                .flatMap(name -> json.findValuesAsText(name).stream())
                .filter(text -> !text.isBlank())
                .distinct()
                .toList();
        return explanations.isEmpty() ? valuesIn(json).limit(20).toList() : explanations;
    }

    private static Stream<String> valuesIn(JsonNode json) {
        return json.isContainerNode()
                ? json.valueStream().flatMap(Reply::valuesIn)
                : Stream.ofNullable(Json.text(json));
    }
}
