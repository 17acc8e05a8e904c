package org.invoicerelay.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Acknowledging;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "acknowledge",
        description = "Records that what sync has found at an account is right, so that it is not reported again.")
final class AcknowledgeCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(index = "0", paramLabel = "PROVIDER", description = "The account.")
    private String account = "";

    @Parameters(
            index = "1..*",
            paramLabel = "NUMBER",
            description = "A reference, or a number or id at the provider. Without any, all findings.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--reason", paramLabel = "TEXT", required = true, description = "Why, for whoever looks later.")
    private String reason = "";

    AcknowledgeCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            int count = new Acknowledging(relay, invocation.actor()).ofAccount(account, Set.copyOf(names), reason);
            invocation
                    .terminal()
                    .print(
                            count == 0
                                    ? "There is no such open finding at " + account + "."
                                    : "Acknowledged " + Words.count(count, "finding") + ".");
            return ExitCode.of(count > 0);
        }
    }
}
