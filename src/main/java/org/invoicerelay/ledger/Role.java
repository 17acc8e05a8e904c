package org.invoicerelay.ledger;

import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** What a person may do. Each role includes those before it. */
public enum Role {
    VIEWER,
    CLERK,
    APPROVER,
    ADMIN;

    public static Role named(String word) {
        return Stream.of(values())
                .filter(role -> role.word().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() ->
                        new Refusal(Words.quote(word) + " is no role; they are viewer, clerk, approver and admin"));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }
}
