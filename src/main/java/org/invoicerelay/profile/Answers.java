package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** A profile's {@code answers}. Each overrides what the other settings say of its heading. */
final class Answers {
    /** Several of these would be several lines, which neither a sum nor the first of them gives. */
    private static final Set<String> NEVER_SUMMED = Set.of("unit_price", "quantity", "base_quantity", "total");

    private final ObjectNode yaml;
    private final Map<String, Column> columns;
    private final String file;
    private final Map<String, ColumnAnswer> firstAnswers = new HashMap<>();

    private Answers(ObjectNode yaml, Map<String, Column> columns, String file) {
        this.yaml = yaml;
        this.columns = columns;
        this.file = file;
    }

    /** The same profile, with its answers turned into the settings that they stand for. */
    static Profile applied(Profile profile, Map<String, Column> columns, String file) {
        Map<String, List<ColumnAnswer>> byHeading = new LinkedHashMap<>();
        profile.yaml().path("answers").forEach(line -> {
            if (!line.isObject()) {
                throw new Refusal(file + ": an answer is written as - \"Heading\": total");
            }
            line.properties()
                    .forEach(entry -> byHeading
                            .computeIfAbsent(entry.getKey(), none -> new ArrayList<>())
                            .add(new ColumnAnswer(entry.getValue().asText())));
        });
        Answers answers = new Answers(profile.without("answers").yaml(), columns, file);
        byHeading.forEach(answers::forget);
        byHeading.forEach((heading, given) -> given.forEach(answer -> answers.apply(heading, answer)));
        return new Profile(answers.yaml);
    }

    private void forget(String heading, List<ColumnAnswer> given) {
        boolean words = given.stream().allMatch(ColumnAnswer::isAboutAWord);
        if (!words && given.size() > 1) {
            throw new Refusal(file + ": " + Words.quote(heading) + " has several answers; keep one");
        }
        Predicate<String> same = other -> Headers.key(other).equals(Headers.key(heading));
        Stream.of("undecided", "harmless", "ignore").filter(yaml::has).forEach(setting -> remove(yaml, setting, same));
        for (String setting : words ? List.of("means") : List.of("means", "bill", "refuse")) {
            if (yaml.get(setting) instanceof ObjectNode entries) {
                entries.properties().removeIf(entry -> same.test(entry.getKey()));
            }
        }
        new Profile(yaml).columns().forEach((column, source) -> {
            ObjectNode mapped = yaml.withObjectProperty("columns");
            if (!source.headings().isEmpty() && source.headings().stream().allMatch(same)) {
                mapped.remove(column);
            } else if (source.headings().stream().anyMatch(same)) {
                if (mapped.get(column) instanceof ObjectNode own) {
                    remove(own, source.summed() ? "sum" : "from", same);
                } else {
                    remove(mapped, column, same);
                }
            }
        });
    }

    private void apply(String heading, ColumnAnswer answer) {
        List<String> roles = Stream.of(
                        columns.keySet(),
                        Profile.MEANINGS.keySet(),
                        Set.of(ColumnAnswer.IGNORE, ColumnAnswer.SUBTOTAL, ColumnAnswer.BILL, ColumnAnswer.HOLD))
                .flatMap(Set::stream)
                .toList();
        Profiles.checkKey(answer.role(), roles, file + ", answer for " + Words.quote(heading));
        answer.options()
                .forEach(option ->
                        Profiles.checkKey(option, ColumnAnswer.OPTIONS, file + ", answer for " + Words.quote(heading)));
        Column column = columns.get(answer.role());
        if (column != null) {
            map(column, heading, answer);
        } else if (answer.isAboutAWord()) {
            boolean bills = answer.role().equals(ColumnAnswer.BILL);
            remove(yaml.withObjectProperty(bills ? "refuse" : "bill"), heading, answer.rest()::equalsIgnoreCase);
            // An empty cell is refused by its absence from bill, since an invoice's later lines may have one.
            if (bills || !answer.rest().isEmpty()) {
                remove(yaml.withObjectProperty(bills ? "bill" : "refuse"), heading, answer.rest()::equalsIgnoreCase)
                        .add(answer.rest());
            }
        } else if (answer.role().equals(ColumnAnswer.SUBTOTAL)) {
            remove(yaml, "harmless", heading::equals).add(heading);
        } else if (answer.role().equals(ColumnAnswer.IGNORE)) {
            remove(yaml, "ignore", heading::equals).add(heading);
        } else {
            yaml.withObjectProperty("means").put(heading, answer.role());
        }
    }

    private void map(Column column, String heading, ColumnAnswer answer) {
        ObjectNode mapped = yaml.withObjectProperty("columns");
        ColumnAnswer first = firstAnswers.putIfAbsent(column.name(), answer);
        ColumnSource earlier = first == null ? null : ColumnSource.parse(mapped.path(column.name()));
        if (earlier != null && NEVER_SUMMED.contains(column.name())) {
            throw new Refusal(file + ": both " + Words.quote(earlier.headings().get(0)) + " and " + Words.quote(heading)
                    + " are given as " + column.name()
                    + "; keep one, or list lines that stand side by side under across");
        }
        if (first != null && !first.equals(answer)) {
            throw new Refusal(file + ": " + Words.quote(heading) + " is added to another " + column.name()
                    + ", so its answer must also be " + Words.quote(first.text()));
        }
        ObjectNode source = mapped.putObject(column.name());
        ArrayNode headings = source.putArray(earlier != null && column.type().isNumeric() ? "sum" : "from");
        (earlier == null ? List.<String>of() : earlier.headings()).forEach(headings::add);
        headings.add(heading);
        for (String option : answer.options()) {
            switch (option) {
                case "fraction", "percent" -> source.put("rates", option);
                case "negated" -> source.put("negated", true);
                case "after_tax" -> yaml.withObjectProperty("defaults").put("discount_after_tax", "yes");
                default ->
                    yaml.withObjectProperty("defaults").put("tax_included", option.equals("included") ? "yes" : "no");
            }
        }
    }

    /** Leaves a list under the key, even where there was a single text or nothing. */
    private static ArrayNode remove(ObjectNode parent, String key, Predicate<String> unwanted) {
        List<String> kept =
                Json.texts(parent.path(key)).stream().filter(unwanted.negate()).toList();
        ArrayNode list = parent.putArray(key);
        kept.forEach(list::add);
        return list;
    }
}
