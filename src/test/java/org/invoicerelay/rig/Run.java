package org.invoicerelay.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.invoicerelay.support.Json;

/** What one command did. */
public record Run(int exitCode, String out, String err) {
    public List<JsonNode> jsonLines() {
        return out.lines().map(Json::read).toList();
    }

    public Run exits(int expected) {
        assertThat(exitCode).as("the exit code, after:%n%s%s", out, err).isEqualTo(expected);
        return this;
    }
}
