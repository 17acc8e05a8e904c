package org.invoicerelay.console;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.support.UserMessage;

/** Messages name a setting by its key, as relay.yaml has it. A page names it as the form does. */
final class SettingLabels {
    /** A key of one word may be meant as that word, and one within quotes, an address or a command is not ours to change. */
    private static final Pattern KEY =
            Pattern.compile("(?<![\\w\"/.=-])([a-z]+(?:-[a-z]+)+)(?:\\.(\\w+(?:\\.\\d+)?))?(?![\\w\"/-])");

    private static final Pattern CHANGE = Pattern.compile("(?<=[:,] )([a-z]+)(?= )");

    private SettingLabels() {}

    static String in(String text) {
        return KEY.matcher(text)
                .replaceAll(key -> Matcher.quoteReplacement(labelOf(key.group(1))
                        .map(label -> label + (key.group(2) == null ? "" : " for " + key.group(2)))
                        .orElse(key.group())));
    }

    /** For the audit log's list of changed settings, in which each starts with its key. */
    static String inChanges(String changes) {
        return CHANGE.matcher(in(changes))
                .replaceAll(key -> Matcher.quoteReplacement(labelOf(key.group()).orElse(key.group())))
                .replaceAll("(?<=” )true\\b", "yes")
                .replaceAll("(?<=” )false\\b", "no");
    }

    /** For a fault in a form, which starts with its setting's key. */
    static UserMessage atStartOf(UserMessage fault) {
        String[] words = fault.onPage().split(" ", 2);
        return labelOf(words[0].replace(":", ""))
                .filter(any -> words.length == 2)
                .map(label -> UserMessage.of(label, " ", words[1]))
                .orElse(fault);
    }

    private static Optional<String> labelOf(String key) {
        return Texts.find("setting." + key)
                .or(() -> Texts.find("column." + key))
                .map(label -> "“" + label + "”");
    }
}
