package org.invoicerelay.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Dismissing;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "dismiss",
        description =
                "Records that a batch's conflicts are not to be billed. Later copies of a voided invoice are then duplicates.")
final class DismissCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(index = "0", paramLabel = "BATCH", description = "Its name, as status lists it.")
    private String name = "";

    @Parameters(
            index = "1..*",
            paramLabel = "REFERENCE",
            description = "Without any, the batch's copies of voided documents.")
    private List<String> references = new ArrayList<>();

    @Option(names = "--reason", paramLabel = "TEXT", required = true, description = "Why, for whoever looks later.")
    private String reason = "";

    DismissCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            int dismissed = new Dismissing(relay, invocation.actor())
                    .conflicts(relay.ledger().batches().named(name), Set.copyOf(references), reason);
            invocation
                    .terminal()
                    .print(
                            dismissed == 0
                                    ? "There is no such open conflict in " + name + "."
                                    : "Dismissed " + Words.count(dismissed, "conflict") + ".");
            return ExitCode.of(dismissed > 0);
        }
    }
}
