package org.invoicerelay.cli;

import java.nio.charset.Charset;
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

    @Option(
            names = "--charset",
            paramLabel = "NAME",
            description = "The file's encoding, such as windows-1252. Default: found from the file.")
    private @Nullable Charset charset;

    Profile profile(Relay relay) {
        Profile given = relay.profiles()
                .nameOrFile(profile)
                .overriddenBy(relay.profiles().ofDefaults(defaults))
                .withCreditNotes(creditNotes);
        return charset == null ? given : given.with("charset", charset.name());
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
