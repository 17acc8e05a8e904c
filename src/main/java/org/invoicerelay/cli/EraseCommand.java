package org.invoicerelay.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Erasing;
import org.invoicerelay.ledger.CustomerSearch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "erase",
        description =
                "Clears one customer's personal data from the ledger and the home folder. Without --yes it only says what it would clear.")
final class EraseCommand implements Callable<Integer> {
    private static final int LISTED = 20;

    private final Invocation invocation;
    private final Terminal terminal;

    @Parameters(
            paramLabel = "CUSTOMER",
            description = "A name, id, code, tax id, phone or e-mail address, whole and in any case.")
    private String customer = "";

    @Option(
            names = "--provider",
            paramLabel = "NAME",
            description = "Only at this account. An id means another customer at each.")
    private String account = "";

    @Option(names = "--mentions", description = "Also the documents that have that text anywhere, as in a title.")
    private boolean withMentions;

    @Option(names = "--yes", description = "Do it. It cannot be undone.")
    private boolean confirmed;

    EraseCommand(Invocation invocation) {
        this.invocation = invocation;
        this.terminal = invocation.terminal();
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            Erasing erasing = new Erasing(relay, invocation.actor());
            CustomerSearch found = erasing.find(customer, account, withMentions);
            describe(found);
            List<Entry> unfinished = Erasing.unfinished(found);
            if (!unfinished.isEmpty()) {
                throw new Refusal("nothing was erased, because these are still pending or in doubt: "
                        + referencesOf(unfinished) + "; cancel or resolve them first");
            } else if (!confirmed) {
                throw new Refusal("nothing was erased; add --yes to go on");
            }
            boolean anything = erasing.erase(found);
            terminal.print(anything ? "Erased." : "The ledger holds nothing under that name.");
            relay.homeErasure()
                    .filesOutsideBatches()
                    .forEach(file -> terminal.print("Not part of any batch, so look at it yourself: " + file));
            return ExitCode.of(anything);
        }
    }

    private void describe(CustomerSearch found) {
        found.documents().stream()
                .collect(Collectors.groupingBy(
                        entry -> entry.identity().account() + ", " + requireNonNullElse(entry.customer(), "no name"),
                        TreeMap::new,
                        Collectors.toList()))
                .forEach((whose, documents) -> terminal.print(whose + ": " + referencesOf(documents)));
        found.kept()
                .forEach(kept -> terminal.print(kept.account() + ", " + kept.name() + ": the details that are kept"));
        List<Entry> unpaid = found.documents().stream()
                .filter(entry -> entry.isAtProvider()
                        && entry.hasOwnAmount()
                        && !entry.receipt().isPaid()
                        && !entry.receipt().isVoid())
                .toList();
        if (!unpaid.isEmpty()) {
            terminal.print(
                    "These may be unpaid, and will stay in the receivables without a name: " + referencesOf(unpaid));
        }
        if (found.quotations() > 0) {
            terminal.print("The name is also taken out of the messages and replies of "
                    + Words.count(found.quotations(), "other document") + ".");
        }
        if (!found.mentions().isEmpty()) {
            terminal.print(
                    "These only mention it, and stay unless you add --mentions: " + referencesOf(found.mentions()));
        }
    }

    private static String referencesOf(List<Entry> documents) {
        List<String> references = documents.stream()
                .map(entry -> Words.quote(entry.identity().reference()))
                .distinct()
                .toList();
        return references.stream().limit(LISTED).collect(joining(", "))
                + (references.size() > LISTED ? " and " + (references.size() - LISTED) + " more" : "");
    }
}
