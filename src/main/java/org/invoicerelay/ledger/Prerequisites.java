package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** Finds the provider's ids for one document's links, and keeps rows that touch one object in the order they came. */
final class Prerequisites {
    private final Sql sql;
    private final Instant now;
    private final Entry entry;
    private final Document document;
    private final Sequencer.Objections objections;
    private final String account;
    private final Map<String, String> ids = new TreeMap<>();

    Prerequisites(Transaction transaction, Entry entry, Document document, Sequencer.Objections objections) {
        this.sql = transaction.sql();
        this.now = transaction.now();
        this.entry = entry;
        this.document = document;
        this.objections = objections;
        this.account = entry.identity().account();
    }

    Change decide(List<Link> links) {
        for (Link link : links) {
            Optional<Change> obstacle = resolve(link);
            if (obstacle.isPresent()) {
                return obstacle.get();
            }
        }
        return Change.to(entry, State.QUEUED)
                .set("linked_ids", ids.isEmpty() ? null : Json.write(ids))
                .set("due_at", 0L)
                .message("");
    }

    private Optional<Change> resolve(Link link) {
        Optional<String> given = link.givenId();
        if (given.isPresent()) {
            String resource = link.resources().get(0);
            ids.put(link.key(resource), given.get());
            Optional<Entry> creator = Documents.ownerOf(sql, account, resource + ".create", given.get());
            return afterEarlierRows(link, resource, given.get(), creator);
        }
        for (String resource : link.resources()) {
            Optional<Entry> creator = creator(resource, link.value());
            if (creator.isPresent()) {
                return use(link, resource, creator.get());
            }
        }
        return link.optional()
                ? Optional.empty()
                : Optional.of(Change.to(entry, State.INVALID)
                        .message(link.column() + ": " + Words.quote(link.value()) + " is no "
                                + String.join(" or ", link.resources()) + " that was sent to " + account
                                + "; for one made elsewhere, write id: and the provider's id (" + document.reference()
                                + " was not sent)"));
    }

    /** The submission that holds the name, or else the latest that tried to. */
    private Optional<Entry> creator(String resource, String name) {
        String operation = resource + ".create";
        List<Entry> named = new ArrayList<>(sql.list(
                Entry.SELECT + "WHERE d.account = ? AND d.subject = ? AND d.operation = ?",
                Entry::read,
                account,
                Link.subject(resource, name),
                operation));
        named.addAll(sql.list(
                Entry.SELECT + "WHERE d.reference = ? AND d.account = ? AND d.operation = ?",
                Entry::read,
                name,
                account,
                operation));
        named.removeIf(candidate -> candidate.id() == entry.id());
        // A conflict in this very batch means that the row was written for other content than the provider has.
        return named.stream()
                .filter(candidate -> candidate.batchId() == entry.batchId()
                        && candidate.state() != State.DUPLICATE
                        && !isSuperseded(candidate, named))
                .findFirst()
                .or(() -> named.stream().filter(Entry::holder).findFirst())
                .or(() -> named.stream().max(Comparator.comparingLong(Entry::id)));
    }

    private static boolean isSuperseded(Entry candidate, List<Entry> submissions) {
        return candidate.state().isUnsent()
                && submissions.stream().anyMatch(later -> later.holder() && later.id() > candidate.id());
    }

    private Optional<Change> use(Link link, String resource, Entry creator) {
        String id = creator.receipt().providerId();
        if (creator.state() != State.DELIVERED || id == null) {
            // An optional link does without an object that failed long ago, but not one that its own file should make.
            boolean dispensable = link.optional()
                    && creator.batchId() != entry.batchId()
                    && creator.state().isUnsent();
            return dispensable ? Optional.empty() : Optional.of(blockedBy(creator));
        }
        ids.put(link.key(resource), id);
        return afterEarlierRows(link, resource, id, Optional.of(creator));
    }

    private Optional<Change> afterEarlierRows(Link link, String resource, String id, Optional<Entry> creator) {
        List<Entry> others = ObjectHistory.of(sql, account, resource, id, creator, link.value()).stream()
                .filter(row -> !row.identity().equals(entry.identity()))
                .toList();
        Optional<Entry> overtaker =
                others.stream().filter(row -> overtakes(row, resource)).findFirst();
        if (overtaker.isPresent()) {
            return overtaker.map(
                    row -> Withdrawals.withdraw(entry, "overtaken by " + ObjectHistory.describe(sql, row), null, now));
        }
        List<Entry> earlier = others.stream()
                .filter(row -> row.id() < entry.id() && !hasHandedOver(row))
                .toList();
        for (Entry row : earlier) {
            boolean undelivered = row.state() != State.DELIVERED && row.state() != State.DUPLICATE;
            // What another batch left undone is that batch's affair, unless it is still under way.
            if (isUnderWay(row) || (undelivered && row.batchId() == entry.batchId() && !isDeliveredElsewhere(row))) {
                return Optional.of(blockedBy(row));
            }
        }
        return earlier.stream()
                .filter(row -> row.state() == State.DELIVERED
                        && row.identity().resource().equals(resource))
                .findFirst()
                .or(() -> creator)
                .flatMap(latest -> objections.of(
                        document,
                        link.column(),
                        latest.identity(),
                        Json.readIfValid(Documents.receiptOf(sql, latest.id()))))
                .map(objection -> Change.to(entry, State.INVALID)
                        .message(objection + " (" + document.reference() + " was not sent)"));
    }

    /** Whether a later change of the same object has been let go while this one lay unsent. */
    private boolean overtakes(Entry row, String resource) {
        return row.batchId() > entry.batchId()
                && row.holder()
                && row.state() != State.WAITING
                && entry.identity().changes(resource)
                && row.identity().changes(resource);
    }

    /** Its later copy is sent in its place, and has its own turn. */
    private boolean hasHandedOver(Entry row) {
        return row.state() == State.WAITING
                && !row.holder()
                && Documents.holderOf(sql, row.identity())
                        .filter(holder -> holder.entry().id() > row.id())
                        .isPresent();
    }

    private boolean isDeliveredElsewhere(Entry row) {
        return row.state().isUnsent()
                && Documents.holderOf(sql, row.identity())
                        .filter(holder -> holder.entry().state() == State.DELIVERED
                                && holder.entry().id() > row.id())
                        .isPresent();
    }

    static boolean isUnderWay(Entry other) {
        return other.state().isPending()
                || (other.state() == State.IN_DOUBT && !other.progress().needsPerson());
    }

    private Change blockedBy(Entry other) {
        String name = other.identity().operation() + " " + other.identity().reference();
        if (isUnderWay(other) && !waitsForThis(other)) {
            return Sequencer.waitFor(Change.of(entry).unseen(), other).message("waiting for " + name);
        }
        String why = isUnderWay(other)
                ? "itself waits for this row"
                : "is " + other.state().status();
        return Change.to(entry, State.FAILED).message("not sent, because it depends on " + name + ", which " + why);
    }

    /** Rows in the wrong order can wait for each other in a ring; the one that would close the ring fails instead. */
    private boolean waitsForThis(Entry other) {
        long ahead = other.id();
        for (int steps = 0; ahead != 0 && ahead != entry.id() && steps < 50; steps++) {
            ahead = sql.number("SELECT waits_for FROM document WHERE id = ? AND state = 'waiting'", ahead);
        }
        return ahead == entry.id();
    }
}
