package org.invoicerelay.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.payment.FollowUps;
import org.invoicerelay.payment.Reconciliation;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sync", description = "Refreshes payment status, and compares the ledger with what the providers hold.")
final class SyncCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(paramLabel = "PROVIDER", arity = "0..*", description = "Only these accounts.")
    private List<String> accounts = new ArrayList<>();

    @Option(
            names = "--changed",
            description = "Ask only for what has changed since the last sync, where a provider can say.")
    private boolean onlyChanges;

    SyncCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireReady();
            List<String> wanted = accounts.stream()
                    .map(name -> relay.accounts().named(name).name())
                    .toList();
            try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                Reconciliation report = engine.sync()
                        .run(name -> wanted.isEmpty() || wanted.contains(name), onlyChanges)
                        .orElseThrow(() -> new Refusal("another sync is running"));
                Terminal terminal = invocation.terminal();
                terminal.printTable(
                        "",
                        report.byAccount().entrySet().stream()
                                .map(line -> List.of(line.getKey(), line.getValue()))
                                .toList());
                terminal.print(Words.count(report.refreshed(), "document") + " refreshed. Report: "
                        + engine.sync().reportFile(onlyChanges));
                List<Long> fresh =
                        relay.followUps().issue().stream().map(Batch::id).toList();
                // Those of an earlier sync that was cut short are its own too.
                List<Long> issued = relay.ledger().attendance().idleBatches().stream()
                        .filter(batch -> batch.source().equals(FollowUps.SOURCE))
                        .map(Batch::id)
                        .collect(Collectors.toCollection(ArrayList::new));
                issued.addAll(fresh);
                boolean delivered = issued.isEmpty() || invocation.finish(relay, engine, Remit.ofBatches(issued));
                if (issued.isEmpty()) {
                    invocation.noteIdleBatches(relay);
                }
                relay.publisher().publishEverythingAtRest();
                engine.awaitListeners(terminal.stop());
                return ExitCode.of(report.agrees() && delivered);
            }
        }
    }
}
