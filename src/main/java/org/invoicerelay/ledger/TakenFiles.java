package org.invoicerelay.ledger;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.UserMessage;
import org.slf4j.LoggerFactory;

/** The polled files that were taken lately. A writer that had only stalled goes on writing to one, wherever it was moved. */
public final class TakenFiles {
    private static final Duration WATCHED_FOR = Duration.ofHours(1);
    private static final Duration SHOWN_FOR = Duration.ofDays(31);

    private final Store store;

    /** @param place its path in the home folder, or on its server */
    public record Taken(long batch, String place, long size) {}

    TakenFiles(Store store) {
        this.store = store;
    }

    public void watch(Taken file) {
        store.change(tx -> tx.batches.markTaken(file));
    }

    public List<Taken> watchedOf(String source) {
        return store.read(db -> db.batches.takenSince(store.now().minus(WATCHED_FOR), source));
    }

    /** If its size is no longer the one that was read, says so on its batch and withdraws what has not left. */
    public void compare(Taken file, long size) {
        if (size == file.size) {
            return;
        }
        Batch batch = store.read(db -> db.batches.byId(file.batch)).orElseThrow();
        String note =
                "it went on being written after it was taken, so its last document may be cut short and later rows are missing; what was not yet sent is withdrawn. Submit the whole file again, from "
                        + file.place;
        List<UserMessage> notes = Stream.concat(batch.notes().stream(), Stream.of(UserMessage.of(note)))
                .toList();
        store.change(tx -> {
            if (tx.batches.markGrown(batch.id(), notes, tx.now())) {
                tx.recall(DocumentTable.BATCH.is(batch.id()), null, "its file grew after it was taken");
                tx.touch(batch.id());
                LoggerFactory.getLogger(TakenFiles.class).warn("{}: {}", batch.name(), note);
            }
        });
        new Withdrawals(store).enforce();
    }

    /** The batches whose files grew and have not come in again, each with what is to be said of it. */
    public Map<Batch, String> grown() {
        Map<Batch, String> grown = new LinkedHashMap<>();
        store.read(db -> db.batches.grownSince(store.now().minus(SHOWN_FOR)))
                .forEach(batch -> grown.put(
                        batch, batch.notes().get(batch.notes().size() - 1).text()));
        return grown;
    }
}
