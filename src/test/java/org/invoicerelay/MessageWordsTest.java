package org.invoicerelay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.invoicerelay.rig.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rewording a message must never change what the product does. Code decides by a type or a {@code Reason}. */
class MessageWordsTest {
    /** What the source calls a message, with any text(), case change or brackets after it. */
    private static final String MESSAGE =
            "\\b(?:\\w*[mM]essage|reason|problem|why|words|faults|objection|describe|heldBy|onPage|cause)\\b"
                    + "(?:\\(\\w*\\)|\\)|\\.(?:text|toString|strip|toLowerCase)\\([\\w.]*\\))*+";

    /** A literal or a constant. */
    private static final String FIXED_TEXT = "(?:\"|(?:\\w+\\.)?[A-Z_]{3,}\\b)";

    private static final Pattern STRING_TEST = Pattern.compile("(?:" + MESSAGE + "|\\.text\\(\\))"
            + "\\.(?:startsWith|endsWith|contains|matches|indexOf|equals|equalsIgnoreCase)\\(" + FIXED_TEXT);

    /** Old result files have only words, and so have the exceptions of the CSV parser and of Java's TLS. */
    private static final Set<String> READERS_OF_OTHERS_WORDS =
            Set.of("ResultTraces.java", "CsvTable.java", "Wire.java");

    private static boolean testsAMessage(String code) {
        return STRING_TEST.matcher(code.replaceAll("\\s*\\n\\s*(?=[.\"])", "")).find();
    }

    @Test
    void nothingDecidesByAMessagesWords() throws IOException {
        List<String> found = new ArrayList<>();
        for (Path file : Product.sources()) {
            if (testsAMessage(Files.readString(file))) {
                found.add(file.getFileName().toString());
            }
        }

        assertThat(found).containsExactlyInAnyOrderElementsOf(READERS_OF_OTHERS_WORDS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "entry.message().text().startsWith(LookAlikes.OPENING)",
                "copy.message()\n    .text()\n    .contains(\", and since \")",
                "earlier.text().startsWith(PAUSED_BY)",
                "trace.message().startsWith(DoubtDecision.CONFIRMED)",
                "problem.startsWith(\"is not used\")",
                "String.valueOf(e.getMessage()).matches(\".*refused.*\")",
                "binding.describe().contains(LOOPBACK)"
            })
    void theRuleFindsSuchATest(String code) {
        assertThat(testsAMessage(code)).isTrue();
    }
}
