package org.invoicerelay.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Transfer;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "ledger", description = "Moves the ledger to PostgreSQL.", synopsisSubcommandLabel = "COMMAND")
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
            Map<String, Long> moved = Transfer.move(
                    requireNonNullElse(from, relay.settings().ledger().defaultFile()), relay.ledger());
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
}
