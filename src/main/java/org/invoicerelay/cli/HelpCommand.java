package org.invoicerelay.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "Explains a command, such as: help ledger recover")
final class HelpCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec own;

    @Parameters(paramLabel = "COMMAND")
    private List<String> names = new ArrayList<>();

    @Override
    public void run() {
        CommandLine command = requireNonNull(own).root().commandLine();
        for (String name : names) {
            CommandLine parent = command;
            command = Optional.ofNullable(parent.getSubcommands().get(name))
                    .orElseThrow(() -> new Refusal(Typos.ofCommand(name, parent)));
        }
        command.usage(own.commandLine().getOut());
    }
}
