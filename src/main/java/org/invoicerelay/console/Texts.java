package org.invoicerelay.console;

import java.text.MessageFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.stream.Collectors;

/** The message bundle, for sentences that Java builds. It needs no Spring, since the command line asks some of the same questions. */
final class Texts {
    static final List<String> FILES = List.of("messages", "messages-billing");

    /** It cannot be built if both files have the same key. */
    static final Map<String, String> ALL = FILES.stream()
            .map(file -> ResourceBundle.getBundle(file, Locale.ROOT))
            .flatMap(bundle -> bundle.keySet().stream().map(key -> Map.entry(key, bundle.getString(key))))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private Texts() {}

    /** As in a template, a text without arguments is taken as it stands. */
    static String of(String key, Object... arguments) {
        String text = Objects.requireNonNull(ALL.get(key), key);
        return arguments.length == 0 ? text : new MessageFormat(text, Locale.ENGLISH).format(arguments);
    }

    /** For a key that ends in a code, which a provider's mapping may have made up. */
    static Optional<String> find(String key) {
        return Optional.ofNullable(ALL.get(key));
    }
}
