package org.invoicerelay.ledger.internal.access;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.ApprovalNotice;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.UserMessage;

/** Works out a waiting batch's notice from its documents that are still to be sent. */
public final class ApprovalNotices {
    private static final int MOST_CHANGES = 20;
    private static final String EARLIER_REASON =
            "it was held for an approver when it came in, and none has seen it yet";

    private ApprovalNotices() {}

    public static ApprovalNotice of(Tables db, long batch, ApprovalRules rules) {
        Role role = db.batches.get(batch, BatchTable.BY_CLERK).orElse(false) ? Role.CLERK : Role.APPROVER;
        Stakes stakes = new Stakes(rules, new Admission.Terms(null, true, List.of(), role), batch);
        long[] contents = {0};
        db.reports.forEachPending(batch, stored -> {
            stakes.add(db, submissionOf(db, stored), !stored.entry().holder());
            contents[0] ^= Digests.asNumber(stored.entry().id() + stored.content());
        });
        stakes.finish(db);
        String effects = stakes.weight().describe();
        String reason = requireNonNullElse(
                stakes.objection(
                        db.batches.get(batch, BatchTable.LASTING_REASONS).orElse("")),
                EARLIER_REASON);
        return new ApprovalNotice(effects, reason, changesIn(db, batch), Digests.of(effects + contents[0]));
    }

    private static Submission submissionOf(Tables db, Stored stored) {
        Entry entry = stored.entry();
        // An invoice with a total of its own is weighed without what it names, which saves two queries for each.
        boolean standsAlone = entry.effect() == Effect.BILL && entry.total() != null;
        return new Submission(
                entry.identity(),
                List.of(),
                stored.document(),
                entry.total(),
                entry.customer(),
                standsAlone
                        ? List.of()
                        : db.documents.get(entry.id(), DocumentTable.LINKS).orElse(List.of()),
                standsAlone
                        ? null
                        : db.documents.get(entry.id(), DocumentTable.SUBJECT).orElse(null),
                UserMessage.EMPTY,
                Submission.Gaps.NONE,
                entry.effect());
    }

    private static List<UserMessage> changesIn(Tables db, long batch) {
        Map<UserMessage, List<String>> byChange = new LinkedHashMap<>();
        db.history.forEachIn(
                batch,
                Event.Kind.DETAILS_CHANGED,
                (document, event) -> db.documents
                        .byId(document)
                        .filter(entry -> entry.state().isPending())
                        .ifPresent(entry -> {
                            UserMessage change =
                                    UserMessage.of(requireNonNullElse(entry.customer(), ""), ": ", event.message());
                            byChange.computeIfAbsent(change, any -> new ArrayList<>())
                                    .add(entry.identity().reference());
                        }));
        return Stream.concat(
                        byChange.entrySet().stream()
                                .limit(MOST_CHANGES)
                                .map(one -> UserMessage.of(
                                        one.getValue().get(0),
                                        one.getValue().size() == 1
                                                ? ""
                                                : " and " + (one.getValue().size() - 1) + " more",
                                        ", ",
                                        one.getKey())),
                        byChange.size() > MOST_CHANGES
                                ? Stream.of(UserMessage.of("and " + (byChange.size() - MOST_CHANGES)
                                        + " more changes, each on its document's page"))
                                : Stream.empty())
                .toList();
    }
}
