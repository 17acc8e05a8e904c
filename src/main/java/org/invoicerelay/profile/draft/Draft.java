package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Meaning;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/** Writes the profile for an export, saying of each line whether it is proved, guessed or open. */
public final class Draft {
    private final StringBuilder yaml = new StringBuilder();
    private final Export export;
    private final List<String> header;

    private Draft(Export export) {
        this.export = export;
        this.header = export.header().cells();
    }

    public static String of(
            Path file, Profile given, Profiles profiles, Map<String, Column> columns, ReadLimits limits) {
        Draft draft = new Draft(Export.of(file, given, columns, limits));
        List<String> keys = Headers.keys(draft.header);
        Optional<Profile> builtIn = Profiles.bestAmong(profiles.recognisable(), keys);
        draft.yaml.append(draft.export.settings()).append("unplaced: hold\n");
        for (String setting : List.of("charset", "date-format", "decimal-separator", "calendar")) {
            if (given.text(setting) != null) {
                draft.yaml
                        .append(setting)
                        .append(": ")
                        .append(Json.write(given.yaml().path(setting)))
                        .append('\n');
            }
        }
        if (builtIn.isPresent()) {
            draft.yaml.append("extends: ").append(builtIn.get().name()).append("\ndefaults:\n");
        } else {
            draft.describe(TextHints.guess(draft.header, columns), given.decimalSeparator());
        }
        return draft.yaml.append("""
                  # provider: the name of an account in relay.yaml
                  # currency: USD
                  # due_days: 30
                # date-format: dd/MM/yyyy
                # decimal-separator: ","
                """).toString();
    }

    /** The table that a draft is about, for a person to see. */
    public record Head(List<String> header, List<Row> rows, List<String> sheets) {}

    public static Head headOf(Path file, Profile given, Map<String, Column> columns, ReadLimits limits) {
        Export export = Export.of(file, given, columns, limits);
        return new Head(
                export.header().cells(),
                Tables.head(export.table()).stream()
                        .filter(row -> row.number() > export.header().number())
                        .toList(),
                List.copyOf(Tables.openAll(
                                file, given.charset(), null, row -> row.cells().size(), limits)
                        .keySet()));
    }

    private void describe(Map<String, Integer> texts, @Nullable Character separator) {
        List<List<Row>> invoices =
                Sample.invoicesOf(export.table(), export.header(), texts.getOrDefault("reference", 0));
        Sample whole = new Sample(header, invoices, export.firstCellOfLines(), separator);
        Optional<Bookings> bookings = Bookings.in(header, invoices);
        Sample sample = bookings.map(ledger -> new Sample(header, ledger.income(), 0, separator))
                .orElse(whole);
        Conclusion conclusion =
                Conclusion.of(new Search(sample, texts).find(), sample, texts.containsKey("tax_included"));
        Set<Integer> placed = new HashSet<>(texts.values());
        bookings.ifPresent(ledger -> {
            if (ledger.balance(whole, conclusion.guess().indexOf("line_amount"))) {
                yaml.append("skip: {")
                        .append(heading(ledger.side()))
                        .append(": ")
                        .append(Json.write(ledger.owingWords()))
                        .append("}  # the other side of each booking\n");
                placed.add(ledger.side());
            } else {
                conclusion
                        .questions()
                        .put(ledger.side(), "which rows are the invoice's lines? Say so with only or skip.");
            }
        });
        yaml.append("columns:\n");
        texts.forEach((column, index) ->
                line("  " + column + ": " + heading(index), "guessed, such as " + example(sample, index)));
        Stream.of("reference", "description")
                .filter(column -> !texts.containsKey(column))
                .forEach(column -> yaml.append("  # ").append(column).append(": no heading was found\n"));
        conclusion.guess().columns().forEach((column, source) -> {
            line(
                    "  " + column + ": " + source(column, source, conclusion.proved()),
                    (conclusion.proved() ? "proved" : "guessed") + ", such as "
                            + example(sample, source.indexes().get(0)));
            placed.addAll(source.indexes());
        });
        IntStream.range(0, header.size())
                .filter(i -> !conclusion.hasTax()
                        && Meaning.of(header.get(i)) == Meaning.TAXED
                        && sample.cells(i).anyMatch(cell -> cell.contains("%"))
                        && conclusion.guess().columns().containsKey("total"))
                .boxed()
                .findFirst()
                .filter(placed::add)
                .ifPresent(i -> line("  tax_name: " + heading(i), "guessed, such as " + example(sample, i)));
        list(
                "undecided",
                "Open questions. They hold every invoice until the column is mapped, or listed under ignore.",
                conclusion.questions(),
                placed);
        list("harmless", "These only repeat what the other columns give.", conclusion.harmless(), placed);
        IntStream.range(0, header.size())
                .filter(i -> !placed.contains(i) && !header.get(i).isEmpty())
                .forEach(i -> yaml.append("# not used: ")
                        .append(Words.quote(header.get(i)))
                        .append(", such as ")
                        .append(example(sample, i))
                        .append('\n'));
        yaml.append("defaults:\n");
        if (conclusion.hasTax() && !texts.containsKey("tax_included")) {
            yaml.append("  tax_included: ")
                    .append(conclusion.guess().flags().contains("tax_included") ? "\"yes\"\n" : "\"no\"\n");
        }
        if (conclusion.guess().flags().contains("discount_after_tax")) {
            yaml.append("  discount_after_tax: \"yes\"\n");
        }
    }

    /** Only a total tells a fraction from a small rate. Left unsaid, such a column holds its invoices back. */
    private String source(String column, Guess.Source source, boolean proved) {
        String rates =
                proved && column.endsWith("_rate") ? ", rates: " + (source.fraction() ? "fraction" : "percent") : "";
        String options = rates + (source.negated() ? ", negated: true" : "");
        String headings = source.indexes().stream().map(this::heading).collect(joining(", "));
        if (source.indexes().size() > 1) {
            return "{sum: [" + headings + "]" + options + "}";
        }
        return options.isEmpty() ? headings : "{from: " + headings + options + "}";
    }

    private void list(String setting, String explanation, Map<Integer, String> remarks, Set<Integer> placed) {
        if (!remarks.isEmpty()) {
            yaml.append("# ").append(explanation).append('\n').append(setting).append(":\n");
            remarks.forEach((index, remark) -> line("  - " + heading(index), remark));
            placed.addAll(remarks.keySet());
        }
    }

    private void line(String setting, String remark) {
        yaml.append(setting).append("  # ").append(remark).append('\n');
    }

    private String heading(int index) {
        return Json.write(header.get(index));
    }

    private static String example(Sample sample, int index) {
        return Words.quote(sample.cells(index).findFirst().orElse(""));
    }
}
