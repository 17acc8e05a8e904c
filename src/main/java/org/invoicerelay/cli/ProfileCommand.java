package org.invoicerelay.cli;

import java.nio.file.Path;
import org.invoicerelay.app.Relay;
import org.invoicerelay.profile.ProfileSuggestion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "profile",
        description = "Lists profiles, or drafts one for an unknown export.",
        synopsisSubcommandLabel = "COMMAND")
record ProfileCommand(Invocation invocation) {
    @Command(name = "suggest", description = "Prints a starting profile, guessed from a file's headings.")
    void suggest(@Parameters(paramLabel = "FILE") Path file, @Mixin ReadingOptions reading) {
        try (Relay relay = invocation.relay()) {
            invocation
                    .terminal()
                    .out()
                    .write(ProfileSuggestion.of(
                            file,
                            reading.profile(relay),
                            relay.profiles(),
                            relay.catalogue().columns(),
                            relay.settings().limits()));
        }
    }

    @Command(name = "list", description = "Prints the names that --profile takes.")
    void list() {
        try (Relay relay = invocation.relay()) {
            relay.profiles().names().forEach(invocation.terminal()::print);
        }
    }
}
