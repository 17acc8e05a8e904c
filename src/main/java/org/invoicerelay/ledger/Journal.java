package org.invoicerelay.ledger;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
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
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Privacy;

/**
 * The home folder's own record of every request that may have left, and of how accounts were bound and moved. Only recovery reads
 * it. Lines are added inside the ledger's transactions, so they come in order, and a crash of the process may leave one too many but never one too few.
 * They are not synced, so a power cut may lose the last.
 */
final class Journal {
    private static final String ACCOUNTS = "accounts.jsonl";
    private static final String ERASED = "erased";
    private static final Pattern ID = Pattern.compile("\\{\"id\":(\\d+),");
    private static final long TRANSACTIONS_A_FILE = 100_000;

    private final Path folder;

    Journal(Home home) {
        this.folder = home.root().resolve("journal");
    }

    void keepPrivate() {
        Privacy.keepToOwner(folder);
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
                Privacy.keepToOwner(Files.createDirectories(folder));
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
        requestFiles()
                .forEach(file -> read(
                        file,
                        line -> each.accept(
                                line.has(ERASED)
                                        ? ((ObjectNode) line)
                                                .put("customer", Erasure.NAME)
                                                .put(
                                                        "content",
                                                        contentOf(line.path(ERASED)
                                                                .asText()
                                                                .split(" ", -1)))
                                        : line)));
    }

    private static String contentOf(String[] erased) {
        return Stored.erased(erased.length == 1 ? null : new Money(new BigDecimal(erased[1]), erased[2]), erased[0]);
    }

    private List<Path> requestFiles() {
        return Stream.of(requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.matches("requests-\\d+\\.jsonl"))
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    /** Each line is written over in place and padded, so that others can go on appending meanwhile. */
    void erase(LongPredicate isErased) {
        for (Path file : requestFiles()) {
            try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1);
                    RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
                long position = 0;
                for (String bytes = lines.readLine(); bytes != null; bytes = lines.readLine()) {
                    Matcher id = ID.matcher(bytes);
                    if (id.lookingAt() && isErased.test(Long.parseLong(id.group(1)))) {
                        byte[] erased = withoutContent(Json.readIfValid(new String(bytes.getBytes(ISO_8859_1), UTF_8)))
                                .getBytes(UTF_8);
                        // Only a content too short to say anything of anyone is shorter than its digest.
                        if (erased.length <= bytes.length()) {
                            out.seek(position);
                            out.write(erased);
                            out.write(" ".repeat(bytes.length() - erased.length).getBytes(UTF_8));
                        }
                    }
                    position += bytes.length() + 1;
                }
                out.getFD().sync();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Empty for a line that a crash has cut short. */
    private static String withoutContent(JsonNode line) {
        if (line instanceof ObjectNode claim && claim.has("content")) {
            String content = claim.remove("content").asText();
            Money total = Document.fromContent(new Identity("", "", ""), content, LocalDate.EPOCH)
                    .total();
            claim.put(
                            ERASED,
                            Stored.fingerprintOf(content)
                                    + (total == null
                                            ? ""
                                            : " " + total.amount().toPlainString() + " " + total.currency()))
                    .remove("customer");
        }
        return line.isObject() ? Json.write(line) : "";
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
