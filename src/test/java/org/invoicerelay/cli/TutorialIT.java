package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Runs the tutorial's commands through the jar, and finds each line of its output in what they print. */
@EnabledIfSystemProperty(named = "slow", matches = "true")
class TutorialIT extends RigTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)(.*?)```(\\w+)\n(.*?)```");
    private static final Pattern CURL = Pattern.compile("curl .*?(?:-d '(.*)' )?http://127.0.0.1:8099(\\S+)");

    @Test
    void itsCommandsPrintWhatItShows(@TempDir Path folder) throws Exception {
        StringBuilder printed = new StringBuilder();
        for (MatchResult block : BLOCK.matcher(Files.readString(Path.of("docs/tutorial.md")))
                .results()
                .toList()) {
            switch (block.group(2)) {
                case "csv" ->
                    Files.writeString(
                            folder.resolve(block.group(1).replaceAll("(?s).*`(\\w+\\.csv)`.*", "$1")), block.group(3));
                case "sh" -> {
                    printed.setLength(0);
                    for (String command : block.group(3).lines().toList()) {
                        printed.append(run(command, folder));
                    }
                }
                default -> assertThat(undated(printed.toString())).containsSubsequence(undated(block.group(3)));
            }
        }

        assertThat(rig.invoices("xero")).hasSize(2);
        assertThat(rig.sandbox.books("xero").created("credit_note")).hasSize(1);
    }

    private String run(String command, Path folder) throws Exception {
        Matcher curl = CURL.matcher(command);
        if (curl.matches()) {
            assertThat(new Visitor("http://127.0.0.1:" + rig.sandbox.port())
                            .send(
                                    "POST",
                                    curl.group(2),
                                    Objects.toString(curl.group(1), ""),
                                    "Content-Type",
                                    "application/json")
                            .statusCode())
                    .isLessThan(300);
            return "";
        }
        return Jar.in(folder)
                .run(command.replaceFirst("^invoice-relay ", "")
                        .replace("--sandbox", "--sandbox " + rig.sandbox.port())
                        .split(" "))
                .out();
    }

    private static List<String> undated(String output) {
        return output.replaceAll("20\\d{6}-|20\\d\\d-\\d\\d-\\d\\d(T\\S+)?", "DATE")
                .lines()
                .toList();
    }
}
