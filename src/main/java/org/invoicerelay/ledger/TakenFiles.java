package org.invoicerelay.ledger;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.slf4j.LoggerFactory;

/** The polled files that were taken lately. A writer that had only stalled goes on writing to one, wherever it was moved. */
public final class TakenFiles {
    private static final Duration WATCHED_FOR = Duration.ofHours(1);
    private static final Duration SHOWN_FOR = Duration.ofDays(31);

    private final Ledger ledger;

    /** @param place its path in the home folder, or on its server */
    public record Taken(long batch, String place, long size) {}

    TakenFiles(Ledger ledger) {
        this.ledger = ledger;
    }

    public void watch(Taken file) {
        ledger.change(transaction -> transaction
                .sql()
                .update(
                        "UPDATE batch SET taken_as = ?, taken_size = ? WHERE id = ? AND taken_size IS NULL",
                        file.place,
                        file.size,
                        file.batch));
    }

    public List<Taken> watchedOf(String source) {
        return ledger.read(sql -> sql.list(
                "SELECT id, taken_as, taken_size FROM batch WHERE taken_as IS NOT NULL AND created_at > ? AND source || '' = ?",
                row -> new Taken(row.getLong(1), row.getString(2), row.getLong(3)),
                ledger.now().minus(WATCHED_FOR),
                source));
    }

    /** If its size is no longer the one that was read, says so on its batch and withdraws what has not left. */
    public void compare(Taken file, long size) {
        if (size == file.size) {
            return;
        }
        Batch batch = ledger.batches().byId(file.batch).orElseThrow();
        String note =
                "it went on being written after it was taken, so its last document may be cut short and later rows are missing; what had not left is withdrawn. Submit the whole file again, from "
                        + file.place;
        ledger.change(transaction -> {
            if (transaction
                            .sql()
                            .update(
                                    "UPDATE batch SET taken_as = NULL, grown_at = ?, notes = ? WHERE id = ? AND grown_at IS NULL",
                                    transaction.now(),
                                    Json.write(Stream.concat(batch.notes().stream(), Stream.of(note))
                                            .toList()),
                                    batch.id())
                    > 0) {
                Withdrawals.recall(transaction, null, "its file grew after it was taken", "batch_id = ?", batch.id());
                transaction.touch(batch.id());
                LoggerFactory.getLogger(TakenFiles.class).warn("{}: {}", batch.name(), note);
            }
        });
        ledger.withdrawals().enforce();
    }

    /** The batches whose files grew and have not come in again, each with what is to be said of it. */
    public Map<Batch, String> grown() {
        Map<Batch, String> grown = new LinkedHashMap<>();
        ledger.batches()
                .list(
                        "AND grown_at > ? AND NOT EXISTS (SELECT 1 FROM batch later WHERE later.id > batch.id AND later.file_name = batch.file_name) ORDER BY grown_at",
                        ledger.now().minus(SHOWN_FOR))
                .forEach(batch ->
                        grown.put(batch, batch.notes().get(batch.notes().size() - 1)));
        return grown;
    }
}
