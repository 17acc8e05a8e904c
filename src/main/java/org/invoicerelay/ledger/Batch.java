package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * One file, or one poll of a table.
 *
 * @param name safe as a file name everywhere
 * @param source send, inbox, console, api, route, paid, or the name of a configured source
 * @param profile the JSON of the profile it was read with
 * @param stoppedBy the person who interrupted it
 * @param actor who submitted it; null for a source
 * @param approvalReason why it needs approval; null if it does not
 */
public record Batch(
        long id,
        String name,
        String source,
        String fileName,
        List<String> header,
        String profile,
        List<String> notes,
        long revision,
        long published,
        Instant createdAt,
        @Nullable Instant finishedAt,
        @Nullable String stoppedBy,
        @Nullable String actor,
        @Nullable String approvalReason,
        @Nullable String approvedBy) {

    static final String SELECT =
            "SELECT id, name, source, file_name, header, profile, notes, revision, published, created_at, finished_at, stopped_by, actor, approval_reason, approved_by FROM batch WHERE reader IS NULL ";

    static Batch read(ResultSet row) throws SQLException {
        return new Batch(
                row.getLong(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                Json.texts(Json.read(row.getString(5))),
                row.getString(6),
                Json.texts(Json.read(row.getString(7))),
                row.getLong(8),
                row.getLong(9),
                Instant.ofEpochMilli(row.getLong(10)),
                Sql.instant(row, 11),
                row.getString(12),
                row.getString(13),
                row.getString(14),
                row.getString(15));
    }

    public boolean awaitsApproval() {
        return approvalReason != null && approvedBy == null;
    }

    /** Whether it goes on only at a person's word. */
    public boolean isHeld() {
        return stoppedBy != null || awaitsApproval();
    }

    public Profile readWith() {
        return new Profile((ObjectNode) Json.read(profile));
    }

    static long firstDocument(long batch) {
        return batch * Entry.PER_BATCH;
    }

    static long lastDocument(long batch) {
        return (batch + 1) * Entry.PER_BATCH - 1;
    }
}
