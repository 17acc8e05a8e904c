package org.invoicerelay.cli;

import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.invoicerelay.support.Words;
import picocli.CommandLine;

/** Suggests a command or an option only if it is one or two slips from what was typed, or begins with it. */
final class Typos {
    private Typos() {}

    static String explain(CommandLine.ParameterException mistake) {
        if (!(mistake instanceof CommandLine.UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(mistake.getMessage());
        }
        String typed = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
        CommandLine command = mistake.getCommandLine();
        if (typed.startsWith("-")) {
            return "there is no option " + Words.quote(typed)
                    + suggestion(typed, command.getCommandSpec().optionsMap().keySet());
        }
        return command.getSubcommands().isEmpty() ? String.valueOf(mistake.getMessage()) : ofCommand(typed, command);
    }

    static String ofCommand(String typed, CommandLine parent) {
        return "there is no command " + Words.quote(typed)
                + suggestion(typed, parent.getSubcommands().keySet());
    }

    private static String suggestion(String typed, Set<String> known) {
        String word = Words.shorten(typed, 40).toLowerCase(Locale.ROOT);
        ToIntFunction<String> slips =
                name -> word.replace("-", "").length() >= 3 && name.startsWith(word) ? 0 : Words.distance(word, name);
        return known.stream()
                .filter(name -> slips.applyAsInt(name) <= (name.replace("-", "").length() > 5 ? 2 : 1))
                .min(Comparator.comparingInt(slips))
                .map(name -> ". Did you mean " + name + "?")
                .orElse("");
    }
}
