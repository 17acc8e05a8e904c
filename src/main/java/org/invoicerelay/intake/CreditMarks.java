package org.invoicerelay.intake;

import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.table.Row;

/** What an export says of its credit notes, beside a total below zero. */
final class CreditMarks {
    /** A supplier's credit note is none of these. */
    private static final Pattern TYPES = Pattern.compile(
            "(sales|customer)?(creditnote|creditmemo)|credit|outrefund|accreccredit|return|gutschrift|avoir");

    private static final Pattern FLAGS = Pattern.compile("(is)?(return|creditnote)");

    private CreditMarks() {}

    static boolean isMark(String heading, String cell) {
        return switch (Meaning.of(heading)) {
            case KIND, STATUS -> TYPES.matcher(Headers.key(cell)).matches();
            case SETTLED -> FLAGS.matcher(Headers.key(heading)).matches() && CellReader.isYes(cell);
            default -> false;
        };
    }

    /** Only a type or a flag makes a credit note. A status may mean that an invoice was credited, and a type of just "credit" a sale on credit. */
    static boolean areIn(Layout layout, SourceRow row) {
        return IntStream.range(0, Math.min(layout.header().size(), row.cells().size()))
                .filter(i -> layout.refusals().containsKey(i)
                        || layout.roles().watches().stream().anyMatch(watch -> watch.index() == i))
                .anyMatch(i -> Meaning.of(layout.header().get(i)) != Meaning.STATUS
                        && !Headers.key(row.cells().get(i)).equals("credit")
                        && isMark(layout.header().get(i), Row.trim(row.cells().get(i))));
    }
}
