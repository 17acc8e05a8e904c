package org.invoicerelay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.DraftProof;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.ProfileSuggestion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "profile",
        description = "Lists profiles, or drafts one for an unknown export.",
        synopsisSubcommandLabel = "COMMAND")
record ProfileCommand(Invocation invocation) {
    @Command(
            name = "suggest",
            description = "Prints a profile for a file, proved by the file's own totals where it has them.")
    void suggest(
            @Parameters(paramLabel = "FILE") Path file,
            @Mixin ReadingOptions reading,
            @Option(
                            names = "--ask",
                            description = "Ask the open questions here, instead of writing them as lines to uncomment.")
                    boolean ask)
            throws IOException {
        try (Relay relay = invocation.relay()) {
            Profile given = reading.profile(relay);
            String draft = ask
                    ? new Interview(
                                    invocation.terminal(),
                                    new BufferedReader(new InputStreamReader(
                                            invocation.terminal().in(), UTF_8)))
                            .conduct(relay, file, given)
                    : ProfileSuggestion.of(
                            file,
                            given,
                            relay.profiles(),
                            relay.catalogue().columns(),
                            relay.settings().limits());
            Profile drafted = relay.profiles().ofText(draft, "draft").overriddenBy(given);
            invocation
                    .terminal()
                    .out()
                    .write("# "
                            + DraftProof.of(relay.reader(), file, ReadingOptions.nameOf(file), drafted)
                                    .describe() + "\n" + draft);
        }
    }

    @Command(name = "list", description = "Prints the names that --profile takes.")
    void list() {
        try (Relay relay = invocation.relay()) {
            relay.profiles().names().forEach(invocation.terminal()::print);
        }
    }
}
