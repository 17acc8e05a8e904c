package org.invoicerelay.source;

import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** An entry under {@code relay.sources}. */
public sealed interface SourceSettings {
    /** Names that batches from elsewhere carry as their source. */
    Set<String> RESERVED = Set.of("send", "inbox", "console", "api", "paid");

    String name();

    Duration pollInterval();

    @Nullable
    String profile();

    /** @param doneFile whether a file is whole when NAME.done stands beside it, rather than when it stops growing */
    record Sftp(
            String name,
            Duration pollInterval,
            @Nullable String profile,
            String host,
            int port,
            String username,
            Secret password,
            @Nullable Path privateKey,
            Secret passphrase,
            Path knownHosts,
            String directory,
            String resultsDirectory,
            boolean doneFile,
            Duration quietTime,
            Duration timeout)
            implements SourceSettings {}

    /**
     * Has either a table, or a select and perhaps an update.
     *
     * @param timeout how long the database may stay silent
     */
    record Sql(
            String name,
            Duration pollInterval,
            @Nullable String profile,
            Secret url,
            @Nullable String username,
            Secret password,
            @Nullable String table,
            @Nullable String select,
            @Nullable String update,
            ZoneId zone,
            Duration timeout)
            implements SourceSettings {}

    static List<SourceSettings> readAll(Section sources, Home home) {
        List<SourceSettings> all = new ArrayList<>();
        sources.entries().forEach((name, source) -> {
            if (RESERVED.contains(name)) {
                throw sources.refuse(name, "is a reserved name; choose another");
            }
            Duration every = source.positiveDuration("poll-interval", Duration.ofSeconds(5));
            all.add(
                    switch (source.required("type")) {
                        case "sftp" -> sftp(name, every, source, home);
                        case "sql" -> sql(name, every, source);
                        default -> throw source.refuse("type", "must be sftp or sql");
                    });
        });
        return all;
    }

    private static Sftp sftp(String name, Duration every, Section source, Home home) {
        String key = source.text("private-key");
        Secret password = source.secret("password");
        if (key == null && !password.isGiven()) {
            throw source.refuse("password", "or private-key is required");
        }
        String knownHosts = source.text("known-hosts");
        if (knownHosts == null) {
            throw source.refuse(
                    "known-hosts", "is required: a file with the server's host key, as ssh-keyscan prints it");
        }
        String directory = source.text("directory", ".");
        String results = source.text("results-directory", directory + "/results");
        if (Path.of(results).normalize().equals(Path.of(directory).normalize())) {
            throw source.refuse(
                    "results-directory", "must differ from directory, or results would be taken as batches");
        }
        return new Sftp(
                name,
                every,
                source.text("profile"),
                source.required("host"),
                source.integer("port", 22, 1, 65_535),
                source.required("username"),
                password,
                key == null ? null : home.root().resolve(key),
                source.secret("passphrase"),
                home.root().resolve(knownHosts),
                directory,
                results,
                source.flag("done-file", false),
                source.duration("quiet-time", Duration.ofSeconds(10)),
                source.positiveDuration("timeout", Duration.ofSeconds(30)));
    }

    private static Sql sql(String name, Duration every, Section source) {
        String table = source.text("table");
        String select = source.text("select");
        String update = source.text("update");
        Secret url = source.secret("url");
        if (!url.isGiven()) {
            throw source.refuse("url", "is required");
        } else if ((table == null) == (select == null) || (table != null && update != null)) {
            throw source.refuse(
                    "table", "or else select (with update, if there is write-back) is required, but not both");
        } else if (table != null && !table.matches("(?:[\\p{L}_][\\p{L}\\p{N}_]*|\"[^\"]+\"|`[^`]+`|\\[[^]]+]|\\.)+")) {
            throw source.refuse("table", "is not the name of a table");
        }
        if (update != null) {
            WriteBack.unknownParameter(update).ifPresent(unknown -> {
                throw source.refuse(
                        "update", "has the parameter :" + unknown + Words.suggestion(unknown, WriteBack.PARAMETERS));
            });
        }
        return new Sql(
                name,
                every,
                source.text("profile"),
                url,
                source.text("username"),
                source.secret("password"),
                table,
                select,
                update,
                source.parsed("time-zone", (ZoneId) ZoneOffset.UTC, ZoneId::of, "a zone such as Asia/Bangkok"),
                source.positiveDuration("timeout", Duration.ofMinutes(table == null ? 5 : 1)));
    }
}
