package org.invoicerelay.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.invoicerelay.document.Identity;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Json;

/**
 * The home folder's own record of every request that may have left, and of how accounts were bound and moved. Only recovery reads
 * it. Lines are added inside the ledger's transactions, so they come in order, and there may be one too many but never one too few.
 */
final class Journal {
    private static final String ACCOUNTS = "accounts.jsonl";
    private static final long TRANSACTIONS_A_FILE = 100_000;

    private final Path folder;

    Journal(Home home) {
        this.folder = home.root().resolve("journal");
    }

    static ObjectNode claim(Sql sql, Stored claim) {
        Entry entry = claim.entry();
        Identity identity = entry.identity();
        ObjectNode line = Json.object()
                .put("id", entry.id())
                .put("account", identity.account())
                .put("operation", identity.operation())
                .put("reference", identity.reference())
                .put("attempts", entry.progress().attempts())
                .put("sent_at", requireNonNull(entry.progress().sentAt()).toEpochMilli())
                .put("customer", entry.customer())
                .put("received_on", claim.receivedOn())
                .put("content", claim.content());
        if (!identity.bills() || !entry.linkedIds().isEmpty()) {
            sql.each(
                    "SELECT subject, links, linked_ids FROM document WHERE id = ?",
                    row -> line.put("subject", row.getString(1))
                            .put("links", row.getString(2))
                            .put("linked_ids", row.getString(3)),
                    entry.id());
        }
        return line;
    }

    static ObjectNode move(Sql sql, String from, String to) {
        return Json.object()
                .put("from", from)
                .put("to", to)
                .put(
                        "last_batch",
                        Math.max(
                                sql.number("SELECT max(id) FROM batch"),
                                sql.number("SELECT accounted_batches FROM ledger")));
    }

    static ObjectNode binding(String account, Binding binding) {
        return Json.object()
                .put("bound", account)
                .put("type", binding.type())
                .put("address", binding.address())
                .put("project", binding.project());
    }

    void append(long progress, List<ObjectNode> lines) {
        if (lines.isEmpty()) {
            return;
        }
        // The line break comes first, to end a line that a crash has cut short.
        StringBuilder text = new StringBuilder();
        lines.forEach(line -> text.append('\n').append(Json.write(line.put("progress", progress))));
        Path file = folder.resolve(
                lines.get(0).has("reference")
                        ? "requests-" + (1_000_000 + progress / TRANSACTIONS_A_FILE) + ".jsonl"
                        : ACCOUNTS);
        try {
            if (!Files.exists(file)) {
                Files.createDirectories(folder);
            }
            try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
                out.write(text.toString().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new LedgerException(e);
        }
    }

    /** Bindings, moves, and the ranges of batches that were given up. */
    List<JsonNode> accountLines() {
        List<JsonNode> lines = new ArrayList<>();
        read(folder.resolve(ACCOUNTS), lines::add);
        return lines;
    }

    void forEachClaim(Consumer<JsonNode> each) {
        Stream.of(requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.matches("requests-\\d+\\.jsonl"))
                .sorted()
                .forEach(name -> read(folder.resolve(name), each));
    }

    private static void read(Path file, Consumer<JsonNode> each) {
        if (Files.exists(file)) {
            try (BufferedReader lines = new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
                lines.lines()
                        .map(Json::readIfValid)
                        .filter(line -> line.has("progress"))
                        .forEach(each);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
