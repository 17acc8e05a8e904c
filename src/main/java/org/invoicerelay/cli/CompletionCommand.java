package org.invoicerelay.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints completion for Bash and Zsh. Use it as: source <(invoice-relay completion)")
final class CompletionCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec own;

    @Override
    public void run() {
        requireNonNull(own)
                .commandLine()
                .getOut()
                .print(AutoComplete.bash(own.root().name(), own.root().commandLine()));
    }
}
