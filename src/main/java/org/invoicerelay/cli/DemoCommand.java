package org.invoicerelay.cli;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Logs;
import org.invoicerelay.app.Relay;
import org.invoicerelay.console.Server;
import org.invoicerelay.demo.Demo;
import org.invoicerelay.document.Link;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.SettingsFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description =
                "Runs the sample batches through the real routes against the sandbox, in a new folder, and shows the results.")
final class DemoCommand implements Callable<Integer> {
    private final Invocation invocation;
    private final Terminal terminal;

    @Option(names = "--serve", description = "Keep running, with the console.")
    private boolean serve;

    @Option(names = "--port", paramLabel = "N", description = "The console's port. Default: 8080.")
    private @Nullable Integer port;

    DemoCommand(Invocation invocation) {
        this.invocation = invocation;
        this.terminal = invocation.terminal();
    }

    @Override
    public Integer call() throws IOException, GeneralSecurityException, SQLException {
        Logs.beQuiet();
        Home home = Demo.freshHome(invocation.home());
        terminal.note("Sending the sample batches to stand-ins for the providers, on this machine only.");
        // Sealed, since the environment may name a real provider or a real ledger.
        try (Demo demo = new Demo(home, serve);
                Relay relay = new Relay(home, SettingsFile.sealed(home), Clock.systemUTC())) {
            if (serve) {
                serve(demo, relay);
            } else {
                try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SERVE)) {
                    engine.startDelivering();
                    demo.play(relay, engine);
                }
                report(demo, relay);
            }
        }
        return ExitCode.DONE;
    }

    private void serve(Demo demo, Relay relay) throws IOException {
        try (Server server = Server.start(relay, relay.settings().console().onPort(port))) {
            demo.play(relay, server.engine());
            demo.addTrouble(relay);
            report(demo, relay);
            terminal.print("Console: " + server.url() + " (" + server.passwordHint() + "). Ctrl-C ends it.");
            terminal.flush();
            terminal.stop().await();
        }
    }

    private void report(Demo demo, Relay relay) {
        List<Batch> batches = Demo.batches(relay);
        List<List<String>> table = new ArrayList<>(List.of(List.of("Source", "Batch", "Outcome", "Delivered")));
        for (Batch batch : batches) {
            Tally tally = relay.ledger().batches().tally(batch.id());
            table.add(List.of(batch.source(), batch.fileName(), tally.describe(), BatchReport.delivered(tally)));
        }
        terminal.print("");
        terminal.printTable("", table);
        section(
                "Not delivered, and why",
                batches.stream()
                        .flatMap(batch -> new BatchReport(relay, terminal).problems(batch.id()).stream())
                        .map(row -> List.of(row.get(0), row.get(2), row.get(3)))
                        .toList());
        section(
                "A lost reply, and no second bill",
                batches.stream()
                        .flatMap(batch -> relay
                                .ledger()
                                .documents()
                                .search(new Documents.Search(batch.id(), "delivered", "", 0, 100))
                                .stream())
                        .filter(entry -> relay.ledger().documents().historyOf(entry.id()).stream()
                                .anyMatch(event -> event.type() == Event.Kind.FOUND))
                        .map(entry -> List.of(
                                entry.identity().reference(), entry.message().text()))
                        .toList());
        Entry invoice =
                relay.ledger().documents().withReference(demo.followedInvoice()).get(0);
        section(
                "From sent to paid to receipt and tax invoice",
                Stream.concat(
                                Stream.of(invoice),
                                relay
                                        .ledger()
                                        .documents()
                                        .about(
                                                invoice.identity().account(),
                                                Link.subject("invoice", demo.followedInvoice()))
                                        .stream())
                        .map(entry -> List.of(
                                entry.identity().operation(),
                                entry.identity().reference(),
                                entry.state().status(),
                                entry.receipt().isPaid()
                                        ? "paid " + entry.receipt().paidAt()
                                        : ""))
                        .toList());
        section(
                "Files in " + relay.home().root(),
                List.of(
                        List.of("outbox/", "results.csv, receipts.jsonl and summary.json for each batch"),
                        List.of("dead-letter/", "the rows to correct and drop into inbox/ again"),
                        List.of("reports/", "the reconciliation with the providers"),
                        List.of("sftp-server/, erp.db", "the two other sources, with their results written back")));
    }

    private void section(String title, List<List<String>> rows) {
        terminal.print("");
        terminal.print(title);
        terminal.printTable("  ", rows);
    }
}
