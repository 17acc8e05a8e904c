package org.invoicerelay.cli;

import java.net.URI;
import java.util.List;
import org.invoicerelay.app.Inquiries;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Pausing;
import org.invoicerelay.app.internal.Renaming;
import org.invoicerelay.books.Rebinding;
import org.invoicerelay.delivery.Consent;
import org.invoicerelay.provider.Account;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "account",
        description = "Connects an account, tells the ledger of its new name, address or company, or lifts its pause.",
        synopsisSubcommandLabel = "COMMAND")
record AccountCommand(Invocation invocation) {
    private static final String USUAL_REDIRECT = "http://localhost:8765/callback";

    @Command(name = "connect", description = "Leads through the provider's consent page, and stores the tokens.")
    void connect(@Parameters(paramLabel = "NAME") String name) {
        Terminal terminal = invocation.terminal();
        try (Relay relay = invocation.relay()) {
            relay.requireAnAccount();
            Account account = relay.accounts().named(name);
            String redirect = account.options().getOrDefault("redirect-url", USUAL_REDIRECT);
            Consent consent = new Consent(account, redirect, relay.ledger(), relay.clock());
            List<Consent.Company> companies;
            try (RedirectListener listener = new RedirectListener(consent, URI.create(redirect), terminal)) {
                terminal.print("Open this address in a browser, and allow access:");
                terminal.print(consent.page());
                terminal.print("The browser is then sent to " + redirect
                        + ". If that page does not load, paste its whole address here.");
                terminal.flush();
                companies =
                        consent.complete(listener.await(invocation.terminal().in()), invocation.actor());
            }
            terminal.print(account.name() + " is connected.");
            String setting = account.mapping().auth().companySetting();
            if (!companies.isEmpty() && !account.options().containsKey(setting)) {
                terminal.print("Add " + (companies.size() == 1 ? "this line" : "one of these lines")
                        + " to its settings in relay.yaml:");
                companies.forEach(one -> terminal.print("  " + setting + ": " + Json.write(one.id())
                        + (one.name().isEmpty() ? "" : "  # " + one.name())));
            }
            terminal.print("Then run doctor, which checks its other settings.");
        }
    }

    @Command(name = "rebind", description = "Binds an account to what relay.yaml now says.")
    void rebind(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--same", description = "The service has moved. The account keeps its documents.")
                    boolean same,
            @Option(
                            names = "--new",
                            description =
                                    "This is another company at the provider, such as your live one. Earlier documents stay readable, and no longer count.")
                    boolean other,
            @Option(names = "--force", description = "Do not check this at the provider.") boolean forced) {
        if (same == other) {
            throw new Refusal("give either --same or --new");
        }
        try (Relay relay = invocation.relay();
                Inquiries inquiries = new Inquiries(relay)) {
            relay.requireAnAccount();
            Account account = relay.accounts().named(name);
            account.requireComplete();
            Rebinding rebinding =
                    new Rebinding(relay.ledger(), relay.books(), account, inquiries, invocation.actor(), forced);
            invocation.terminal().print(same ? rebinding.toSameBooks() : rebinding.toOtherBooks());
            relay.publisher().publishEverythingAtRest();
            if (other) {
                invocation.printRehearsalAdvice(relay);
            }
        }
    }

    @Command(name = "rename", description = "Moves an account's documents to its new name in relay.yaml.")
    void rename(
            @Parameters(index = "0", paramLabel = "OLD") String old,
            @Parameters(index = "1", paramLabel = "NEW") String next) {
        if (!Section.isName(old) || !Section.isName(next)) {
            throw new Refusal("an account's name has Latin letters, digits, - and _");
        }
        try (Relay relay = invocation.relay()) {
            String name = new Renaming(relay, invocation.actor()).account(old, next);
            invocation
                    .terminal()
                    .print("The documents of " + old + " are now those of " + name + ". Use that name in "
                            + (relay.accounts().find(name).isPresent()
                                            || relay.ledger().setup().all().stream()
                                                    .anyMatch(
                                                            item -> item.name().equals(name))
                                    ? ""
                                    : "relay.yaml, and in ")
                            + "your batches.");
        }
    }

    @Command(name = "resume", description = "Lifts a pause that a person or a mismatch has put on an account.")
    void resume(@Parameters(paramLabel = "NAME") String name) {
        try (Relay relay = invocation.relay()) {
            new Pausing(relay, invocation.actor()).resume(name);
            invocation
                    .terminal()
                    .print(
                            name
                                    + " can be sent to again. What failed meanwhile goes with replay. First cancel any of it that the provider already has.");
        }
    }
}
