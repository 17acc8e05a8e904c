package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.input.BoundedInputStream;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.app.ConsoleSettings;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.Input;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.monthend.Matching;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.source.Shelves;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Files that came over HTTP, kept in the work folder until they are confirmed or a day has passed. */
final class Uploads {
    static final String CONSOLE = "console";

    private static final Duration KEPT = Duration.ofDays(1);

    private final Relay relay;
    private final long limit;
    private final Path folder;

    /** @param profile a profile's name, never a path; empty to recognise it */
    record Upload(UUID id, String name, String profile, Map<String, String> defaults, boolean creditNotes) {}

    Uploads(Relay relay, ConsoleSettings settings) {
        this.relay = relay;
        this.limit = settings.uploadLimit();
        this.folder = relay.home().work().resolve("uploads");
    }

    Upload receive(InputStream content, String name, String profile, Map<String, String> defaults, boolean creditNotes)
            throws IOException {
        removeOld();
        Upload upload = new Upload(UUID.randomUUID(), Shelves.safeName(name), profile, defaults, creditNotes);
        profileOf(upload);
        if (Files.copy(
                        BoundedInputStream.builder()
                                .setInputStream(content)
                                .setMaxCount(limit + 1)
                                .get(),
                        fileOf(upload))
                > limit) {
            discard(upload);
            throw new ResponseStatusException(
                    HttpStatus.CONTENT_TOO_LARGE, "the file is larger than relay.console.upload-limit");
        }
        AtomicFile.write(notesOf(upload.id), Json.write(upload));
        return upload;
    }

    /** For a file that is read once and not kept. */
    <T> T use(InputStream content, Function<Path, T> reader) throws IOException {
        Upload upload = receive(content, "file", "", Map.of(), false);
        try {
            return reader.apply(fileOf(upload));
        } finally {
            discard(upload);
        }
    }

    /** From now on it is read with this profile, which has its defaults too, except the account of a rehearsal. */
    void readWith(Upload upload, String profile, String account) throws IOException {
        Map<String, String> defaults = Rehearsal.owns(relay, account) ? Map.of("provider", account) : Map.of();
        AtomicFile.write(
                notesOf(upload.id),
                Json.write(new Upload(upload.id, upload.name, profile, defaults, upload.creditNotes)));
    }

    Matching match(Upload upload, Map<String, String> answers) {
        return new Matching(relay, fileOf(upload), upload.name, upload.defaults, answers);
    }

    Upload find(UUID id) throws IOException {
        if (!Files.exists(notesOf(id))) {
            throw Pages.notFound();
        }
        return Json.read(Files.readString(notesOf(id), UTF_8), Upload.class);
    }

    ReadBatch read(Upload upload) {
        return relay.reader().read(fileOf(upload), upload.name, profileOf(upload));
    }

    /**
     * Confirming twice gives the same batch.
     *
     * @param seen the token of the dry run that was shown; null if none was
     */
    synchronized Batch confirm(String source, UUID id, Admission.Terms terms, @Nullable String seen)
            throws IOException {
        Optional<Batch> earlier = relay.ledger().batches().byOrigin(source, id.toString());
        if (earlier.isPresent()) {
            return earlier.get();
        }
        Upload upload = find(id);
        requireNothingRealInARehearsal(upload);
        Batch batch = relay.intake()
                .on(terms)
                .storeFile(
                        source,
                        id.toString(),
                        new Input.OfFile(fileOf(upload), upload.name, profileOf(upload)),
                        seen == null ? Offer.Selection.ALL : asShown(upload, terms, seen));
        new Shelves(relay.home()).archive(fileOf(upload), upload.name, batch);
        discard(upload);
        return batch;
    }

    /** Refuses the file unless it gives the dry run that was shown, both now and while it is stored. */
    private Offer.Selection asShown(Upload upload, Admission.Terms terms, String seen) {
        Review review;
        try (ReadBatch batch = read(upload)) {
            review = new Review(relay, batch, 0, new Admission.Terms(terms.actor(), false, List.of(), terms.role()));
        }
        Confirmation.require(seen, review.token(), "sent");
        return (batch, sink) -> batch.forEach(submission -> {
            if (!review.covers(submission)) {
                throw Confirmation.refusal("sent");
            }
            sink.add(submission, null);
        });
    }

    /** The chosen account counts only for rows that name none, which someone who has chosen the rehearsal does not expect. */
    void requireNothingRealInARehearsal(Upload upload) {
        if (!Rehearsal.ACCOUNT.equals(profileOf(upload).defaults().get("provider"))) {
            return;
        }
        Set<String> named = new TreeSet<>();
        try (ReadBatch batch = read(upload)) {
            batch.forEach(one -> named.add(one.identity().account()));
        } catch (Refusal unreadable) {
            // Nothing of it can be sent.
            return;
        }
        named.removeIf(name ->
                name.equals(Rehearsal.ACCOUNT) || relay.accounts().find(name).isEmpty());
        if (!named.isEmpty()) {
            throw new Refusal(Texts.of("upload.realInRehearsal", String.join(" and ", named)));
        }
    }

    void discard(Upload upload) throws IOException {
        Files.deleteIfExists(notesOf(upload.id));
        Files.deleteIfExists(fileOf(upload));
    }

    private Profile profileOf(Upload upload) {
        return (upload.profile.isEmpty() ? Profile.none() : relay.profiles().named(upload.profile))
                .overriddenBy(relay.profiles().ofDefaults(upload.defaults))
                .withCreditNotes(upload.creditNotes);
    }

    private Path fileOf(Upload upload) {
        return folder.resolve(upload.id.toString());
    }

    private Path notesOf(UUID id) {
        return folder.resolve(id + ".json");
    }

    private void removeOld() throws IOException {
        long expiry = relay.clock().instant().minus(KEPT).toEpochMilli();
        try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
            for (Path old :
                    files.filter(file -> file.toFile().lastModified() < expiry).toList()) {
                Files.deleteIfExists(old);
            }
        }
    }
}
