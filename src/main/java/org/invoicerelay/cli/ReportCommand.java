package org.invoicerelay.cli;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.results.SheetWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Prints who still owes, or who did what.", synopsisSubcommandLabel = "COMMAND")
record ReportCommand(Invocation invocation) {
    @Command(name = "receivables", description = "Lists the open invoices by due date, as the last sync left them.")
    void receivables(
            @Option(
                            names = "--on",
                            paramLabel = "DATE",
                            description = "The day on which to count days overdue, as 2027-01-31. Default: today.")
                    @Nullable
                    LocalDate on,
            @Option(names = "--csv", description = "Print CSV.") boolean csv) {
        Terminal terminal = invocation.terminal();
        try (Relay relay = invocation.relay()) {
            ReceivablesReport report = ReceivablesReport.on(relay, on);
            Receivables.Selection open = report.select("open", Receivables.Period.ALWAYS, null);
            if (csv) {
                report.writeCsv(open, new SheetWriter(terminal.out(), false));
                return;
            }
            List<String> shown = List.of(
                    "provider", "reference", "customer", "total", "currency", "due_date", "days_overdue", "note");
            List<List<String>> rows = new ArrayList<>(List.of(shown));
            report.forEach(open, row -> {
                rows.add(SheetWriter.cells(row, shown));
                // In parts, so that a million need not be held.
                if (rows.size() == 5000) {
                    terminal.printTable("", rows);
                    rows.clear();
                }
            });
            terminal.printTable("", rows);
            Ageing.of(relay.ledger().receivables().sums(Receivables.Period.ALWAYS), report.on()).stream()
                    .filter(Ageing::hasInvoices)
                    .forEach(sums -> terminal.print("Open: " + sums.sum("open").display() + ", of which overdue on "
                            + report.on() + ": " + sums.sum("overdue").display()));
        }
    }

    @Command(name = "acts", description = "Prints every act with its actor as CSV, newest first.")
    void acts() {
        try (Relay relay = invocation.relay()) {
            relay.ledger().acts().writeTo(new SheetWriter(invocation.terminal().out(), false)::write);
        }
    }
}
