package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.profile.vocabulary.Term;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file. It stays in the form of its YAML, so that it can be laid over another and stored with a batch.
 * {@link Profiles} has checked its keys and values.
 */
public record Profile(ObjectNode yaml) {
    private static final Set<String> MERGED_BY_ENTRY =
            Set.of("columns", "defaults", "accounts", "refuse", "only", "skip", "bill", "means");

    /** What the setting {@code means} can say of a heading. */
    public static final Map<String, Term> MEANINGS =
            Map.of("paid", Term.PAID, "due", Term.DUE, "company_total", Term.COMPANY_TOTAL);

    public static Profile none() {
        return new Profile(Json.object());
    }

    /** For a database's rows, where text that holds a number or a date has no file around it to settle its format. */
    public static Profile ofTypedRows() {
        return none().with("decimal-separator", ".").with("date-format", "yyyy-MM-dd");
    }

    /** This profile with another's settings laid over it. */
    public Profile overriddenBy(Profile top) {
        ObjectNode merged = yaml.deepCopy();
        for (Map.Entry<String, JsonNode> setting : top.yaml.properties()) {
            if (MERGED_BY_ENTRY.contains(setting.getKey()) && setting.getValue() instanceof ObjectNode entries) {
                merged.withObjectProperty(setting.getKey()).setAll(entries.deepCopy());
            } else {
                merged.set(setting.getKey(), setting.getValue());
            }
        }
        if (name() != null && top.name() != null) {
            merged.put("name", name() + " + " + top.name());
        }
        return new Profile(merged);
    }

    public Profile with(String setting, String value) {
        return new Profile(yaml.deepCopy().put(setting, value));
    }

    public @Nullable String name() {
        return text("name");
    }

    public @Nullable String text(String setting) {
        return Json.text(yaml.path(setting));
    }

    public Map<String, ColumnSource> columns() {
        Map<String, ColumnSource> columns = new LinkedHashMap<>();
        yaml.path("columns")
                .properties()
                .forEach(column -> columns.put(column.getKey(), ColumnSource.parse(column.getValue())));
        return columns;
    }

    public Map<String, String> defaults() {
        return texts("defaults");
    }

    /** The account for each currency. */
    public Map<String, String> accounts() {
        return texts("accounts");
    }

    /** By heading, the words that mark an invoice as not to be billed, such as a status of "Void". */
    public Map<String, List<String>> refusals() {
        return wordsByHeading("refuse");
    }

    /** A heading's entry in a setting that goes by heading; null if it has none. */
    public @Nullable List<String> entryFor(String setting, String heading) {
        return wordsByHeading(setting).entrySet().stream()
                .filter(entry ->
                        !heading.isEmpty() && Headers.key(entry.getKey()).equals(Headers.key(heading)))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** The headings that it reads, checks or asks about, by which its header can be found. */
    public List<String> headings() {
        return Stream.of(
                        columns().values().stream().flatMap(source -> source.headings().stream()),
                        wordsByHeading("bill").keySet().stream(),
                        Json.texts(yaml.path("undecided")).stream())
                .flatMap(each -> each)
                .toList();
    }

    Map<String, List<String>> wordsByHeading(String setting) {
        Map<String, List<String>> words = new LinkedHashMap<>();
        yaml.path(setting).properties().forEach(rule -> words.put(rule.getKey(), Json.texts(rule.getValue())));
        return words;
    }

    /** Whether a column without a role holds back the invoices it touches, as in built-in profiles and drafts. */
    public boolean isStrict() {
        return "hold".equals(text("unplaced"));
    }

    /** Whether coding that would not reach the provider's books holds an invoice back. A profile from before the setting only warns. */
    public boolean holdsUnsentCoding() {
        return yaml.has("unsent-coding")
                ? "hold".equals(text("unsent-coding"))
                : yaml.path("columns").isEmpty();
    }

    public boolean sendsCreditNotes() {
        return yaml.path("credit-notes").asBoolean();
    }

    public Profile withCreditNotes(boolean wanted) {
        return wanted ? new Profile(yaml.deepCopy().put("credit-notes", true)) : this;
    }

    /** Whether a part-paid invoice is billed for what is still due, rather than held back. */
    public boolean billsBalances() {
        return "balance".equals(text("part-paid"));
    }

    /** Whether a list of headings has this one. Under harmless, a final star stands for any ending. */
    public boolean lists(String setting, String heading) {
        String key = Headers.key(heading);
        return Json.texts(yaml.path(setting)).stream()
                .anyMatch(entry -> key.equals(Headers.key(entry))
                        || (setting.equals("harmless") && entry.endsWith("*") && key.startsWith(Headers.key(entry))));
    }

    public Profile without(String... settings) {
        return new Profile(yaml.deepCopy().remove(List.of(settings)));
    }

    public List<String> ignored() {
        return Json.texts(yaml.path("ignore"));
    }

    /** Whether this describes a foreign export, whose "Customer ID" or "Title" need not mean what ours does. */
    public boolean isForeignExport() {
        return yaml.has("recognise");
    }

    public boolean recognises(Collection<String> headingKeys) {
        return yaml.path("recognise")
                .valueStream()
                .anyMatch(layout -> headingKeys.containsAll(Headers.keys(Json.texts(layout))));
    }

    boolean knowsAllOf(Collection<String> headingKeys) {
        return yaml.path("recognise")
                .valueStream()
                .map(layout -> Headers.keys(Json.texts(layout)))
                .anyMatch(known -> headingKeys.stream().allMatch(key -> key.isEmpty() || known.contains(key)));
    }

    /** How many of its columns a header has, which tells a program's full export from its list of invoices. */
    public long columnsAmong(Collection<String> headingKeys) {
        return columns().values().stream()
                .filter(source -> Headers.keys(source.headings()).stream().anyMatch(headingKeys::contains))
                .count();
    }

    public @Nullable Charset charset() {
        String name = text("charset");
        return name == null ? null : Charset.forName(name);
    }

    public @Nullable Character decimalSeparator() {
        String separator = text("decimal-separator");
        return separator == null ? null : separator.charAt(0);
    }

    public boolean isBuddhist() {
        return "buddhist".equals(text("calendar"));
    }

    private Map<String, String> texts(String setting) {
        Map<String, String> texts = new LinkedHashMap<>();
        yaml.path(setting)
                .properties()
                .forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
        return texts;
    }
}
