package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/** The profile for an export, which says of each line whether it is proved or guessed, with the questions that are left. */
public final class Draft {
    private static final String HINTS = """
              # provider: the name of an account in relay.yaml
              # currency: USD
              # due_days: 30
            # date-format: dd/MM/yyyy
            # decimal-separator: ","
            """;

    private final StringBuilder yaml = new StringBuilder();
    private final Findings findings;
    private final Questions questions;

    private Draft(Findings findings, @Nullable Profile saved) {
        this.findings = findings;
        this.questions = new Questions(findings, saved);
    }

    public static String of(
            Path file, Profile given, Profiles profiles, Map<String, Column> columns, ReadLimits limits) {
        return new Drafting(file, given, profiles, columns, limits)
                .draft(Map.of())
                .yaml();
    }

    /** The table that a draft is about, for a person to see. */
    public record Head(List<String> header, List<Row> rows, List<String> sheets) {}

    public static Head headOf(Path file, Profile given, Map<String, Column> columns, ReadLimits limits) {
        Export export = Export.of(file, given, Vocabulary.PACKED, limits);
        return new Head(
                export.header().cells(),
                Tables.head(export.table()).stream()
                        .filter(row -> row.number() > export.header().number())
                        .toList(),
                List.copyOf(Tables.openAll(
                                file, given.charset(), null, row -> row.cells().size(), limits)
                        .keySet()));
    }

    static Draft anew(Findings findings, Profile given) {
        Draft draft = new Draft(findings, null);
        draft.writeSettings(given);
        draft.writeCalendar(given);
        draft.writeColumns();
        draft.writeOtherColumns();
        draft.writeAnswers();
        draft.writeDefaults();
        return draft;
    }

    static Draft extending(Findings findings, Profile recognised, Profile given) {
        Draft draft = new Draft(findings, recognised);
        draft.writeSettings(given);
        draft.yaml.append("extends: ").append(recognised.name()).append('\n');
        draft.writeAnswers();
        draft.yaml.append("defaults:\n").append(HINTS);
        return draft;
    }

    /** An earlier draft, with questions about what is new in this file. */
    static Draft continuing(Findings findings, Profile earlier) {
        Draft draft = new Draft(findings, earlier);
        draft.yaml.append(Profiles.textOf(earlier));
        draft.writeAnswers();
        return draft;
    }

    public String yaml() {
        return yaml.toString();
    }

    /** The open ones and the answered ones. Each answer may settle later questions, so the first is the one to ask. */
    public List<ColumnQuestion> questions() {
        return questions.all;
    }

    private void writeSettings(Profile given) {
        yaml.append(findings.export.settings()).append("unplaced: hold\nunsent-coding: hold\n");
        for (String setting : List.of("charset", "date-format", "decimal-separator", "calendar")) {
            if (given.text(setting) != null) {
                yaml.append(setting)
                        .append(": ")
                        .append(Json.write(given.yaml().path(setting)))
                        .append('\n');
            }
        }
    }

    private void writeCalendar(Profile given) {
        if (given.text("calendar") == null
                && Stream.of("issue_date", "due_date")
                        .map(findings.texts::get)
                        .anyMatch(index ->
                                index != null && findings.values.get(index).hasBuddhistYears())) {
            yaml.append("calendar: buddhist  # as its years show\n");
        }
    }

    private void writeColumns() {
        section(
                "across",
                "The lines stand side by side.",
                findings.export.across().columns().stream()
                        .map(part -> "- [" + part.stream().map(this::heading).collect(joining(", ")) + "]"));
        section(
                "skip",
                "These rows are other documents, or the other side of a booking.",
                findings.skipped.entrySet().stream()
                        .map(words -> heading(words.getKey()) + ": " + Json.write(words.getValue())));
        yaml.append("columns:\n");
        findings.texts.forEach((column, index) -> writeColumn(column, heading(index), index, "guessed"));
        boolean proved = findings.conclusion.proved();
        findings.conclusion
                .guess()
                .columns()
                .forEach((column, source) -> writeColumn(
                        column,
                        source(column, source, proved),
                        source.indexes().get(0),
                        proved ? "proved" : "guessed"));
    }

    private void writeColumn(String column, String source, int index, String certainty) {
        if (!findings.answers.containsKey(index)) {
            yaml.append("  ")
                    .append(column)
                    .append(": ")
                    .append(source)
                    .append("  # ")
                    .append(certainty)
                    .append(", such as ")
                    .append(example(index))
                    .append('\n');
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

    private void writeOtherColumns() {
        section(
                "bill",
                "An invoice with any other word in one of these columns is held back.",
                questions.billable.entrySet().stream()
                        .map(words -> heading(words.getKey()) + ": " + Json.write(words.getValue())));
        section(
                "undecided",
                "Every invoice is held back until the questions about these columns are answered.",
                questions.undecided.stream().map(index -> "- " + heading(index)));
        section(
                "harmless",
                "These only repeat what the other columns give.",
                findings.conclusion.harmless().entrySet().stream()
                        .map(column -> "- " + heading(column.getKey()) + "  # " + column.getValue()));
        IntStream.range(0, findings.export.width())
                .filter(i -> !findings.isPlaced(i)
                        && !questions.billable.containsKey(i)
                        && !findings.skipped.containsKey(i)
                        && questions.all.stream().noneMatch(question -> question.index() == i))
                .forEach(i -> yaml.append("# not used: ")
                        .append(Words.quote(findings.export.header().cell(i)))
                        .append(", such as ")
                        .append(example(i))
                        .append('\n'));
    }

    private void writeAnswers() {
        List<String> lines = new ArrayList<>();
        findings.answers.forEach((index, answers) -> answers.forEach(answer -> lines.add(line(index, answer))));
        for (ColumnQuestion question : questions.all) {
            if (question.isOpen()) {
                lines.add("## " + question.text() + (question.holds() ? "" : " (This holds nothing back.)"));
                Stream.concat(question.words().stream(), question.choices().stream())
                        .forEach(choice ->
                                lines.add("# " + line(question.index(), choice.answer()) + "  # " + choice.label()
                                        + (choice.assumed() ? ", will be billed unless you say otherwise" : "")));
            }
        }
        section(
                "answers",
                "To answer a question, remove the # before one of its lines, or before each word that is to be billed.",
                lines.stream());
    }

    private String line(int index, ColumnAnswer answer) {
        return "- " + heading(index) + ": " + Json.write(answer.text());
    }

    private void writeDefaults() {
        Guess guess = findings.conclusion.guess();
        yaml.append("defaults:\n");
        if (findings.conclusion.hasTax() && !findings.texts.containsKey("tax_included")) {
            yaml.append("  tax_included: ").append(guess.flags().contains("tax_included") ? "\"yes\"\n" : "\"no\"\n");
        }
        if (guess.flags().contains("discount_after_tax")
                && guess.columns().keySet().stream().anyMatch(column -> column.startsWith("document_discount"))) {
            yaml.append("  discount_after_tax: \"yes\"\n");
        }
        yaml.append(HINTS);
    }

    private void section(String setting, String explanation, Stream<String> lines) {
        String text = lines.map(line -> "  " + line + "\n").collect(joining());
        if (!text.isEmpty()) {
            yaml.append("# ")
                    .append(explanation)
                    .append('\n')
                    .append(setting)
                    .append(":\n")
                    .append(text);
        }
    }

    private String heading(int index) {
        return Json.write(findings.export.header().cell(index));
    }

    private String example(int index) {
        return Words.quote(
                findings.values.get(index).words().stream().findFirst().orElse(""));
    }
}
