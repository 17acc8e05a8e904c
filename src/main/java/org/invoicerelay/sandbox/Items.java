package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Answers a call that holds several items. The setting {@code reverse-items} turns the reply's order round, and
 * {@code omit-item} leaves out those that hold that text, though their work is done.
 */
public final class Items {
    /** Why the first item is refused, while the fault {@code reject} strikes. */
    static final String REFUSAL = "refuse-first-item";

    private Items() {}

    public static List<ObjectNode> answer(
            JsonNode given,
            Books books,
            Function<JsonNode, ObjectNode> work,
            BiFunction<JsonNode, String, ObjectNode> refuse) {
        String refusal = books.setting(REFUSAL).asText();
        String omitted = books.setting("omit-item").asText();
        List<ObjectNode> answers = new ArrayList<>();
        given.forEach(item ->
                answers.add(answers.isEmpty() && !refusal.isEmpty() ? refuse.apply(item, refusal) : work.apply(item)));
        answers.removeIf(answer -> !omitted.isEmpty() && answer.toString().contains(omitted));
        if (books.setting("reverse-items").asBoolean()) {
            Collections.reverse(answers);
        }
        return answers;
    }
}
