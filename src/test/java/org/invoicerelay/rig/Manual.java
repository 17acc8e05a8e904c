package org.invoicerelay.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The steps that the manual gives, so that tests run them as they are written. */
public final class Manual {
    private Manual() {}

    /** Runs the commands of the first shell block under a heading, each of which must exit with 0. */
    public static String follow(Rig rig, String page, String heading) throws IOException {
        String section = Files.readString(Path.of("docs", page)).split("## " + heading + "\n", 2)[1];
        List<String> commands =
                section.split("```sh\n", 2)[1].split("```", 2)[0].lines().toList();
        assertThat(commands).isNotEmpty().allMatch(command -> command.startsWith("invoice-relay "));
        return commands.stream()
                .map(command -> rig.run(
                                command.replaceAll("^invoice-relay | +#.*", "").split(" "))
                        .exits(0)
                        .out())
                .collect(joining());
    }
}
