package org.invoicerelay.cli;

import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.PeopleEditing;
import org.invoicerelay.console.Passwords;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "user", description = "Manages the console's named people.", synopsisSubcommandLabel = "COMMAND")
record UserCommand(Invocation invocation) {
    @Command(name = "add", description = "Adds a person, and prints a first password.")
    void add(
            @Parameters(paramLabel = "NAME") String name,
            @Option(
                            names = "--role",
                            required = true,
                            paramLabel = "ROLE",
                            description = "viewer, clerk, approver or admin.")
                    String role,
            @Option(names = "--no-password", description = "For someone who signs in through OpenID Connect.")
                    boolean noPassword) {
        try (Relay relay = invocation.relay()) {
            String password = Passwords.random();
            new PeopleEditing(relay, invocation.actor()).add(name, role, noPassword ? null : Passwords.hash(password));
            invocation.terminal().print(noPassword ? "Added " + name + "." : password);
        }
    }

    @Command(
            name = "password",
            description = "Prints a new password for a person, signs them out, and revokes their API token.")
    void password(@Parameters(paramLabel = "NAME") String name) {
        try (Relay relay = invocation.relay()) {
            String password = Passwords.random();
            new PeopleEditing(relay, invocation.actor()).setPassword(name, Passwords.hash(password));
            invocation.terminal().print(password);
        }
    }

    @Command(name = "remove", description = "Removes a person. What they did stays in the audit log.")
    void remove(@Parameters(paramLabel = "NAME") String name) {
        try (Relay relay = invocation.relay()) {
            new PeopleEditing(relay, invocation.actor()).remove(name);
        }
    }

    @Command(name = "list", description = "Prints each person's name and role.")
    void list() {
        try (Relay relay = invocation.relay()) {
            invocation
                    .terminal()
                    .printTable(
                            "",
                            relay.ledger().people().all().stream()
                                    .map(person ->
                                            List.of(person.name(), person.role().word()))
                                    .toList());
        }
    }
}
