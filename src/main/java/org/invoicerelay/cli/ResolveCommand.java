package org.invoicerelay.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.monthend.Decisions;
import org.invoicerelay.monthend.internal.Resolving;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "resolve",
        description = "Records your decision on documents in doubt, after you have checked at the provider.")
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

    @Option(names = "--drop", description = "The provider surely does not have it, and it is not to be sent.")
    private boolean drop;

    @Option(names = "--undo", description = "Takes back the last decision on it, so that it is in doubt again.")
    private boolean undo;

    @Option(
            names = "--force",
            description = "Do not check the decision at the provider, and resend in bulk what was resent before.")
    private boolean forced;

    @Option(names = "--all", description = "With --resend or --drop: every document of the account that is in doubt.")
    private boolean all;

    @Option(
            names = "--operation",
            paramLabel = "NAME",
            description = "Needed only if two operations with that reference are in doubt.")
    private String operation = "";

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "Decisions in bulk: provider, reference, decision (delivered, resend or drop), provider_id.")
    private @Nullable Path file;

    ResolveCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            Decisions decisions = new Decisions(relay.ledger(), forced);
            if (file == null) {
                fromArguments(relay, decisions);
            } else {
                fromFile(file, relay, decisions);
            }
            List<Entry> named = new Resolving(relay, invocation.actor())
                    .apply(decisions, forced, remit -> invocation.finish(relay, remit));
            return ExitCode.of(named.stream()
                            .filter(entry -> !report(relay.ledger(), entry, decisions))
                            .count()
                    == 0);
        }
    }

    /** True if it is as the person wanted it. */
    private boolean report(Ledger ledger, Entry before, Decisions decisions) {
        Identity identity = before.identity();
        // A correction may have gone in its place.
        Entry now = ledger.documents()
                .holderOf(identity)
                .map(Stored::entry)
                .or(() -> ledger.documents().byId(before.id()))
                .orElseThrow();
        boolean leftAlone = now.state() == State.IN_DOUBT
                && (decisions.passedOver().contains(before)
                        || decisions.carriedOn().contains(before));
        invocation
                .terminal()
                .print(identity.account() + " " + identity.reference() + ": "
                        + now.state().status()
                        + (leftAlone
                                ? "; a request may have arrived since you looked. Look again, then resolve it by its reference"
                                : "")
                        + (resend && now.state() == State.WITHDRAWN ? " instead of being sent: " + now.message() : ""));
        return undo || now.state() == State.DELIVERED || (now.state() == State.WITHDRAWN && !resend);
    }

    private void fromFile(Path decided, Relay relay, Decisions decisions) {
        if (!account.isEmpty() || !words().isEmpty() || all) {
            throw new Refusal("--file holds every decision; give nothing beside it");
        }
        decisions.read(decided, ReadingOptions.nameOf(decided), relay.settings().limits());
    }

    private void fromArguments(Relay relay, Decisions decisions) {
        if (account.isEmpty() || all != references.isEmpty() || words().size() != 1 || (all && undo)) {
            throw new Refusal(
                    "give PROVIDER and REFERENCE (or --all), with either --delivered ID or --resend or --drop; or PROVIDER and REFERENCE with --undo; or give --file");
        } else if (providerId != null && references.size() != 1) {
            throw new Refusal("--delivered takes one reference, since each has its own id; use --file for several");
        }
        Interventions.Word word = words().get(0);
        if (all) {
            decisions.addAll(relay.accounts().named(account).name(), operation, word);
        }
        references.forEach(reference -> decisions.add(account, operation, reference, word, providerId, false));
    }

    private List<Interventions.Word> words() {
        return Stream.of(Interventions.Word.values())
                .filter(word -> switch (word) {
                    case DELIVERED -> providerId != null;
                    case RESEND -> resend;
                    case DROP -> drop;
                    case UNDO -> undo;
                })
                .toList();
    }
}
