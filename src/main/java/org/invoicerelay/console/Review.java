package org.invoicerelay.console;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Submission;
import org.invoicerelay.intake.DryRun;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.monthend.Preview;
import org.invoicerelay.monthend.internal.BookingSums;
import org.invoicerelay.monthend.internal.Outlook;
import org.invoicerelay.provider.Request;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;

/** A dry run as a page shows it. Totals cover the file; lists hold one page. */
public final class Review {
    static final int PAGE = 100;

    private final long skip;
    private final Map<String, Long> outlooks = new TreeMap<>();
    private final List<Item> items = new ArrayList<>();
    private final List<UserMessage> faults = new ArrayList<>();
    private final CustomerGaps gaps;
    private final Preview preview;
    private final List<@Nullable Money> awaitingCopies = new ArrayList<>();
    private final Set<Long> valid = new HashSet<>();
    private long contents;
    private long seen;
    private long lookAlikes;

    /** @param outlook new, or the status that it would get without being sent
     * @param customer as its provider knows it
     */
    public record Item(
            Submission submission,
            String outlook,
            UserMessage note,
            @Nullable String request,
            @Nullable String customer) {}

    Review(Relay relay, ReadBatch batch, long skip, Admission.Terms terms) {

        this.skip = skip;
        this.gaps = new CustomerGaps(relay);
        this.preview = new Preview(relay, terms);
        preview.foresee(batch, this::add);
    }

    private void add(Outlook outlook) {
        Submission submission = outlook.submission();
        boolean isOwed = Reason.ofFaults(submission.message()) != Reason.NOT_OWED;
        String status = isOwed ? outlook.status() : Reason.NOT_OWED.code();
        if (isOwed) {
            gaps.add(submission);
        }
        outlooks.merge(status, 1L, Long::sum);
        Document document = submission.document();
        contents = Digests.asNumber(
                contents + " " + submission.identity() + outlook.kind() + (document == null ? "" : document.content()));
        // A credit note that does not fit its invoice is stored all the same, and held back afterwards.
        if (document != null || submission.effect() == Effect.CREDIT) {
            valid.add(keyOf(submission));
        }
        if (outlook.kind() == Outlook.Kind.WAITS_FOR_COPY) {
            awaitingCopies.add(submission.total());
        }
        lookAlikes += outlook.kind() == Outlook.Kind.LOOK_ALIKE ? 1 : 0;
        if (outlook.kind() == Outlook.Kind.INVALID && isOwed && faults.size() < PAGE) {
            faults.add(submission.message());
        }
        if (seen++ >= skip && items.size() < PAGE) {
            Request request =
                    outlook.finding() == null ? null : outlook.finding().request();
            items.add(new Item(
                    submission,
                    status,
                    noteOn(outlook),
                    request == null ? null : Json.write(request.toJson()),
                    outlook.customer().name()));
        }
    }

    private static UserMessage noteOn(Outlook outlook) {
        return switch (outlook.kind()) {
            case NEW, INVALID -> UserMessage.EMPTY;
            case WAITS_FOR_COPY -> UserMessage.of(Texts.of("review.earlierCopy"));
            case DUPLICATE -> UserMessage.of(Texts.of("review.duplicate"));
            case CONFLICT ->
                UserMessage.of(Texts.of("review.conflict", outlook.detail().onPage()));
            case LOOK_ALIKE ->
                UserMessage.of(Texts.of("review.lookAlike", outlook.detail().onPage()));
        };
    }

    /** Its {@link Confirmation} token. */
    public String token() {
        return Confirmation.tokenOf(List.of(contents, effects(), approvalReason() == null));
    }

    /**
     * Whether a document, as it is read for storing, bills nothing that this dry run left out. That reading may differ, since it
     * fetches the codes that the kept lists lack.
     */
    boolean covers(Submission stored) {
        return stored.document() == null || valid.contains(keyOf(stored));
    }

    private static long keyOf(Submission submission) {
        return Digests.asNumber(submission.identity() + " " + submission.total() + submission.customer());
    }

    /** The copies of unfinished documents, which no sum counts. */
    public int awaitingCopies() {
        return awaitingCopies.size();
    }

    public List<Money> sumsAwaitingCopies() {
        return Money.sums(awaitingCopies.stream());
    }

    public DryRun run() {
        return preview.run();
    }

    public List<BookingSums.Sum> bookings() {
        return preview.bookings();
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
