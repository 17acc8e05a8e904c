package org.invoicerelay.app;

import org.invoicerelay.settings.Secret;
import org.invoicerelay.settings.Section;
import org.jspecify.annotations.Nullable;

/**
 * The {@code relay.console} settings.
 *
 * @param port 0 for any free one
 */
public record ConsoleSettings(String address, int port, Secret password, Secret apiToken, long uploadLimit) {
    static ConsoleSettings read(Section console) {
        return new ConsoleSettings(
                console.text("address", "127.0.0.1"),
                console.integer("port", 8080, 0, 65_535),
                console.secret("password"),
                console.secret("api-token"),
                console.bytes("upload-limit", 50L << 20));
    }

    public ConsoleSettings onPort(@Nullable Integer other) {
        return other == null ? this : new ConsoleSettings(address, other, password, apiToken, uploadLimit);
    }
}
