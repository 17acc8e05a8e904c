package org.invoicerelay.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Acts;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.AgeingReport;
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
                            description =
                                    "Show them as they stood at the end of this day, such as 2027-01-31. Default: now.")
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
                    "provider",
                    "reference",
                    "customer",
                    "total",
                    "amount_due",
                    "currency",
                    "due_date",
                    "days_overdue",
                    "note");
            printRows(shown, rows -> report.forEach(open, rows));
            List<Ageing> totals = report.totals(Receivables.Period.ALWAYS);
            totals.forEach(sums -> terminal.print("Open: " + sums.sum("open").display() + ", of which overdue on "
                    + report.on() + ": " + sums.sum("overdue").display()));
            printNotes(report, totals);
        }
    }

    @Command(name = "ageing", description = "Gives each customer's amount due by age, with a total.")
    void ageing(
            @Option(
                            names = "--as-of",
                            paramLabel = "DATE",
                            description = "As it stood at the end of this day, such as 2027-01-31. Default: now.")
                    @Nullable
                    LocalDate day,
            @Option(names = "--csv", description = "Print CSV.") boolean csv) {
        try (Relay relay = invocation.relay()) {
            ReceivablesReport report = ReceivablesReport.on(relay, day);
            AgeingReport ageing = report.ageing(Receivables.Period.ALWAYS);
            if (csv) {
                ageing.writeCsv(new SheetWriter(invocation.terminal().out(), false));
            } else {
                printRows(AgeingReport.COLUMNS, ageing::forEach);
                printNotes(report, report.totals(Receivables.Period.ALWAYS));
            }
        }
    }

    private void printRows(List<String> columns, Consumer<Consumer<ObjectNode>> source) {
        List<List<String>> rows = new ArrayList<>(List.of(columns));
        source.accept(row -> {
            rows.add(SheetWriter.cells(row, columns));
            // In parts, so that a million need not be held.
            if (rows.size() == 5000) {
                invocation.terminal().printTable("", rows);
                rows.clear();
            }
        });
        invocation.terminal().printTable("", rows);
    }

    private void printNotes(ReceivablesReport report, List<Ageing> totals) {
        Stream.concat(Stream.of(report.notes().freshness()), report.notes().caveats(totals).stream())
                .filter(note -> !note.isEmpty())
                .forEach(invocation.terminal()::print);
    }

    @Command(name = "acts", description = "Prints the audit log as CSV, newest first.")
    void acts(
            @Option(
                            names = "--person",
                            paramLabel = "NAME",
                            defaultValue = "",
                            description = "Only what this person or source did.")
                    String person,
            @Option(
                            names = "--kind",
                            paramLabel = "WORD",
                            defaultValue = "",
                            description = "Only this kind, such as voided or approved.")
                    String kind,
            @Option(names = "--day", paramLabel = "DATE", description = "Only this day, in UTC.") @Nullable
                    LocalDate day,
            @Option(
                            names = "--reference",
                            paramLabel = "TEXT",
                            defaultValue = "",
                            description = "Only what was done with this document, or with its batch.")
                    String reference,
            @Option(
                            names = "--customer",
                            paramLabel = "TEXT",
                            defaultValue = "",
                            description = "The same for the documents of customers with this in their name.")
                    String customer) {
        try (Relay relay = invocation.relay()) {
            relay.ledger()
                    .acts()
                    .writeTo(
                            new Acts.Filter(person, kind, day, reference, customer),
                            new SheetWriter(invocation.terminal().out(), false)::write);
        }
    }
}
