package org.invoicerelay.ledger;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.invoicerelay.document.Link;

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

    static String describe(Sql sql, Entry row) {
        return row.identity().operation() + " " + row.identity().reference() + " in "
                + Batches.nameOf(sql, row.batchId());
    }
}
