package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.MessageFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Event;
import org.junit.jupiter.api.Test;

/** The message bundle against the templates and classes that use it. */
class TextsTest {

    private static final String TEMPLATES = "src/main/resources/templates";
    private static final String CLASSES = "src/main/java/org/invoicerelay/console";

    private static String read(String... folders) throws IOException {
        List<String> texts = new ArrayList<>();
        for (String folder : folders) {
            try (Stream<Path> files = Files.walk(Path.of(folder))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    texts.add(Files.readString(file));
                }
            }
        }
        return String.join("\n", texts);
    }

    private static Stream<String> found(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
    }

    /** In a class, a key is the first argument of Texts.of, or any other string that starts as the bundle's keys do. */
    private static Set<String> named() throws IOException {
        String groups = Texts.ALL.keySet().stream()
                .map(key -> key.substring(0, key.indexOf('.')))
                .distinct()
                .collect(joining("|"));
        return Stream.of(
                        found("#\\{([\\w.-]+)", read(TEMPLATES)),
                        found("Texts\\.of\\(\\s*\"([\\w.-]*\\w)\"", read(CLASSES)),
                        found("\"((?:" + groups + ")\\.[\\w.-]*\\w)\"", read(CLASSES)))
                .flatMap(keys -> keys)
                .collect(toSet());
    }

    @Test
    void everyKeyThatIsNamedExists() throws IOException {
        assertThat(named()).hasSizeGreaterThan(300).allMatch(Texts.ALL::containsKey);
        assertThat(Event.Kind.values()).allMatch(kind -> Texts.ALL.containsKey("event." + kind.code()));
        assertThat(State.values()).allMatch(state -> Texts.ALL.containsKey("status." + state.status()));
    }

    /** A key that is put together counts as used if a page names its start, and the product knows the code at its end. */
    @Test
    void noKeyIsUnused() throws IOException {
        Set<String> named = named();
        Set<String> starts = found("[\"'|]([a-z][a-z.]*\\.)(?:[\"'] \\+|\\$\\{)", read(TEMPLATES, CLASSES))
                .collect(toSet());
        Set<String> codes = found(
                        "([\\w-]+)",
                        read("src/main/java", TEMPLATES, "mappings").toLowerCase(Locale.ROOT))
                .collect(toSet());

        assertThat(Texts.ALL.keySet())
                .filteredOn(key -> !named.contains(key))
                .allMatch(key -> starts.stream()
                        .anyMatch(start -> key.startsWith(start)
                                && codes.containsAll(
                                        List.of(key.substring(start.length()).split("\\.")))));
    }

    @Test
    void everyTextWithArgumentsKeepsItsApostrophesAndFillsItsPlaces() {
        assertThat(Texts.ALL.values().stream().filter(text -> text.contains("{")))
                .allSatisfy(text -> {
                    assertThat(text.replace("''", "")).doesNotContain("'");
                    for (int number : List.of(0, 1, 2)) {
                        assertThat(new MessageFormat(text, Locale.ENGLISH)
                                        .format(new Object[] {number, number, number}))
                                .doesNotContain("{", "|");
                    }
                });
    }

    @Test
    void templatesEscapeEverythingAndHoldNoWordsOfTheirOwn() throws IOException {
        String templates = read(TEMPLATES);
        assertThat(templates)
                .doesNotContain("th:utext", "[(")
                .doesNotContainPattern(" (aria-label|data-label|title|placeholder)=\"[^\"]*[a-z]");
        assertThat(templates
                        .replaceAll("<!.*?>|</?[\\w:]+(\\s+[\\w:-]+(=\"[^\"]*\")?)*>|\\[\\[.*?]]", "")
                        .replace("Invoice Relay", ""))
                .doesNotContainPattern("\\p{L}");
    }

    @Test
    void numbersAreWrittenOneWayAndArgumentsStayText() {
        assertThat(Texts.of("overview.faults", 1200, "{0}'s.csv")).isEqualTo("1,200 documents in {0}'s.csv");
        assertThat(Texts.of("fix.cell", "Price", 1200)).isEqualTo("Price, row 1200");
    }
}
