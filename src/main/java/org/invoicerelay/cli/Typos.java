package org.invoicerelay.cli;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.invoicerelay.support.Words;
import picocli.CommandLine;

/** Suggests a command or an option only if it is one or two slips from what was typed, or begins with it. */
final class Typos {
    private static final String NO_COMMAND = "there is no command ";

    private Typos() {}

    /** The message for a wrong command line, ending in where to read more. */
    static String explain(CommandLine.ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        String problem = String.valueOf(mistake.getMessage());
        Optional<String> suggestion = Optional.empty();
        if (mistake instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String typed = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
            if (typed.startsWith("-")) {
                problem = "there is no option " + Words.quote(typed);
                suggestion =
                        suggestion(typed, command.getCommandSpec().optionsMap().keySet());
            } else if (!command.getSubcommands().isEmpty()) {
                problem = NO_COMMAND + Words.quote(typed);
                suggestion = suggestion(typed, command.getSubcommands().keySet());
            }
        }
        return problem + suggestion.map(question -> question + " See ").orElse("; see ")
                + command.getCommandSpec().qualifiedName() + " --help";
    }

    static String ofCommand(String typed, CommandLine parent) {
        return NO_COMMAND
                + Words.quote(typed)
                + suggestion(typed, parent.getSubcommands().keySet()).orElse("");
    }

    private static Optional<String> suggestion(String typed, Set<String> known) {
        String word = Words.shorten(typed, 40).toLowerCase(Locale.ROOT);
        ToIntFunction<String> slips =
                name -> word.replace("-", "").length() >= 3 && name.startsWith(word) ? 0 : Words.distance(word, name);
        return known.stream()
                .filter(name -> slips.applyAsInt(name) <= (name.replace("-", "").length() > 5 ? 2 : 1))
                .min(Comparator.comparingInt(slips))
                .map(name -> ". Did you mean " + name + "?");
    }
}
