package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import org.invoicerelay.app.ConsoleSettings;
import org.invoicerelay.app.Relay;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Refusal;

/** The console's password and the API's token: from the settings, or else generated into files that only the owner can read. */
final class Credentials {
    private static final int SHORTEST_TOKEN = 16;

    private final String passwordDigest;
    private final String tokenDigest;
    private final String passwordHint;

    Credentials(Relay relay, ConsoleSettings settings) throws IOException {
        Path passwordFile = relay.home().root().resolve("console-password");
        String token = givenOrKept(settings.apiToken(), relay.home().root().resolve("api-token"));
        if (token.length() < SHORTEST_TOKEN) {
            throw new Refusal(
                    "relay.yaml: relay.console.api-token must have at least " + SHORTEST_TOKEN + " characters");
        }
        this.tokenDigest = Digests.of(token);
        this.passwordDigest =
                settings.sharedPassword() ? Digests.of(givenOrKept(settings.password(), passwordFile)) : "";
        this.passwordHint = !settings.sharedPassword()
                ? "sign in under your own name"
                : settings.password().isGiven()
                        ? "sign in with relay.console.password"
                        : "the password is in " + passwordFile;
    }

    private static String givenOrKept(Secret given, Path file) throws IOException {
        if (given.isGiven()) {
            return given.reveal();
        }
        if (!Files.exists(file) || Files.readString(file, UTF_8).isBlank()) {

            // A temporary file is made for its owner alone, and keeps that when it is renamed.
            Path fresh = Files.createTempFile(requireNonNull(file.getParent()), ".secret", ".part");
            Files.move(
                    Files.writeString(fresh, Passwords.random() + "\n", UTF_8), file, StandardCopyOption.ATOMIC_MOVE);
        }
        return Files.readString(file, UTF_8).strip();
    }

    boolean isPassword(String typed) {
        return matches(passwordDigest, typed);
    }

    boolean isToken(String sent) {
        return matches(tokenDigest, sent);
    }

    String passwordHint() {
        return passwordHint;
    }

    private static boolean matches(String digest, String candidate) {
        return MessageDigest.isEqual(
                digest.getBytes(UTF_8), Digests.of(candidate).getBytes(UTF_8));
    }
}
