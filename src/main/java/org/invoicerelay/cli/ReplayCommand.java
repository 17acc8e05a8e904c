package org.invoicerelay.cli;

import java.util.concurrent.Callable;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Sends a batch's failed documents again.")
final class ReplayCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(paramLabel = "BATCH", description = "Its name, as status lists it.")
    private String name = "";

    @Option(
            names = "--allow-look-alikes",
            description = "Also send a bill that differs from an earlier one only in how its reference is spelt.")
    private boolean allowsLookAlikes;

    ReplayCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireReady();
            Batch batch = relay.ledger().batches().named(name);
            relay.reviewSource(batch);
            Remit remit = Remit.ofReplay(batch);
            int replayed = relay.ledger().interventions().replay(batch.id(), invocation.actor(), remit);
            invocation.terminal().note(Words.count(replayed, "failed document") + " lined up again");
            if (allowsLookAlikes) {
                int allowed = relay.ledger().interventions().allowLookAlikes(batch, invocation.actor(), remit);
                invocation.terminal().note(Words.count(allowed, "look-alike") + " lined up");
            }
            return ExitCode.of(invocation.finish(relay, remit));
        }
    }
}
