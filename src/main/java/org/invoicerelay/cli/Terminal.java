package org.invoicerelay.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/**
 * A command's link to whoever runs it.
 *
 * @param interactive whether a person is watching, so that a progress bar is of use
 */
public record Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean interactive, StopSignal stop) {
    public Terminal(PrintWriter out, PrintWriter err, boolean interactive, StopSignal stop) {
        this(System.in, out, err, interactive, stop);
    }

    /** A line of the result. Text from files and providers cannot move the cursor. */
    void print(String line) {
        out.write(Words.oneLine(line) + "\n");
    }

    void printJson(JsonNode json) {
        out.write(Json.write(json) + "\n");
    }

    /** A line that is not part of the result. */
    void note(String line) {
        out.flush();
        err.write(Words.oneLine(line) + "\n");
        err.flush();
    }

    /** Rows as columns of even width. The last column may run on. */
    void printTable(String indent, List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        rows.forEach(row ->
                IntStream.range(0, row.size()).forEach(i -> widths[i] = Math.max(widths[i], width(row.get(i)))));
        for (List<String> row : rows) {
            print(indent
                    + IntStream.range(0, row.size())
                            .mapToObj(i -> row.get(i) + " ".repeat(widths[i] - width(row.get(i))))
                            .collect(joining("  "))
                            .stripTrailing());
        }
    }

    /** Thai vowels and tone marks stand above or below a letter, and take no room. */
    private static int width(String text) {
        return (int) text.codePoints()
                .filter(c -> Character.getType(c) != Character.NON_SPACING_MARK)
                .count();
    }

    void flush() {
        out.flush();
        err.flush();
    }
}
