package org.invoicerelay.ledger.internal.customers;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;

/** A customer's names where other documents quote them: in a message, or in a reply about a record that was not theirs. */
public record QuotedNames(Pattern inMessage, Pattern inReply) {
    /** Empty if there is no name among these. Anything shorter, or without a letter, may as well be an amount or an id. */
    public static Optional<QuotedNames> of(Stream<String> names) {
        String any = names.filter(name -> name.length() >= 3
                        && name.codePoints().anyMatch(Character::isLetter)
                        && !name.equals(Entry.ERASED))
                .distinct()
                .sorted(Comparator.comparing(String::length).reversed())
                .map(Pattern::quote)
                .collect(joining("|"));
        return any.isEmpty()
                ? Optional.empty()
                : Optional.of(new QuotedNames(
                        Pattern.compile("(?iU)(?<![\\w-])(" + any + ")(?![\\w-])"),
                        Pattern.compile("(?iU)\"(" + any + ")\"(?!\\s*:)")));
    }

    /** Leaves out those of a namesake, whose name it is too. */
    public Set<Long> documentsIn(Tables db, Predicate<String> accounts) {
        Set<Long> found = new TreeSet<>();
        db.history.forEach((document, event) -> {
            if (inMessage.matcher(event.message().text()).find()
                    || inReply.matcher(requireNonNullElse(event.reply(), "")).find()) {
                found.add(document);
            }
        });
        db.reports.forEachTexts(one -> {
            Entry entry = one.entry();
            if (!accounts.test(entry.identity().account())
                    || inMessage
                            .matcher(requireNonNullElse(entry.customer(), ""))
                            .matches()) {
                found.remove(entry.id());
            } else if (inMessage.matcher(entry.message().text()).find()) {
                found.add(entry.id());
            }
        });
        return found;
    }

    /** The document's results are then due to be written again. */
    public void eraseFrom(Transaction tx, Entry entry) {
        Change change = Change.of(entry)
                .message(entry.message().replacing(inMessage, Entry.ERASED))
                .reason(entry.reason());
        if (!entry.state().mayYetBeSent()) {
            change.calls(CallState.START);
        }
        // The outcome of a request in flight would be refused as stale.
        if (entry.state() != State.SENDING) {
            change.applyIn(tx);
        }
        tx.history.rewrite(entry.id(), message -> message.replacing(inMessage, Entry.ERASED));
        tx.history.dropBodies(entry.id(), entry.id());
        tx.events.clearMessages(entry.batchId(), Set.of(entry.id()));
        // Their receipts repeat its reply.
        tx.identities.duplicatesOf(entry.id()).forEach(copy -> tx.touch(copy.batchId()));
    }
}
