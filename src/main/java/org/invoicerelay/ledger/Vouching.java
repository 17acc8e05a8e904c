package org.invoicerelay.ledger;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Refusal;

/** The home folder and the ledger vouch for each other. While they do not, no document changes, and so none is sent. */
public final class Vouching {
    private static final String WAYS_ON = """
            , so it would send again what has been sent. Put the right ledger in place. Failing that, run: ledger recover. \
            To forget what it lacks, run: ledger start-anew --yes.""";

    private final Database database;
    private final Home home;
    private final HomeMark mark;

    Vouching(Database database, Home home) {
        this.database = database;
        this.home = home;
        this.mark = new HomeMark(home);
    }

    /** What is wrong, and what to do about it. The batch folders vouch too, for a home whose mark is missing or was rolled back. */
    public Optional<String> objection() {
        Map.Entry<Long, List<String>> last =
                BatchFolders.in(home.outbox(), home.archive()).lastEntry();
        return markObjection()
                .or(() -> database.read(sql -> (last == null
                                || last.getKey() <= sql.number("SELECT accounted_batches FROM ledger")
                                || last.getValue().contains(Batches.nameOf(sql, last.getKey())))
                        ? Optional.empty()
                        : Optional.of(advise(
                                sql,
                                "does not know the batch " + last.getValue().get(0) + " in this home folder"))));
    }

    /** The part of that which costs little. */
    public Optional<String> markObjection() {
        // The mark first: it never runs ahead of the ledger that it belongs to.
        Optional<HomeMark.Position> marked = mark.read();
        return database.read(sql -> objection(sql, marked, position(sql)));
    }

    static HomeMark.Position position(Sql sql) {
        return sql.first(
                        "SELECT id, progress FROM ledger",
                        row -> new HomeMark.Position(row.getString(1), row.getLong(2)))
                .orElseThrow();
    }

    /** Counts a transaction as its last step, or fails it. On PostgreSQL this also puts commits in one order. */
    HomeMark.Position count(Sql sql) {
        HomeMark.Position reached = sql.first(
                        "UPDATE ledger SET progress = progress + 1 RETURNING id, progress",
                        row -> new HomeMark.Position(row.getString(1), row.getLong(2)))
                .orElseThrow();
        objection(sql, mark.read(), new HomeMark.Position(reached.ledger(), reached.progress() - 1))
                .ifPresent(objection -> {
                    throw new Refusal(objection);
                });
        return reached;
    }

    void committed(HomeMark.Position reached) {
        mark.advanceTo(reached);
    }

    private Optional<String> objection(Sql sql, Optional<HomeMark.Position> marked, HomeMark.Position now) {
        return marked.filter(seen -> !seen.ledger().equals(now.ledger()) || seen.progress() > now.progress())
                .map(seen -> advise(
                        sql,
                        seen.ledger().equals(now.ledger())
                                ? "is older than this home folder, as after a restored backup"
                                : "is not the one that this home folder has worked with"));
    }

    private String advise(Sql sql, String problem) {
        boolean empty = sql.number("SELECT 1 FROM batch LIMIT 1") == 0;
        boolean unmoved =
                empty && database.isShared() && Files.exists(home.root().resolve("ledger.db"));
        return "The ledger (" + database.describe() + ") " + (empty ? "is empty or was missing, and " : "") + problem
                + WAYS_ON + (unmoved ? " To bring ledger.db into it, run: ledger move." : "");
    }
}
