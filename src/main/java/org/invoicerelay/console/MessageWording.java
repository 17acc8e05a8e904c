package org.invoicerelay.console;

import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewords a message for a page: columns as the user's file names them, operations in words, and advice on common faults. It works on
 * the text, because the ledger and the result files keep messages as they were first written.
 */
final class MessageWording {
    private static final String ADDED = " (added)";
    /** Each pattern tries this first, so that a quoted cell stays as the user typed it. */
    private static final String QUOTED = "(\"[^\"]*\")|";

    private static final String COLUMN = "([a-z][\\w.]*)(?: \\((.+?)\\))?:(?= )";
    private static final Pattern PLACE = Pattern.compile(QUOTED + "\\brow (\\d+), " + COLUMN);
    private static final Pattern PLACE_WITHOUT_ROW = Pattern.compile(QUOTED + "(^|; )" + COLUMN);
    private static final Pattern OF_PROVIDER =
            Pattern.compile(QUOTED + "(is required for|cannot be expressed by) ([\\w-]+) ([a-z_]+\\.[a-z_]+)");
    private static final Pattern OPERATION = Pattern.compile(QUOTED + "(?<!\\S)[a-z_]+\\.[a-z_]+(?= )");
    private static final Map<String, String> ADVICE = Map.of(
            "is not a number", "fault.number",
            "is not a date", "fault.date",
            "is not a day of the calendar", "fault.day",
            "is not an e-mail address", "fault.email",
            "is required", "fault.required");
    private static final Pattern COMMON_FAULT =
            Pattern.compile(QUOTED + "(?:" + String.join("|", ADVICE.keySet()) + ")(?=; row |; column | \\(|$)");

    private MessageWording() {}

    static String of(String message) {
        return reword(
                message, replace(PLACE, message, place -> Texts.of("fault.place", place.group(2), column(place))));
    }

    /** For a fault that many rows share, and that therefore names none. */
    static String ofSharedFault(String fault) {
        return reword(
                fault,
                replace(PLACE_WITHOUT_ROW, fault, place -> place.group(2) + Texts.of("fault.column", column(place))));
    }

    private static String column(MatchResult place) {
        return place.group(4) == null ? place.group(3) : heading(place.group(4));
    }

    private static String reword(String message, String placed) {
        String advised = placed.equals(message)
                ? message
                : replace(COMMON_FAULT, placed, one -> Texts.of(ADVICE.getOrDefault(one.group(), "")));
        String named = replace(
                OF_PROVIDER,
                advised,
                one -> Texts.of(
                        one.group(2).equals("is required for") ? "fault.requiredBy" : "fault.unsupported",
                        one.group(3),
                        operation(one.group(4))));
        // Someone who has mistyped an operation needs the name to type.
        return message.contains("is not a batch operation")
                ? named
                : replace(OPERATION, named, one -> operation(one.group()));
    }

    /** A column that was added in the grid has no heading of the user's, so it gets its label. */
    static String heading(String heading) {
        return heading.matches("[a-z_.]+" + Pattern.quote(ADDED))
                ? Texts.of("fix.addedColumn", new Show().label(heading.replace(ADDED, "")))
                : heading;
    }

    private static String operation(String name) {
        return Texts.find("operation." + name)
                .map(words -> words.toLowerCase(Locale.ROOT))
                .orElse(name);
    }

    private static String replace(Pattern pattern, String text, Function<MatchResult, String> words) {
        return pattern.matcher(text)
                .replaceAll(
                        match -> Matcher.quoteReplacement(match.group(1) == null ? words.apply(match) : match.group()));
    }
}
