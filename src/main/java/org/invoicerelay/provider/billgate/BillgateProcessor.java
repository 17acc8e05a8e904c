package org.invoicerelay.provider.billgate;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Billgate computes totals itself from lines and rates, and keeps our reference as each document's number. */
public final class BillgateProcessor extends DeclaredProcessor {

    public BillgateProcessor() {
        super("billgate");
    }

    @Override
    public void validate(Account account, Document document, Faults faults) {
        new BillgateRules(account, document, faults).check();
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        LocalDate due = document.dueDate();
        String taxNumber = BillgateRules.taxNumber(document);
        model.put("issue_day", document.issueDate().toString())
                .put("due_day", due == null ? null : due.toString())
                .put("amount", document.totals().total())
                .put(
                        "withholding_fraction",
                        Money.plain(document.withholdingRate().movePointLeft(2)))
                .put("tax_number", taxNumber)
                .put("own_code", ownName(document, "customer_code"))
                .put("own_number", ownName(document, "billgate.number"));
        // Thai companies' tax numbers start with 0, and citizens' never do.
        String guessedType = taxNumber != null && taxNumber.startsWith("0") ? "corporate" : "individual";
        model.put("customer_type", requireNonNullElse(document.text("billgate.customer_type"), guessedType));
        ArrayNode items = model.putArray("items");
        Item.uniqueItemsOf(document).forEach(item -> items.add(item.toModel()));
    }

    /** The code or number that a customer or template carries. An update keeps the one that it is addressed by. */
    static @Nullable String ownName(Document document, String column) {
        if (document.has(column)) {
            return document.text(column);
        }
        String name = requireNonNullElse(document.text(Link.TARGET), document.reference());
        return name.startsWith(Link.ID_PREFIX) ? null : name;
    }

    @Override
    public @Nullable String referenceOf(Remote remote) {
        return remote.text("number");
    }

    @Override
    public boolean isForCustomerOf(Document document, Remote remote) {
        return !document.has("customer_name")
                || remote.text("customer") == null
                || BillgateLookUps.isSameCustomer(document, remote);
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return Optional.of(BillgateLookUps.of(create.resource()));
    }

    @Override
    public Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return create.resource().equals("invoice")
                ? Optional.of(BillgateLookUps.invoicesByNumber())
                : lookUp(account, create);
    }

    @Override
    public List<String> targetKinds(Operation operation, Document document) {
        String from = document.text("billgate.from");
        return from == null ? operation.targets() : List.of(from);
    }

    @Override
    public Optional<String> objection(Document document, String column, Remote linked) {
        BigDecimal gross = Json.decimal(linked.fields().path("gross_amount"));
        if (gross == null || !document.has("installments")) {
            return Optional.empty();
        }
        BigDecimal sum = document.fields()
                .path("installments")
                .valueStream()
                .map(JsonNode::decimalValue)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return sum.compareTo(gross) == 0
                ? Optional.empty()
                : Optional.of("installments: they add up to " + sum.toPlainString() + ", but the template is for "
                        + gross.toPlainString());
    }

    @Override
    public List<Map<String, String>> whenPaid(Account account, String reference, Remote invoice) {
        List<Map<String, String>> rows = new ArrayList<>();
        for (String resource : List.of("receipt", "tax_invoice")) {
            String pattern = account.options().get(resource.replace('_', '-') + "-number");
            if (pattern != null && invoice.text(resource + "_id") == null) {
                rows.add(Map.of(
                        "operation",
                        resource + ".create",
                        "reference",
                        pattern.replace("{reference}", reference),
                        Link.TARGET,
                        reference));
            }
        }
        return rows;
    }
}
