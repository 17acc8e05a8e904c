package org.invoicerelay.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Resuming;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "Carries on with a batch that was stopped or left unfinished.")
final class ResumeCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(paramLabel = "BATCH", description = "Its name, as status lists it.")
    private String name = "";

    ResumeCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireReady();
            Batch batch = relay.ledger().batches().named(name);
            new Resuming(relay, invocation.actor()).afterReview(batch);
            return ExitCode.of(invocation.finish(relay, Remit.ofBatches(List.of(batch.id()))));
        }
    }
}
