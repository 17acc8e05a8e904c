package org.invoicerelay.profile;

import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.table.Row;

/**
 * A profile's {@code across}: an invoice's lines stand in numbered columns of one row.
 *
 * @param columns for each part of a line, such as its price, the index of its cell in the first line, the second, and so on
 */
public record SideBySide(List<List<Integer>> columns) {
    public SideBySide {
        if (columns.stream().map(List::size).distinct().count() > 1) {
            throw new Refusal("each list under across needs one heading for each line");
        }
    }

    /** The cells that hold the same part as this one, itself included. */
    public List<Integer> alike(int index) {
        return columns.stream().filter(part -> part.get(0) == index).findFirst().orElse(List.of(index));
    }

    /** A row's cells once for each line that it has, with the cells of its other lines emptied. */
    public List<List<String>> linesOf(List<String> cells) {
        if (columns.isEmpty()) {
            return List.of(cells);
        }
        List<List<String>> lines = new ArrayList<>();
        for (int line = 0; line < columns.get(0).size(); line++) {
            List<String> own = new ArrayList<>(cells);
            boolean filled = false;
            for (List<Integer> part : columns) {
                for (int index :
                        part.stream().filter(index -> index < cells.size()).toList()) {
                    if (index == part.get(line)) {
                        filled |= !Row.isEmptyOrZero(Row.trim(cells.get(index)));
                    } else {
                        own.set(index, "");
                    }
                }
            }
            if (filled) {
                lines.add(own);
            }
        }
        return lines.isEmpty() ? List.of(cells) : lines;
    }
}
