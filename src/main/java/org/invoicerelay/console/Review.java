package org.invoicerelay.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.DryRun;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.monthend.Preview;
import org.invoicerelay.provider.Request;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** A dry run of an upload, with what the ledger already holds of it. Totals cover the file; lists hold one page. */
public final class Review {
    static final int PAGE = 100;

    private final Documents ledger;
    private final DryRun run;
    private final long skip;
    private final Map<String, Long> outlooks = new TreeMap<>();
    private final List<Item> items = new ArrayList<>();
    private final List<UserMessage> faults = new ArrayList<>();
    private final CustomerGaps gaps;
    private final Preview preview;
    private long seen;
    private long lookAlikes;

    /** @param outlook new, or the status that it would get without being sent */
    public record Item(
            Submission submission,
            String outlook,
            UserMessage note,
            @Nullable String request) {}

    Review(Relay relay, ReadBatch batch, long skip, Admission.Terms terms) {
        this.ledger = relay.ledger().documents();
        this.run = new DryRun(relay.accounts());
        this.skip = skip;
        this.gaps = new CustomerGaps(relay);
        this.preview = new Preview(relay, terms);
        batch.forEach(submission -> add(preview.add(submission)));
    }

    private void add(Submission submission) {
        gaps.add(submission);

        Item known = earlierCopy(submission);
        Request request = known == null ? run.add(submission).request() : null;
        String outlook = known != null ? known.outlook : request == null ? "invalid" : "new";
        outlooks.merge(outlook, 1L, Long::sum);
        if (outlook.equals("invalid") && faults.size() < PAGE) {
            faults.add(submission.message());
        }
        if (seen++ >= skip && items.size() < PAGE) {
            items.add(
                    known != null
                            ? known
                            : new Item(
                                    submission,
                                    outlook,
                                    UserMessage.EMPTY,
                                    request == null ? null : Json.write(request.toJson())));
        }
    }

    private @Nullable Item earlierCopy(Submission submission) {
        Document document = submission.document();
        Stored holder =
                document == null ? null : ledger.holderOf(submission.identity()).orElse(null);
        if (document == null) {
            return null;
        } else if (holder == null) {
            Optional<UserMessage> lookAlike = ledger.lookAlikeOf(document);
            lookAlikes += lookAlike.isPresent() ? 1 : 0;
            return lookAlike
                    .map(words -> new Item(
                            submission, "conflict", UserMessage.of(Texts.of("review.lookAlike", words.onPage())), null))
                    .orElse(null);
        } else if (!holder.entry().isAtProvider()) {
            boolean replaces =
                    List.of(State.WAITING, State.QUEUED).contains(holder.entry().state())
                            && !Document.differences(holder.content(), document.content())
                                    .isEmpty()
                            && document.isForSameCustomer(holder.document());
            return replaces
                    ? null
                    : new Item(
                            submission,
                            holder.entry().state().status(),
                            UserMessage.of(Texts.of("review.earlierCopy")),
                            null);
        }
        return ledger.conflictMessage(holder, document)
                .map(conflict -> new Item(
                        submission, "conflict", UserMessage.of(Texts.of("review.conflict", conflict.onPage())), null))
                .orElse(new Item(submission, "duplicate", UserMessage.of(Texts.of("review.duplicate")), null));
    }

    public DryRun run() {
        return run;
    }

    public Map<String, Long> outlooks() {
        return outlooks;
    }

    public int customersLackingDetails() {
        return gaps.all().size();
    }

    /** Why it would wait for approval; null if it would not. */
    public @Nullable String approvalReason() {
        return preview.approvalReason();
    }

    public String effects() {
        return preview.effects();
    }

    public long lookAlikes() {
        return lookAlikes;
    }

    public long fresh() {
        return outlooks.getOrDefault("new", 0L);
    }

    public List<Item> items() {
        return items;
    }

    public List<UserMessage> faults() {
        return faults;
    }

    public @Nullable Long next() {
        return seen > skip + PAGE ? skip + PAGE : null;
    }
}
