package org.invoicerelay.provider.byl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.support.Json;

/** Byl takes one amount and a description, and keeps our reference. */
public final class BylProcessor extends DeclaredProcessor {

    public BylProcessor() {
        super("byl");
    }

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
    public boolean isForCustomerOf(Document document, Remote remote) {
        JsonNode invoice = remote.raw().has("data") ? remote.raw().path("data") : remote.raw();
        BigDecimal ours = Json.decimal(document.fields().path("customer_id"));
        BigDecimal theirs = Json.decimal(invoice.path("customer_id"));
        return ours == null || theirs == null || ours.compareTo(theirs) == 0;
    }
}
