package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.JoinedTable;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/** A profile's {@code join}: the file that is read holds the invoices, and another file or sheet their lines. */
public record Join(Path invoices, Path lines, Profile profile) {
    /** The file of lines is looked for beside the invoices, and then beside the profile. */
    public static Optional<Join> of(Path file, Profile profile) {
        JsonNode join = profile.yaml().path("join");
        if (!join.isObject()) {
            return Optional.empty();
        } else if (!join.has("by") || !(join.has("file") || (join.has("sheet") && profile.text("sheet") != null))) {
            throw new Refusal("join needs by, and either a file, or a sheet besides the profile's own sheet");
        }
        String name = Json.text(join.path("file"));
        Path beside = name == null ? file : file.resolveSibling(name);
        return Optional.of(new Join(
                file,
                Files.exists(beside)
                        ? beside
                        : Path.of(
                                join.path("folder").asText(), join.path("file").asText()),
                profile));
    }

    public JoinedTable open(ReadLimits limits) {
        JsonNode join = profile.yaml().path("join");
        List<String> keys = Json.texts(join.path("by"));
        return new JoinedTable(
                side(invoices, profile.text("sheet"), keys.get(0), "the table of invoices", limits),
                side(
                        lines,
                        Json.text(join.path("sheet")),
                        keys.get(keys.size() - 1),
                        join.path(join.has("file") ? "file" : "sheet").asText(),
                        limits));
    }

    private JoinedTable.Side side(Path file, @Nullable String sheet, String heading, String name, ReadLimits limits) {
        ToIntFunction<Row> place = row -> Headers.keys(row.cells()).indexOf(Headers.key(heading));
        try {
            Table table = Tables.open(
                    file,
                    profile.charset(),
                    sheet,
                    row -> place.applyAsInt(row) < 0 ? 0 : row.cells().size(),
                    limits);
            Row header = Tables.head(table).stream()
                    .filter(row -> place.applyAsInt(row) >= 0)
                    .findFirst()
                    .orElseThrow(() -> new Refusal("it has no column " + Words.quote(heading) + " to join by"));
            return new JoinedTable.Side(name, table, header, place.applyAsInt(header));
        } catch (Refusal e) {
            throw new Refusal(UserMessage.of(name, ": ", e.message()), e);
        }
    }
}
