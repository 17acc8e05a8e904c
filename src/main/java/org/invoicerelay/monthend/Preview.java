package org.invoicerelay.monthend;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.CheckedCredit;
import org.invoicerelay.intake.DryRun;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Forecast;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.monthend.internal.BookingSums;
import org.invoicerelay.monthend.internal.CustomerOutlook;
import org.invoicerelay.monthend.internal.Outlook;
import org.invoicerelay.provider.Account;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** The dry run, for {@code check} and the pages alike: what would become of each document, and what the batch would do to money. */
public final class Preview {
    private final Relay relay;
    private final Admission.Terms terms;
    private final @Nullable Forecast forecast;
    private final DryRun run;
    private final BookingSums bookings;
    private final CustomerOutlook customers;
    private final boolean sumsCopies;

    private final ApprovalRules.Weight weight = new ApprovalRules.Weight();
    /** By invoice, what the new credit notes so far take back. */
    private final Map<String, List<Document>> credited = new HashMap<>();

    private Forecast.@Nullable Result result;

    /** Its sums leave out the copies that would not be sent. */
    public Preview(Relay relay, Admission.Terms terms) {
        this(relay, terms, false);
    }

    /** Its sums cover every valid document, so that they can be compared with the file. */
    public static Preview ofWholeFile(Relay relay) {
        return new Preview(relay, Admission.Terms.NONE, true);
    }

    private Preview(Relay relay, Admission.Terms terms, boolean sumsCopies) {
        this.relay = relay;
        this.run = new DryRun(relay.accounts());
        this.sumsCopies = sumsCopies;

        this.terms = terms;
        this.bookings = new BookingSums(relay.keptLists());
        this.customers = new CustomerOutlook(relay);
        this.forecast = forecastOf(relay, terms);
    }

    /** A file can be checked on a machine that cannot reach the ledger. */
    private static @Nullable Forecast forecastOf(Relay relay, Admission.Terms terms) {
        try {
            return relay.hasLedger() ? relay.ledger().forecast(relay.settings().approval(), terms) : null;
        } catch (Refusal unusable) {
            return null;
        }
    }

    /** False if every valid document is taken to be new. */
    public boolean knowsLedger() {
        return forecast != null;
    }

    /** Passes on the outlook of each document, in input order. */
    public void foresee(ReadBatch batch, Consumer<Outlook> each) {
        run.reads(batch.layout());
        batch.forEach(submission -> {
            Submission checked = add(submission);
            Outlook outlook = outlookOf(checked, batch);
            boolean summed = sumsCopies || outlook.kind() == Outlook.Kind.NEW || outlook.kind() == Outlook.Kind.INVALID;
            each.accept(summed ? counted(outlook) : outlook);
        });
    }

    private Outlook counted(Outlook outlook) {
        Submission submission = outlook.submission();
        Document document = submission.document();
        CustomerOutlook.Match customer = CustomerOutlook.Match.NONE;
        if (document != null) {
            Account account = relay.accounts().named(submission.identity().account());
            bookings.add(account, document, submission.effect());
            customer = knowsLedger() ? customers.of(account, document) : customer;
            run.remark(submission.identity(), customer.remark());
        }
        return outlook.with(run.add(submission), customer);
    }

    /** By account and by tax code. */
    public List<BookingSums.Sum> bookings() {
        return bookings.all();
    }

    private Outlook outlookOf(Submission submission, ReadBatch batch) {
        Document document = submission.document();
        Outlook fresh = new Outlook(submission, Outlook.Kind.NEW, "new");
        if (document == null) {
            return new Outlook(submission, Outlook.Kind.INVALID, State.INVALID.status());
        } else if (forecast == null) {
            return fresh;
        }
        Documents documents = relay.ledger().documents();
        Stored holder = documents.holderOf(submission.identity()).orElse(null);
        String conflict = State.CONFLICT.status();
        if (holder == null) {
            return documents
                    .lookAlikeOf(document)
                    .map(detail -> new Outlook(submission, Outlook.Kind.LOOK_ALIKE, conflict, detail))
                    .orElse(fresh);
        } else if (!holder.entry().isAtProvider()) {
            return holder.isReplacedBy(document)
                    ? fresh
                    : new Outlook(
                            submission,
                            Outlook.Kind.WAITS_FOR_COPY,
                            holder.entry().state().status());
        }
        return documents
                .conflictMessage(
                        holder,
                        relay.sequencer().differences(holder, document),
                        later -> batch.hasAfter(submission, later))
                .map(detail -> new Outlook(submission, Outlook.Kind.CONFLICT, conflict, detail))
                .orElse(new Outlook(submission, Outlook.Kind.DUPLICATE, State.DUPLICATE.status()));
    }

    /** The counts, sums and notes of the documents so far. */
    public DryRun run() {
        return run;
    }

    /** Gives it back, as invalid if it is a credit note that does not fit its invoice. */
    private Submission add(Submission submission) {
        if (forecast == null) {
            weight.add(submission);
            return submission;
        }
        Document document = submission.document();
        Submission checked = Optional.ofNullable(submission.effect() == Effect.CREDIT ? document : null)
                .flatMap(this::objectionTo)
                .map(objection -> submission.invalid(
                        UserMessage.of(objection, " (", submission.identity().reference(), " was not sent)")))
                .orElse(submission);
        forecast.add(checked);
        return checked;
    }

    private Optional<String> objectionTo(Document credit) {
        Documents documents = relay.ledger().documents();
        String invoice = credit.identity().account() + " " + credit.text(Link.TARGET);
        CheckedCredit checked = documents.checkCredit(credit, credited.getOrDefault(invoice, List.of()));
        if (checked.objection().isEmpty()
                && credit.has(Link.TARGET)
                && documents.holderOf(credit.identity()).isEmpty()) {
            credited.computeIfAbsent(invoice, any -> new ArrayList<>()).add(checked.credit());
        }
        return checked.objection();
    }

    /** Such as "bills 40 invoices for 12,300.00 EUR, voids 1 document". */
    public String effects() {
        return result().weight().describe();
    }

    /** Null if it would not wait for approval. */
    public @Nullable String approvalReason() {
        return result().approvalReason();
    }

    private Forecast.Result result() {
        if (result == null) {
            result = forecast == null
                    ? new Forecast.Result(
                            weight, weight.objection(relay.settings().approval(), terms.role()))
                    : forecast.finish();
        }
        return result;
    }
}
