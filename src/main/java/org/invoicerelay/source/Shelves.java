package org.invoicerelay.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where files end up in the home folder: the archive, or beside the dead letters if they were refused. */
public record Shelves(Home home) {
    public static final String REASON_SUFFIX = ".error.txt";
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

    /** The reasons of the refused files that nobody has cleared away. */
    public List<String> refusals(int limit) throws IOException {
        if (!Files.isDirectory(refused())) {
            return List.of();
        }
        List<String> reasons = new ArrayList<>();
        try (Stream<Path> files = Files.list(refused())) {
            for (Path file : files.filter(path -> path.toString().endsWith(REASON_SUFFIX))
                    .sorted()
                    .limit(limit)
                    .toList()) {
                reasons.add(Words.shorten(new String(Files.readAllBytes(file), UTF_8).strip(), 500));
            }
        }
        return reasons;
    }
}
