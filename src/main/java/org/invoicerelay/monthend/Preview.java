package org.invoicerelay.monthend;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Forecast;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** What a batch would do to money, for a dry run. Where there is a ledger, copies of what it has delivered are left out. */
public final class Preview {
    private final Relay relay;
    private final Admission.Terms terms;
    private final @Nullable Forecast forecast;
    private final ApprovalRules.Weight weight = new ApprovalRules.Weight();
    /** By invoice, what the new credit notes so far take back. */
    private final Map<String, BigDecimal> credited = new HashMap<>();

    private Forecast.@Nullable Result result;

    public Preview(Relay relay, Admission.Terms terms) {
        this.relay = relay;
        this.terms = terms;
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

    /** Gives it back, as invalid if it is a credit note that does not fit its invoice. */
    public Submission add(Submission submission) {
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
        Optional<String> objection =
                documents.objectionToCredit(credit, credited.getOrDefault(invoice, BigDecimal.ZERO));
        Money total = credit.total();
        if (objection.isEmpty()
                && total != null
                && documents.holderOf(credit.identity()).isEmpty()) {
            credited.merge(invoice, total.amount(), BigDecimal::add);
        }
        return objection;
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
