package org.invoicerelay.document;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What makes two documents the same one: the account (the {@code provider} column), operation and reference. */
public record Identity(String account, String operation, String reference) {

    /** Whether it makes a new object at the provider. */
    public boolean creates() {
        return operation.endsWith(".create");
    }

    /** Whether, by its operation's name, it makes an object that asks a customer for money. */
    public boolean bills() {
        return creates() && Effect.ofOperation(operation).bills();
    }

    /** The kind of object the operation is about: {@code invoice} in {@code invoice.create}. */
    public String resource() {
        int dot = operation.indexOf('.');
        return dot < 0 ? operation : operation.substring(0, dot);
    }

    /** The reference less what spreadsheets and typists change: case, spaces, apostrophes, leading zeros. Null if nothing is left. */
    public @Nullable String plainReference() {
        String plain = plain(reference);
        return plain.isEmpty() ? null : plain;
    }

    public static String plain(String code) {
        StringBuilder plain = new StringBuilder(code.length());
        boolean afterLeadingZero = false;
        for (int i = 0; i < code.length(); i++) {
            char c = code.charAt(i);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c) || "'’‘`\u200b".indexOf(c) >= 0) {
                continue;
            }
            if (afterLeadingZero && Character.isDigit(c)) {
                plain.setLength(plain.length() - 1);
            }
            afterLeadingZero = c == '0' && (plain.isEmpty() || !Character.isDigit(plain.charAt(plain.length() - 1)));
            // There and back, so that the Turkish dotted and dotless i are one letter.
            plain.append(Character.toUpperCase(Character.toLowerCase(c)));
        }
        return plain.toString();
    }

    /** {@code create} in {@code invoice.create}. */
    public String verb() {
        return operation.substring(operation.indexOf('.') + 1);
    }

    /** Whether it acts on an existing object of this kind. */
    public boolean changes(String kind) {
        return resource().equals(kind) && !verb().equals("create");
    }

    /** Whether it puts an end to its target. */
    public boolean ends() {
        return List.of("void", "delete", "cancel").contains(verb());
    }
}
