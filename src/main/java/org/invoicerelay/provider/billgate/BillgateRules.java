package org.invoicerelay.provider.billgate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.support.Phrase;
import org.jspecify.annotations.Nullable;

/** What Billgate's OpenAPI document asks of one document, beyond required cells and lengths. */
record BillgateRules(Account account, Document document, Faults faults) {
    private static final BigDecimal HIGHEST_VAT = BigDecimal.valueOf(7);

    /** Thai tax numbers are printed in groups, as 0-1055-00000-00-1. */
    static @Nullable String taxNumber(Document document) {
        String typed = document.text("customer_tax_id");
        return typed == null ? null : typed.replaceAll("[ -]", "");
    }

    void check() {
        switch (document.identity().operation()) {
            case "invoice.create" -> {
                Rules.requireDueDate(document, faults);
                checkSale();
            }
            case "receipt.create", "tax_invoice.create" -> checkFromTargetOrOwnData();
            case "recurring.create" -> checkRecurring();
            case "customer.create", "customer.update" -> checkCustomer();
            case "template.create", "template.update" -> checkTemplate();
            default -> {}
        }
    }

    private void checkSale() {
        checkCustomer();
        checkLines();
    }

    private void checkCustomer() {
        String taxNumber = taxNumber(document);
        // Only a customer's record needs 13 digits. A sale takes any text, such as a foreigner's number.
        boolean ofRecord = document.identity().resource().equals("customer");
        if (taxNumber != null && (ofRecord ? !taxNumber.matches("\\d{13}") : taxNumber.matches("\\d{12}|"))) {
            faults.add(
                    "customer_tax_id",
                    "does not have 13 digits"
                            + (taxNumber.length() == 12 ? "; a spreadsheet may have dropped its leading zero" : ""));
        }
        Rules.matches(document, "address_postcode", "\\d{5}", "does not have 5 digits", faults);
        Rules.matches(document, "billgate.branch_number", "\\d{5}", "does not have 5 digits", faults);
    }

    private void checkLines() {
        Rules.requireDescriptions(document, faults);
        List<Line> byRateAlone = new ArrayList<>();
        for (Line line : document.lines()) {
            if (line.taxRate().compareTo(HIGHEST_VAT) > 0) {
                faults.addToLine(
                        byRateAlone.size(),
                        line.taxAmount() == null ? "tax_rate" : "tax_amount",
                        "is more than Billgate's highest VAT, 7%");
            }
            byRateAlone.add(line.withoutStatedTax());
        }
        Money ours = document.total();
        BigDecimal theirs = Totals.of(byRateAlone, document.currency(), document.taxIncluded(), BigDecimal.ZERO)
                .total();
        if (ours != null && !ours.agreesWith(theirs)) {
            faults.addGeneral(
                    "tax_amount",
                    "Billgate computes VAT from rates and would bill " + theirs + ", not " + ours.amount());
        }
    }

    private void checkFromTargetOrOwnData() {
        List<String> customerColumns =
                account.mapping().operation("invoice.create").columns().required();
        if (document.has(Link.TARGET)) {
            if (!document.lines().isEmpty() || document.has("withholding_rate")) {
                faults.add(
                        Link.TARGET,
                        "is given together with amounts; Billgate copies them from the target, so give one or the other");
            }
            return;
        }
        if (document.lines().isEmpty()) {
            faults.add(Link.TARGET, "is required, or else the document's own customer and lines");
            return;
        }
        customerColumns.stream()
                .filter(column -> !document.has(column))
                .forEach(column -> faults.add(column, Phrase.REQUIRED.with()));
        checkSale();
    }

    private void checkRecurring() {
        Rules.oneOf(document, "interval", List.of("monthly"), faults);
        Rules.between(document, "cycles", 1, 1200, faults);
        if (!document.has("customer_id") && !document.has("customer_code")) {
            faults.add("customer_code", "is required, or else customer_id");
        }
        int installments = document.fields().path("installments").size();
        if (installments > 0 && installments != document.fields().path("cycles").asInt()) {
            faults.add("installments", "lists " + installments + " amounts, so cycles must be " + installments);
        }
    }

    private void checkTemplate() {
        checkLines();
        Rules.between(document, "due_days", 1, 365, faults);
        if (BillgateProcessor.ownName(document, "billgate.number") == null) {
            faults.add("billgate.number", "is required when the target is an id");
        }
        for (int i = 0; i < document.lines().size(); i++) {
            Line line = document.lines().get(i);
            if (line.gross().signum() < 0 || line.quantity().signum() < 0) {
                faults.addToLine(i, "unit_price", "makes a negative line, which a template cannot hold");
            }
        }
    }
}
