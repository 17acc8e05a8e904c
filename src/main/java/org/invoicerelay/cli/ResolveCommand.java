package org.invoicerelay.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "resolve", description = "Gives a person's word on documents in doubt, after a look at the provider.")
final class ResolveCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(index = "0", arity = "0..1", paramLabel = "PROVIDER", description = "The account.")
    private String account = "";

    @Parameters(index = "1..*", paramLabel = "REFERENCE")
    private List<String> references = new ArrayList<>();

    @Option(names = "--delivered", paramLabel = "ID", description = "The provider has it, under this id.")
    private @Nullable String providerId;

    @Option(names = "--resend", description = "The provider surely does not have it: send it again.")
    private boolean resend;

    @Option(names = "--all", description = "With --resend: every document of the account that is in doubt.")
    private boolean all;

    @Option(
            names = "--operation",
            paramLabel = "NAME",
            description = "Needed only if two operations with that reference are in doubt.")
    private String operation = "";

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "Decisions in bulk: provider, reference, decision (delivered or resend), provider_id.")
    private @Nullable Path file;

    ResolveCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            Decisions decisions = new Decisions(relay.ledger());
            List<Interventions.Resolution> resolutions =
                    file == null ? fromArguments(relay, decisions) : fromFile(file, relay, decisions);
            boolean sends = resolutions.stream().anyMatch(resolution -> resolution.providerId() == null);
            if (sends) {
                relay.requireReady();
            }
            Remit remit = Remit.ofResolve();
            List<Entry> resolved = relay.ledger().interventions().resolve(resolutions, invocation.actor(), remit);
            if (sends) {
                invocation.finish(relay, remit);
            } else {
                relay.sequencer().advance();
                relay.publisher().publishEverythingAtRest();
            }
            List<Entry> now = resolved.stream()
                    .flatMap(entry -> relay.ledger().documents().byId(entry.id()).stream())
                    .toList();
            now.forEach(entry -> invocation
                    .terminal()
                    .print(entry.identity().account() + " " + entry.identity().reference() + ": "
                            + entry.state().status()));
            return ExitCode.of(now.stream().allMatch(entry -> entry.state() == State.DELIVERED));
        }
    }

    private List<Interventions.Resolution> fromFile(Path decided, Relay relay, Decisions decisions) {
        if (!account.isEmpty() || resend || all || providerId != null) {
            throw new Refusal("--file holds every decision; give nothing beside it");
        }
        return decisions.read(decided, relay.settings().limits());
    }

    private List<Interventions.Resolution> fromArguments(Relay relay, Decisions decisions) {
        if (account.isEmpty() || all != references.isEmpty() || resend == (providerId != null)) {
            throw new Refusal(
                    "give PROVIDER and REFERENCE (or --all), with either --delivered ID or --resend; or give --file");
        } else if (providerId != null && references.size() != 1) {
            throw new Refusal("--delivered takes one reference, since each has its own id; use --file for several");
        }
        if (all) {
            String name = relay.accounts().named(account).name();
            return relay.ledger().doubts().all(Integer.MAX_VALUE).stream()
                    .map(Entry::identity)
                    .filter(doubt -> doubt.account().equals(name)
                            && (operation.isEmpty() || operation.equals(doubt.operation())))
                    .map(doubt -> new Interventions.Resolution(doubt, null))
                    .toList();
        }
        return references.stream()
                .map(reference -> decisions.about(account, operation, reference, providerId))
                .toList();
    }
}
