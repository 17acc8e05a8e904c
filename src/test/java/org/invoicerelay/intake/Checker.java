package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Submission;
import org.invoicerelay.settings.Home;

/** Reads files as {@code check} does, with an account for each provider type. */
final class Checker {
    private final Path folder;
    private final Map<String, String> defaults = new HashMap<>(Map.of("provider", "byl"));
    private String profile;

    Checker(Path folder) {
        this.folder = folder;
    }

    Checker set(String column, String value) {
        defaults.put(column, value);
        return this;
    }

    /** Sends to a provider that takes lines in any currency. */
    Checker withLines() {
        return set("provider", "wisecp").set("customer_id", "1").set("currency", "EUR");
    }

    Checker profile(String yaml) {
        profile = write("profile.yaml", yaml.getBytes(UTF_8)).toString();
        return this;
    }

    Path write(String name, byte[] content) {
        try {
            return Files.write(folder.resolve(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Submission> read(String text) {
        return read(text.getBytes(UTF_8));
    }

    List<Submission> read(byte[] content) {
        return read(write("in.csv", content));
    }

    List<Submission> read(Path file) {
        List<Submission> all = new ArrayList<>();
        try (Relay relay = new Relay(
                        new Home(folder), Clock.fixed(Instant.parse("2027-01-01T12:00:00Z"), ZoneOffset.UTC));
                ReadBatch batch = relay.reader()
                        .read(
                                file,
                                file.getFileName().toString(),
                                relay.profiles()
                                        .nameOrFile(profile)
                                        .overriddenBy(relay.profiles().ofDefaults(defaults)))) {
            batch.forEach(all::add);
        }
        return all;
    }

    /** Each document as its reference with its total, or with "invalid". */
    static List<String> outline(List<Submission> documents) {
        return documents.stream()
                .map(one -> one.identity().reference() + " "
                        + (one.document() == null ? "invalid" : one.total().amount()))
                .toList();
    }

    static List<String> contents(List<Submission> documents) {
        return documents.stream()
                .map(one -> one.identity()
                        + (one.document() == null
                                ? one.faults()
                                : one.document().content()))
                .toList();
    }
}
