package org.invoicerelay.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where files end up in the home folder: the archive, or beside the dead letters if they were refused. */
public record Shelves(Home home) {
    public static final String REASON_SUFFIX = ".error.txt";
    private static final String DISMISSED_SUFFIX = ".dismissed.txt";
    private static final Logger LOG = LoggerFactory.getLogger(Shelves.class);

    /** A name from elsewhere as a single, plain name here. */
    public static String safeName(String name) {
        String safe = name.replaceAll("[\\p{Cc}/\\\\:*?\"<>|]", "_").replaceFirst("^\\.+", "_");
        try {
            safe = Path.of(safe).toString();
        } catch (InvalidPathException e) {
            safe = safe.replaceAll("\\P{ASCII}", "_");
        }
        while (safe.getBytes(UTF_8).length > 200) {
            safe = safe.substring(safe.offsetByCodePoints(0, 1));
        }
        return safe.isBlank() ? "file" : safe;
    }

    public Path refused() {
        return home.deadLetters().resolve("refused");
    }

    /** Gives where it went. */
    public Path archive(Path file, String name, Batch batch) throws IOException {
        Path folder = Files.createDirectories(home.archive().resolve(batch.name()));
        return Files.move(file, folder.resolve(safeName(name)), StandardCopyOption.REPLACE_EXISTING);
    }

    /** Keeps a refused file, with the reason beside it. An earlier one of the same name is kept too. */
    void refuse(Path file, String name, String reason) throws IOException {
        Path target = Files.createDirectories(refused()).resolve(safeName(name));
        for (int copy = 2; Files.exists(target) && Files.mismatch(target, file) >= 0; copy++) {
            target = refused().resolve(copy + "-" + safeName(name));
        }
        AtomicFile.write(target.resolveSibling(target.getFileName() + REASON_SUFFIX), reason + "\n");
        Files.move(file, target, StandardCopyOption.REPLACE_EXISTING);
        LOG.warn("Refused, and kept as {}: {}", target, reason);
    }

    /** The reasons of the refused files that nobody has cleared away or dismissed, by a key that is new with each refusal. */
    public Map<String, String> refusals(int limit) throws IOException {
        Map<String, String> reasons = new LinkedHashMap<>();
        for (Path file : reasonFiles().stream().limit(limit).toList()) {
            reasons.put(keyOf(file), reasonIn(file));
        }
        return reasons;
    }

    /** The file stays, and so does its reason under another name. Gives the file's name, unless it was dismissed already. */
    public Optional<String> dismiss(String key) throws IOException {
        for (Path file : reasonFiles()) {
            if (keyOf(file).equals(key)) {
                String name = String.valueOf(file.getFileName()).replace(REASON_SUFFIX, "");
                Files.move(file, file.resolveSibling(name + DISMISSED_SUFFIX), StandardCopyOption.REPLACE_EXISTING);
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    /** One file that cannot be read, or has just been dismissed, must not hide all else that needs attention. */
    private static String reasonIn(Path file) {
        try {
            return Words.shorten(new String(Files.readAllBytes(file), UTF_8).strip(), 500);
        } catch (IOException e) {
            return "its reason is in " + file.getFileName();
        }
    }

    private static String keyOf(Path reason) {
        return Long.toString(
                Digests.asNumber(reason.getFileName() + " " + reason.toFile().lastModified()));
    }

    private List<Path> reasonFiles() throws IOException {
        if (!Files.isDirectory(refused())) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(refused())) {
            return files.filter(path -> path.toString().endsWith(REASON_SUFFIX))
                    .sorted()
                    .toList();
        }
    }
}
