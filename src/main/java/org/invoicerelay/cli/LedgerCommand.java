package org.invoicerelay.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.LedgerMaintenance;
import org.invoicerelay.app.internal.Recovering;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.ApprovalRules;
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
            Map<String, Long> moved = new LedgerMaintenance(relay, invocation.actor()).moveFrom(from);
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
        try (Relay relay = invocation.relay()) {
            recovering(relay).recover(offline, homeRestored, terminal.stop());
            report(relay, "The ledger is recovered");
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
                recovering(relay).startAnew();
                report(relay, "The ledger has started anew");
            }
        }
    }

    private Recovering recovering(Relay relay) {
        return new Recovering(relay, invocation.actor(), invocation.terminal()::print, invocation.terminal()::note);
    }

    private void report(Relay relay, String done) {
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
            new LedgerMaintenance(relay, invocation.actor()).forgetListener(name);
            invocation.terminal().print("No more events are kept for " + name + ".");
        }
    }
}
