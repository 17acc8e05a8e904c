package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;

/** The example cases in one provider's mapping folder. */
record Cases(String type) {
    List<JsonNode> all() {
        return Bundle.readPackedYaml("mappings/" + type + "/cases.yaml")
                .valueStream()
                .toList();
    }

    Run run(Rig rig, JsonNode example, String... command) {
        List<String> arguments = new ArrayList<>(List.of(command));
        arguments.addAll(List.of(rig.file(example.path("rows").asText()), "--set", "provider=" + type));
        example.path("with")
                .properties()
                .forEach(cell -> arguments.addAll(
                        List.of("--set", cell.getKey() + "=" + cell.getValue().asText())));
        return rig.run(arguments.toArray(String[]::new));
    }

    /** Whether it is a whole document that a provider takes, rather than a fault, a reply or one step. */
    static boolean canBeSent(JsonNode example) {
        return example.has("rows") && !example.has("invalid") && !example.has("step");
    }

    /** Runs every case that is meant to pass, and gives the operations that did. */
    Set<String> playAll(Rig rig) {
        Set<String> passed = new TreeSet<>();
        rig.sandbox.books(type).set("search-lag", 0);
        for (JsonNode example : all()) {
            if (example.has("read")) {
                Run run = rig.run(Stream.concat(Stream.of("call", type), Json.texts(example.path("read")).stream())
                                .toArray(String[]::new))
                        .exits(0);
                assertThat(run.out()).contains(example.required("shows").asText());
                passed.add(example.at("/read/0").asText());
                if (example.has("new-key")) {
                    rig.editSettings(
                            Sandbox.KEY,
                            run.jsonLines()
                                    .get(0)
                                    .at(example.path("new-key").asText())
                                    .asText());
                }
            } else if (canBeSent(example)) {
                run(rig, example, "send").exits(0);
                assertThat(rig.column("status")).containsExactly("delivered");
                assertThat(rig.column("message")).noneMatch(message -> message.contains("total"));
                passed.addAll(rig.column("operation"));
            }
        }
        return passed;
    }
}
