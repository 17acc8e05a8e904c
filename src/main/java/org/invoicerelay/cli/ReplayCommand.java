package org.invoicerelay.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Replaying;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.monthend.Resubmission;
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

    @Option(names = "--withdrawn", description = "Instead, submit its withdrawn documents again as a new batch.")
    private boolean withdrawn;

    ReplayCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireReady();
            Batch batch = relay.ledger().batches().named(name);
            if (withdrawn) {
                try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                    Batch again = new Resubmission(relay, batch)
                            .submit(
                                    Completion.SOURCE,
                                    new Admission.Terms(invocation.actor(), allowsLookAlikes, List.of()));
                    again.notes().forEach(note -> invocation.terminal().note(note.text()));
                    return ExitCode.of(invocation.finish(relay, engine, Remit.ofBatches(List.of(again.id()))));
                }
            }
            Replaying replaying = new Replaying(relay, invocation.actor());
            Remit remit = Remit.ofReplay(batch);
            int replayed = replaying.failed(batch, remit);
            invocation.terminal().note(Words.count(replayed, "failed document") + " queued again");
            if (allowsLookAlikes) {
                int allowed = replaying.lookAlikes(batch, remit);
                invocation.terminal().note(Words.count(allowed, "look-alike") + " queued");
            }
            return ExitCode.of(invocation.finish(relay, remit));
        }
    }
}
