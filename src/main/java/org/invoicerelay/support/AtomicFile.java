package org.invoicerelay.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A text file that appears whole or not at all. Closing it without {@link #commit} leaves the old file as it was. */
public final class AtomicFile implements Closeable {
    private final Path target;
    private final Path partial;
    private final FileOutputStream stream;
    private final Writer writer;

    /** The caller must be the only writer of {@code target}; a leftover from a crash is overwritten. */
    public AtomicFile(Path target) throws IOException {
        this.target = target;
        this.partial = partOf(target);
        Files.createDirectories(requireNonNull(target.toAbsolutePath().getParent()));
        this.stream = new FileOutputStream(partial.toFile());
        this.writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    }

    public static void write(Path target, String text) throws IOException {
        try (AtomicFile file = new AtomicFile(target)) {
            file.writer().write(text);
            file.commit();
        }
    }

    /** The hidden name under which a file grows. */
    public static Path partOf(Path target) {
        return target.resolveSibling("." + target.getFileName() + ".part");
    }

    /** Makes what was written to a file's part durable, and then the file. */
    public static void moveIntoPlace(Path target) throws IOException {
        try (RandomAccessFile part = new RandomAccessFile(partOf(target).toFile(), "rw")) {
            part.getFD().sync();
        }
        Files.move(partOf(target), target, StandardCopyOption.ATOMIC_MOVE);
    }

    public Writer writer() {
        return writer;
    }

    public void commit() throws IOException {
        writer.close();
        moveIntoPlace(target);
    }

    @Override
    public void close() throws IOException {
        stream.close();
        Files.deleteIfExists(partial);
    }
}
