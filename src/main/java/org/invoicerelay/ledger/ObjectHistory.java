package org.invoicerelay.ledger;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.jspecify.annotations.Nullable;

/** The rows that name one object at a provider, by its reference, its second name or its id. */
final class ObjectHistory {
    private ObjectHistory() {}

    /** Newest first, and without those that create it. */
    static List<Entry> of(
            Sql sql, String account, String resource, String id, Optional<Entry> creator, String... otherNames) {
        Set<String> subjects = new TreeSet<>(Set.of(Link.subject(resource, Link.ID_PREFIX + id)));
        Stream.of(otherNames).forEach(name -> subjects.add(Link.subject(resource, name)));
        creator.ifPresent(made -> {
            subjects.add(Link.subject(resource, made.identity().reference()));
            sql.first(
                            "SELECT subject FROM document WHERE id = ? AND subject IS NOT NULL",
                            row -> row.getString(1),
                            made.id())
                    .filter(secondName -> secondName.startsWith(Link.subject(resource, "")))
                    .ifPresent(subjects::add);
        });
        return subjects.stream()
                .flatMap(subject -> sql
                        .list(
                                Entry.SELECT + "WHERE d.account = ? AND d.subject = ? AND d.operation <> ?",
                                Entry::read,
                                account,
                                subject,
                                resource + ".create")
                        .stream())
                .sorted(Comparator.comparingLong(Entry::id).reversed())
                .toList();
    }

    /** The same, for the object that a delivered document created or changed. */
    static List<Entry> of(Sql sql, Entry delivered) {
        Identity identity = delivered.identity();
        String resource = identity.resource();
        String id = identity.changes(resource)
                ? targetOf(delivered)
                : delivered.receipt().providerId();
        return id == null
                ? List.of()
                : of(
                        sql,
                        identity.account(),
                        resource,
                        id,
                        Documents.ownerOf(sql, identity.account(), resource + ".create", id));
    }

    static @Nullable String targetOf(Entry change) {
        return change.linkedIds().get(Link.TARGET + "_" + change.identity().resource());
    }

    static String describe(Sql sql, Entry row) {
        return row.identity().operation() + " " + row.identity().reference() + " in "
                + Batches.nameOf(sql, row.batchId());
    }
}
