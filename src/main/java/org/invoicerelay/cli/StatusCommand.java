package org.invoicerelay.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Concerns;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.results.ResultRow;
import org.invoicerelay.results.internal.Concern;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description =
                "Shows recent batches and what needs attention; or one batch; or one reference, attempt by attempt.")
final class StatusCommand implements Callable<Integer> {
    private static final int BATCHES = 20;
    private static final int LISTED = 200;
    private static final Duration SILENT_AFTER = Duration.ofSeconds(10);

    /** These have tables of their own, or lines that name the command with which to go on. */
    private static final EnumSet<Concern.Kind> SHOWN_APART =
            EnumSet.of(Concern.Kind.MISMATCH, Concern.Kind.DOUBT, Concern.Kind.APPROVAL, Concern.Kind.STOPPED_BATCH);

    private final Invocation invocation;
    private final Terminal terminal;

    @Parameters(paramLabel = "REFERENCE|BATCH", arity = "0..1")
    private @Nullable String subject;

    @Option(names = "--json", description = "Print JSON: a line for each document, or for each batch.")
    private boolean json;

    StatusCommand(Invocation invocation) {
        this.invocation = invocation;
        this.terminal = invocation.terminal();
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            Ledger ledger = relay.ledger();
            ledger.vouching().objection().map(UserMessage::text).ifPresent(terminal::note);
            if (subject == null) {
                printOverview(relay);
                if (!json) {
                    printNodes(relay);
                    BatchReport.idleBatches(relay).forEach(terminal::print);
                }
                return ExitCode.DONE;
            }
            Batch batch = ledger.batches().byName(subject).orElse(null);
            if (batch == null) {
                printReference(ledger, subject);
            } else if (json) {
                ledger.documents()
                        .forEachResult(
                                batch.id(),
                                result -> terminal.printJson(ResultRow.withHistory(ledger, result.entry())));
            } else {
                new BatchReport(relay, terminal).print(batch.id());
            }
            return ExitCode.DONE;
        }
    }

    private void printOverview(Relay relay) {
        Ledger ledger = relay.ledger();
        List<Batch> batches = ledger.batches().newest(Long.MAX_VALUE, json ? Integer.MAX_VALUE : BATCHES);
        if (json) {
            batches.forEach(batch -> terminal.printJson(
                    ResultRow.summary(ledger, batch, ledger.batches().tally(batch.id()))));
            return;
        }
        terminal.print(batches.isEmpty() ? "No batch has come in yet." : "Latest batches");
        terminal.printTable(
                "  ",
                batches.stream()
                        .map(batch -> List.of(
                                batch.name(),
                                batch.source(),
                                ledger.batches().tally(batch.id()).describe()))
                        .toList());
        Concerns concerns = new Concerns(relay);
        concerns.of(LISTED, EnumSet.complementOf(SHOWN_APART).toArray(Concern.Kind[]::new))
                .forEach(concern -> terminal.print(Words.oneLine(Words.shorten(concern.describe(), 600))));
        printDocuments(
                "Delivered with another total or currency than ours",
                concerns.of(LISTED, Concern.Kind.MISMATCH),
                entry -> Stream.of(Words.shorten(entry.identity().reference(), 40)));
        printDocuments(
                "In doubt (status REFERENCE shows the evidence)",
                concerns.of(LISTED, Concern.Kind.DOUBT),
                entry -> Stream.of(entry.identity().reference(), total(entry)));
    }

    /** @param columns those between the account and the detail */
    private void printDocuments(String heading, List<Concern> concerns, Function<Entry, Stream<String>> columns) {
        if (!concerns.isEmpty()) {
            terminal.print(heading);
            terminal.printTable(
                    "  ",
                    concerns.stream()
                            .map(concern -> {
                                Entry entry = requireNonNull(concern.entry());
                                return Stream.of(
                                                Stream.of(entry.identity().account()),
                                                columns.apply(entry),
                                                Stream.of(concern.detail().text()))
                                        .flatMap(cells -> cells)
                                        .toList();
                            })
                            .toList());
        }
    }

    /** Among very many accounts, only those that some node works on. */
    private void printNodes(Relay relay) {
        Map<String, Conditions.AccountCondition> conditions =
                relay.ledger().conditions().accounts();
        Set<String> busy = relay.ledger().statistics().accountsWithBacklog();
        List<List<String>> rows = new ArrayList<>();
        boolean anyOnANode = false;
        for (String account : relay.accounts().names()) {
            Conditions.AccountCondition last = conditions.getOrDefault(account, Conditions.AccountCondition.UNKNOWN);
            Duration silent = Duration.between(last.updatedAt(), relay.clock().instant());
            if (last.node() != null && (busy.contains(account) || silent.compareTo(SILENT_AFTER) < 0)) {
                anyOnANode = true;
                rows.add(List.of(
                        account,
                        "on node " + last.node()
                                + (silent.compareTo(SILENT_AFTER) < 0
                                        ? ""
                                        : ", silent for " + Words.duration(silent))));
            } else if (relay.accounts().names().size() <= BATCHES) {
                rows.add(List.of(account, "on no node"));
            }
        }
        if (relay.ledger().isShared() || anyOnANode) {
            terminal.print("Accounts");
            terminal.printTable("  ", rows);
        }
    }

    private void printReference(Ledger ledger, String reference) {
        List<Entry> entries = ledger.documents().withReference(reference);
        if (entries.isEmpty()) {
            throw new Refusal("the ledger has no reference or batch " + Words.quote(reference));
        }
        for (Entry entry : entries) {
            if (json) {
                terminal.printJson(ResultRow.withHistory(ledger, entry));
            } else {
                printDocument(ledger, entry);
            }
        }
    }

    private void printDocument(Ledger ledger, Entry entry) {
        Identity identity = entry.identity();
        terminal.print(identity.account() + " " + identity.operation() + " " + identity.reference() + ": "
                + entry.state().status());
        ObjectNode fields = ResultRow.withHistory(ledger, entry).put("total", total(entry));
        terminal.printTable(
                "  ",
                Stream.of(
                                "batch",
                                "rows",
                                "customer",
                                "total",
                                "provider_id",
                                "provider_number",
                                "url",
                                "pdf_url",
                                "payment_status",
                                "paid_at",
                                "message")
                        .filter(name -> Json.text(fields.path(name)) != null)
                        .map(name -> List.of(name, fields.path(name).asText()))
                        .toList());
        for (Event event : ledger.documents().historyOf(entry.id())) {
            terminal.print(Stream.of(
                            " ",
                            event.startedAt().toString(),
                            event.kind(),
                            event.httpStatus() == null ? null : "HTTP " + event.httpStatus(),
                            event.actor(),
                            event.message().text())
                    .filter(Objects::nonNull)
                    .collect(joining(" "))
                    .stripTrailing());
            if (entry.state() == State.IN_DOUBT && event.request() != null) {
                terminal.print("    sent: " + event.request());
            }
        }
        if (entry.state() == State.IN_DOUBT) {
            terminal.print(
                    "  Look at the provider. If it is there: resolve PROVIDER REFERENCE --delivered ID. If it surely is not: resolve PROVIDER REFERENCE --resend.");
        }
    }

    private static String total(Entry entry) {
        return entry.total() == null ? "" : entry.total().display();
    }
}
