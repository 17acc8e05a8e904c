package org.invoicerelay.provider.byl;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.provider.Webhook;
import org.invoicerelay.support.Json;

/** Byl takes one amount and a description, and keeps our reference. */
public final class BylProcessor extends DeclaredProcessor {

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Rules.totalAboveZero(document, faults);
        Rules.summaryFits(document, 255, faults);
        Rules.matches(document, "customer_id", "\\d{1,18}", "is not a Byl customer number", faults);
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        model.put("amount", Money.plain(document.totals().total()));
        LocalDate due = document.dueDate();
        model.put(
                "due_at",
                due == null
                        ? null
                        : due.atTime(23, 59, 59).atZone(account.zone()).format(DateTimeFormatter.ISO_OFFSET_DATE_TIME));
        model.put("customer_number", Json.decimal(document.fields().path("customer_id")));
    }

    @Override
    public Map<String, String> credentials(String apiKey) {
        return Map.of("Authorization", "Bearer " + apiKey);
    }

    @Override
    public boolean isForCustomerOf(Document document, Remote remote) {
        JsonNode invoice = remote.raw().has("data") ? remote.raw().path("data") : remote.raw();
        BigDecimal ours = Json.decimal(document.fields().path("customer_id"));
        BigDecimal theirs = Json.decimal(invoice.path("customer_id"));
        return ours == null || theirs == null || ours.compareTo(theirs) == 0;
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return Optional.of(LookUp.oneByOne(this::findByReference));
    }

    private Sighting findByReference(Doubt doubt, Inquiry inquiry) {
        Document document = doubt.document();
        String gap = "Byl's search by reference is undocumented, so finding nothing proves nothing";
        return inquiry.get("invoice.find", document.reference())
                .map(found ->
                        isSame(document, found) ? Sighting.of(found) : new Sighting(List.of(), List.of(found), gap))
                .orElse(Sighting.unproven(gap));
    }

    private boolean isSame(Document document, Remote found) {
        String reference = requireNonNullElse(found.text("reference"), document.reference());
        return reference.equals(document.reference())
                && Rules.sameTotal(document, found)
                && isForCustomerOf(document, found);
    }

    @Override
    public Optional<Webhook> webhook() {
        return Optional.of(new Webhook(
                "Byl-Signature",
                "",
                "/data/object",
                event -> event.path("type").asText().startsWith("invoice.")));
    }
}
