package org.invoicerelay.console;

import java.text.MessageFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;

/** The message bundle, for sentences that Java builds. It needs no Spring, since the command line asks some of the same questions. */
final class Texts {
    private static final ResourceBundle BUNDLE = ResourceBundle.getBundle("messages", Locale.ROOT);

    private Texts() {}

    /** As in a template, a text without arguments is taken as it stands. */
    static String of(String key, Object... arguments) {
        String text = BUNDLE.getString(key);
        return arguments.length == 0 ? text : new MessageFormat(text, Locale.ENGLISH).format(arguments);
    }

    /** For a key that ends in a code, which a provider's mapping may have made up. */
    static Optional<String> find(String key) {
        return BUNDLE.containsKey(key) ? Optional.of(of(key)) : Optional.empty();
    }
}
