package org.invoicerelay.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.jcraft.jsch.ChannelSftp;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.Session;
import com.jcraft.jsch.SftpException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.component.file.GenericFileOperationFailedException;
import org.apache.camel.component.file.remote.RemoteFileConfiguration;
import org.apache.camel.component.file.remote.SftpOperations;
import org.apache.camel.component.file.remote.SftpRemoteFile;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** camel-ftp's connection, which at each listing also renames the files that camel-ftp would pass over without a word. */
final class SftpConnection extends SftpOperations {
    /** A backslash is taken for a slash and the wildcards for a pattern. U+FFFD stands for a byte that is not UTF-8. */
    private static final Pattern UNUSABLE = Pattern.compile("[\\\\*?\\p{Cntrl}\\x{fffd}]|^ | $");

    private final Consumer<SftpConnection> atEachListing;
    private final Consumer<Throwable> problems;
    private @Nullable Session session;

    SftpConnection(Consumer<SftpConnection> atEachListing, Consumer<Throwable> problems) {
        this.problems = problems;
        this.atEachListing = atEachListing;
    }

    @Override
    protected Session createSession(RemoteFileConfiguration configuration) throws JSchException {
        session = super.createSession(configuration);
        return session;
    }

    @Override
    public SftpRemoteFile[] listFiles(String folder) {
        SftpRemoteFile[] listed = super.listFiles(folder);
        atEachListing.accept(this);
        return Stream.of(listed)
                        .noneMatch(file -> UNUSABLE.matcher(file.getFilename()).find())
                ? listed
                : withUsableNames(folder);
    }

    private SftpRemoteFile[] withUsableNames(String folder) {
        try {
            ChannelSftp bytewise = (ChannelSftp) requireNonNull(session).openChannel("sftp");
            try {
                bytewise.connect();
                bytewise.setFilenameEncoding(ISO_8859_1);
                bytewise.cd(literally(new String((folder.isEmpty() ? "." : folder).getBytes(UTF_8), ISO_8859_1)));
                List<ChannelSftp.LsEntry> entries = bytewise.ls(".");
                for (ChannelSftp.LsEntry entry : entries) {
                    String usable = usable(entry.getFilename());
                    if (!entry.getAttrs().isDir()
                            && !Arrivals.isLeftAlone(entry.getFilename().replaceFirst("\\.done$", ""))
                            && entries.stream()
                                    .noneMatch(other -> other.getFilename().equals(usable))) {
                        rename(bytewise, entry.getFilename(), usable);
                    }
                }
            } finally {
                bytewise.disconnect();
            }
        } catch (JSchException | SftpException e) {
            problems.accept(new IOException("a file in " + folder
                    + " has a name that cannot be used, and it cannot be renamed: " + Words.cause(e)));
        }
        return Stream.of(super.listFiles(folder))
                .filter(file -> !UNUSABLE.matcher(file.getFilename()).find())
                .toArray(SftpRemoteFile[]::new);
    }

    private void rename(ChannelSftp bytewise, String name, String usable) {
        try {
            bytewise.rename(literally(name), usable);
        } catch (SftpException e) {
            problems.accept(new IOException(
                    usable + " cannot be read under the name that it has, and cannot be renamed: " + Words.cause(e)));
        }
    }

    /** JSch takes a path for a pattern. */
    private static String literally(String path) {
        return path.replaceAll("[\\\\*?]", "\\\\$0");
    }

    /** Both hold a name's bytes, one to a character. Those that are in the way are written as in a URL. */
    private static String usable(String bytes) {
        boolean isUtf8 = new String(bytes.getBytes(ISO_8859_1), UTF_8).indexOf(0xfffd) < 0;
        return Pattern.compile(UNUSABLE.pattern() + (isUtf8 ? "" : "|\\P{ASCII}"))
                .matcher(bytes)
                .replaceAll(odd ->
                        String.format(Locale.ROOT, "%%%02X", (int) odd.group().charAt(0)));
    }

    /** Empty if it is not there. */
    Optional<Long> sizeOf(String file) {
        int slash = file.lastIndexOf('/');
        try {
            return Stream.of(super.listFiles(file.substring(0, slash)))
                    .filter(entry -> entry.getFilename().equals(file.substring(slash + 1)))
                    .map(SftpRemoteFile::getFileLength)
                    .findFirst();
        } catch (GenericFileOperationFailedException clearedAway) {
            return Optional.empty();
        }
    }

    void tryListing(String folder) throws IOException {
        try {
            super.listFiles(folder);
        } catch (GenericFileOperationFailedException e) {
            throw new IOException(folder + " cannot be listed: " + Words.cause(e));
        }
    }

    /** Writes, renames and removes a hidden file. */
    void tryWriting(String folder) throws IOException {
        String file = folder + "/.part-check-" + UUID.randomUUID();
        try {
            buildDirectory(folder, folder.startsWith("/"));
            storeFileDirectly(file, "");
            renameFile(file, file + ".tmp");
            deleteFile(file + ".tmp");
        } catch (GenericFileOperationFailedException e) {
            throw new IOException(folder + " cannot be written to: " + Words.cause(e));
        }
    }
}
