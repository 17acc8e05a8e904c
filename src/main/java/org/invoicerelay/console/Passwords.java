package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.security.SecureRandom;
import java.util.HexFormat;
import org.invoicerelay.support.Refusal;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;

/** Makes and hashes the secrets that people sign in with. */
public final class Passwords {
    private static final PasswordEncoder HASHES = PasswordEncoderFactories.createDelegatingPasswordEncoder();
    private static final int SHORTEST = 10;
    private static final int MOST_BYTES = 72;

    private Passwords() {}

    public static String random() {
        byte[] random = new byte[18];
        new SecureRandom().nextBytes(random);
        return HexFormat.of().formatHex(random);
    }

    public static String hash(String password) {
        if (password.length() < SHORTEST) {
            throw new Refusal(Texts.of("people.password.short", SHORTEST));
        } else if (password.getBytes(UTF_8).length > MOST_BYTES) {
            throw new Refusal(Texts.of("people.password.long", MOST_BYTES));
        }
        return requireNonNull(HASHES.encode(password));
    }

    static boolean matches(String typed, String hash) {
        return typed.getBytes(UTF_8).length <= MOST_BYTES && HASHES.matches(typed, hash);
    }
}
