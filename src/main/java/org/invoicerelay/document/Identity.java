package org.invoicerelay.document;

import java.util.List;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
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

    /** The reference less what other programs and typists change; see {@link Spelling}. Null if nothing is left. */
    public @Nullable String plainReference() {
        String plain = Spelling.key(reference);
        return plain.isEmpty() ? null : plain;
    }

    public static String plain(String code) {
        return Spelling.plain(code);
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

    /** Such as "invoice.void A-1", which a page shows as "the cancellation of invoice A-1". */
    public UserMessage describe() {
        String object = resource().equals("recurring") ? "plan" : resource();
        String words = creates() ? object : (ends() ? "the cancellation of " : "a change to ") + object;
        return UserMessage.of(Phrase.OPERATION.with(operation, words.replace('_', ' ')), " " + reference);
    }
}
