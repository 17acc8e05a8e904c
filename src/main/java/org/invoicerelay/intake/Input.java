package org.invoicerelay.intake;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;

/** What a batch is read from. */
public sealed interface Input {
    /** What messages call it. */
    String name();

    Profile profile();

    record OfFile(Path file, String name, Profile profile) implements Input {}

    /** @param ordered whether a row may continue the one above it, as in a file and unlike in a database */
    record OfRows(Table table, List<String> header, String name, Profile profile, boolean ordered) implements Input {}

    /** Rows of text, numbered as they would be in a file under their header. */
    static Input of(String name, List<String> header, List<List<String>> rows, Profile profile) {
        return new OfRows(
                Table.of(IntStream.range(0, rows.size())
                        .mapToObj(i -> new Row(i + 2L, rows.get(i)))
                        .toList()),
                header,
                name,
                profile,
                true);
    }
}
