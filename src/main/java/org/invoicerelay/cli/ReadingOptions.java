package org.invoicerelay.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.profile.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code check} and {@code send} are told to read a file. */
final class ReadingOptions {
    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description = "How to read the file. Default: recognised from its header.")
    private @Nullable String profile;

    @Option(names = "--set", paramLabel = "COLUMN=VALUE", description = "A value for an absent or empty cell.")
    private Map<String, String> defaults = new LinkedHashMap<>();

    @Option(
            names = "--credit-notes",
            description = "Send an export's credit notes as credit notes, instead of holding them back.")
    private boolean creditNotes;

    Profile profile(Relay relay) {
        return relay.profiles()
                .nameOrFile(profile)
                .overriddenBy(relay.profiles().ofDefaults(defaults))
                .withCreditNotes(creditNotes);
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
