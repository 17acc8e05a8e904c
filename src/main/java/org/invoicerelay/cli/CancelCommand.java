package org.invoicerelay.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "cancel",
        description =
                "Withdraws the documents of a batch, or of some references, that are not yet sent. It voids nothing at a provider.")
final class CancelCommand implements Callable<Integer> {
    private final Invocation invocation;
    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "BATCH|PROVIDER", description = "A batch as status lists it, or an account.")
    private String name = "";

    @Parameters(index = "1..*", paramLabel = "REFERENCE")
    private List<String> references = new ArrayList<>();

    @Option(names = "--operation", paramLabel = "NAME", description = "Only this operation of those references.")
    private String operation = "";

    CancelCommand(Invocation invocation) {
        this.invocation = invocation;
        this.terminal = invocation.terminal();
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            Cancelling cancelling = new Cancelling(relay, invocation.actor());
            boolean stopped =
                    references.isEmpty() ? cancelBatch(relay, cancelling) : cancelReferences(relay, cancelling);
            invocation.noteIdleBatches(relay);
            return ExitCode.of(stopped);
        }
    }

    private boolean cancelBatch(Relay relay, Cancelling cancelling) {
        if (relay.accounts().find(name).isPresent() || !operation.isEmpty()) {
            throw new Refusal("give a batch, or an account with the references to cancel");
        }
        Batch batch = relay.ledger().batches().named(name);
        Tally tally = cancelling.batch(batch);
        relay.publisher().publishEverythingAtRest();
        new BatchReport(relay, terminal).print(batch.id());
        if (tally.count("delivered") > 0) {
            terminal.print("  What was delivered stays at the provider until it is voided there.");
        }
        if (tally.count("withdrawn") > 0) {
            terminal.print("  If that was a mistake, to submit the withdrawn ones again: replay " + batch.name()
                    + " --withdrawn");
        }
        long open = tally.pending() + tally.count("in_doubt");
        if (open > 0) {
            terminal.print("  " + Words.count(open, "document")
                    + " had been sent already, and may be at the provider. None is sent again.");
        }
        return open == 0;
    }

    private boolean cancelReferences(Relay relay, Cancelling cancelling) {
        List<Entry> copies = cancelling.references(name, operation, references);
        relay.publisher().publishEverythingAtRest();
        for (Entry copy : copies) {
            String tooLate = switch (copy.state()) {
                case DELIVERED -> "; it was sent, and stays at the provider until it is voided there";
                case SENDING, IN_DOUBT -> "; it was sent, and may be at the provider, but is not sent again";
                default -> "";
            };
            terminal.print(copy.identity().account() + " " + copy.identity().operation() + " "
                    + copy.identity().reference() + ": " + copy.state().status() + tooLate);
        }
        return copies.stream().noneMatch(Entry::holder);
    }
}
