package org.invoicerelay.results;

import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.profile.CarriedProfile;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Words;

/** The original rows of documents that can be sent again, with their status, its reason and how they were read. */
public final class DeadLetterSheet {
    private final SheetWriter sheet;
    private final int width;
    private final String reading;
    private final List<Integer> kept;

    public DeadLetterSheet(Writer out, List<String> header) {
        this(out, header, Profile.none());
    }

    public DeadLetterSheet(Writer out, List<String> header, Profile profile) {
        this.reading = CarriedProfile.text(profile, header);
        this.sheet = new SheetWriter(out, true);
        this.width = header.size();
        this.kept = ownColumns(header);
        sheet.write(row(header, "relay_status", "relay_message", CarriedProfile.HEADING));
    }

    /** The indexes of a header's columns, less those that an earlier dead-letter file added. */
    public static List<Integer> ownColumns(List<String> header) {
        return IntStream.range(0, header.size())
                .filter(i -> !header.get(i).toLowerCase(Locale.ROOT).startsWith("relay_"))
                .boxed()
                .toList();
    }

    public void add(Documents.Result result) {
        result.rows()
                .forEach(row -> sheet.write(row(
                        row.cells(),
                        result.entry().state().status(),
                        result.entry().message(),
                        reading)));
    }

    /** Surplus cells stay beyond the header, so that a row dropped in again uncorrected is refused again. */
    private List<String> row(List<String> cells, String status, String message, String readWith) {
        List<String> row = new ArrayList<>();
        kept.forEach(i -> row.add(i < cells.size() ? cells.get(i) : ""));
        row.add(status);
        row.add(Words.shorten(message, 8000));
        row.add(readWith);
        row.addAll(cells.subList(Math.min(width, cells.size()), cells.size()));
        return row;
    }
}
