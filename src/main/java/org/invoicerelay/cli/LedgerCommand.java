package org.invoicerelay.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Inquiries;
import org.invoicerelay.app.Relay;
import org.invoicerelay.books.BooksCheck;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Recovery;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.recovery.Precautions;
import org.invoicerelay.recovery.ProviderTraces;
import org.invoicerelay.recovery.ResultTraces;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ledger",
        description = "Recovers the ledger, starts it anew, or moves it to PostgreSQL.",
        synopsisSubcommandLabel = "COMMAND")
record LedgerCommand(Invocation invocation) {
    @Command(
            name = "move",
            description =
                    "Copies a SQLite ledger, whole, into the empty PostgreSQL database at relay.ledger.url, and retires it.")
    void move(
            @Option(names = "--from", paramLabel = "FILE", description = "Default: ledger.db in the home folder.")
                    @Nullable
                    Path from) {
        try (Relay relay = invocation.relay()) {
            Map<String, Long> moved = relay.ledger()
                    .transfer()
                    .moveFrom(requireNonNullElse(from, relay.settings().ledger().defaultFile()));
            invocation.terminal().print("Moved to " + relay.ledger().describe());
            invocation
                    .terminal()
                    .printTable(
                            "  ",
                            moved.entrySet().stream()
                                    .map(table -> List.of(table.getKey(), Words.count(table.getValue(), "row")))
                                    .toList());
        }
    }

    @Command(
            name = "recover",
            description =
                    "After a ledger was lost or restored: rebuilds what it lacks from the home folder and the providers, and puts the rest in doubt.")
    void recover(
            @Option(names = "--offline", description = "Do without the providers' lists.") boolean offline,
            @Option(
                            names = "--home-restored",
                            description =
                                    "The home folder is from a backup too, though from a later one than the ledger.")
                    boolean homeRestored) {
        Terminal terminal = invocation.terminal();
        try (Relay relay = invocation.relay();
                Inquiries inquiries = new Inquiries(relay)) {
            if (relay.setup().needsLedger()) {
                // Its accounts may have been lost with the ledger, and serve cannot start to add them before this has
                // run.
                relay.setup().doWithoutStandIns();
                relay.ledger();
            }
            relay.requireAccounts();
            Recovery recovery = recoveryOf(relay);
            // A home folder that agrees with the ledger knows no more than it does.
            recovery.begin(
                    homeRestored || (relay.ledger().vouching().objection().isEmpty() && !recovery.isRepeated()));
            recovery.takeJournal();
            ResultTraces.giveTo(recovery, relay.home());
            for (Account account : relay.accounts().all()) {
                OptionalLong nameless = offline ? OptionalLong.empty() : ask(relay, recovery, account, inquiries);
                recovery.unknownSince()
                        .ifPresent(since ->
                                terminal.print(new Precautions(relay.ledger().forRecovery(), since)
                                        .take(
                                                account,
                                                nameless.isEmpty() ? null : inquiries.apply(account),
                                                nameless.equals(OptionalLong.of(0)))));
            }
            Optional<Batch> added = recovery.finish();
            if (!offline) {
                try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                    new Completion(relay, engine, terminal.stop()).finish(Remit.ofBatches(List.of()), () -> {});
                }
            }
            added.ifPresent(batch -> terminal.print("What the ledger lacked is in " + batch.name() + ": "
                    + relay.ledger().batches().tally(batch.id()).describe()));
            end(relay, recovery, "The ledger is recovered");
        }
    }

    /** Gives the number of objects that show no reference and that the ledger does not know; empty if it was not asked. */
    private OptionalLong ask(Relay relay, Recovery recovery, Account account, Inquiries inquiries) {
        try {
            new BooksCheck(relay.ledger().forRecovery(), relay.accounts())
                    .requireKnownBooks(List.of(account), inquiries);
        } catch (Refusal otherBooks) {
            invocation.terminal().note(account.name() + " was not asked. " + otherBooks.getMessage());
            return OptionalLong.empty();
        }
        try {
            long nameless = ProviderTraces.giveTo(recovery, relay.ledger().doubts(), account, inquiries);
            if (nameless > 0) {
                invocation
                        .terminal()
                        .note(
                                account.name() + " shows " + Words.count(nameless, "object")
                                        + " without a reference; those that match no document in doubt are listed by sync as only_at_provider");
            }
            return OptionalLong.of(nameless);
        } catch (Inquiry.Unanswered e) {
            throw new Refusal(
                    account.name() + " could not be asked: " + e.getMessage()
                            + ". Run this again when it answers, or with --offline.",
                    e);
        }
    }

    @Command(
            name = "start-anew",
            description =
                    "Goes on with this ledger as it is. What it lacks is forgotten, and is billed again if it is submitted again.")
    void startAnew(@Option(names = "--yes", description = "Confirms it.") boolean confirmed) {
        try (Relay relay = invocation.relay()) {
            if (relay.ledger().vouching().objection().isEmpty()) {
                invocation
                        .terminal()
                        .print(
                                "The ledger and the home folder agree, and nothing was changed. To leave a rehearsal behind, see account rebind --help.");
            } else if (!confirmed) {
                throw new Refusal(
                        "whatever this ledger lacks would be billed again if it is submitted again; add --yes to go on, or run ledger recover");
            } else {
                Recovery recovery = recoveryOf(relay);
                recovery.begin();
                recovery.giveUpTheRest();
                end(relay, recovery, "The ledger has started anew");
            }
        }
    }

    private Recovery recoveryOf(Relay relay) {
        return relay.ledger()
                .recovery(
                        invocation.actor(),
                        identity -> relay.accounts()
                                .find(identity.account())
                                .flatMap(account -> Optional.ofNullable(
                                                account.mapping().operations().get(identity.operation()))
                                        .flatMap(operation -> LookUp.of(account, operation)))
                                .isPresent());
    }

    private void end(Relay relay, Recovery recovery, String done) {
        relay.sequencer().advance();
        relay.publisher().publishEverythingAtRest();
        recovery.markEnded();
        long doubts = relay.ledger().doubts().count();
        List<String> paused = relay.accounts().names().stream()
                .filter(name -> relay.ledger().conditions().account(name).heldBy() != null)
                .toList();
        invocation
                .terminal()
                .print(
                        done + ", and sending can go on"
                                + (paused.isEmpty() ? "." : ", except to " + String.join(", ", paused) + ".")
                                + (doubts == 0
                                        ? ""
                                        : " In doubt: " + Words.count(doubts, "document")
                                                + ", which status lists and resolve decides.")
                                + " Run sync for the payments and voids that it has missed. Customer details that were entered after the backup must be entered again, and customers who were erased since then must be erased again.");
        if (relay.setup().needsLedger()) {
            warnOfOlderSetup(relay);
        }
    }

    private void warnOfOlderSetup(Relay relay) {
        Set<String> lost = new TreeSet<>(relay.ledger().bindings().accountsInUse());
        lost.removeIf(name -> name.contains(AccountMoves.EARLIER)
                || relay.accounts().find(name).isPresent());
        invocation
                .terminal()
                .print(
                        "What was set up in the console is stored in the ledger, so changes made after the backup are lost. Check the accounts and the approval limits under Set-up before you send."
                                + (relay.settings().approval().equals(ApprovalRules.NONE)
                                        ? " No approval limit is set now."
                                        : "")
                                + (lost.isEmpty()
                                        ? ""
                                        : " Add these accounts again, under the same names: " + String.join(", ", lost)
                                                + "."));
    }

    @Command(
            name = "forget-listener",
            description = "Drops the events that wait for an events route which is gone for good.")
    void forgetListener(@Parameters(paramLabel = "NAME") String name) {
        try (Relay relay = invocation.relay()) {
            relay.ledger().listeners().forget(name, invocation.actor());
            invocation.terminal().print("No more events are kept for " + name + ".");
        }
    }
}
