package org.invoicerelay.sandbox.xero;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;

/** Works in Xero's own pages. */
record XeroColleague(XeroCompany company) implements Colleague {
    @Override
    public String addCustomer(String name, String email) {
        return company.addContact(Json.object().put("Name", name).put("EmailAddress", email))
                .path("ContactID")
                .asText();
    }

    @Override
    public String typeInvoice(String number, String customerId, BigDecimal amount, boolean draft) {
        ObjectNode invoice = sale(customerId, amount)
                .put("Type", "ACCREC")
                .put("InvoiceNumber", number)
                .put("DueDate", today());
        return company.create("invoice", draft ? invoice.put("Status", "DRAFT") : invoice, 2)
                .path("InvoiceID")
                .asText();
    }

    private ObjectNode sale(String customerId, BigDecimal amount) {
        ObjectNode sale = Json.object().put("Status", "AUTHORISED").put("Date", today());
        sale.putObject("Contact").put("ContactID", customerId);
        sale.putArray("LineItems")
                .addObject()
                .put("Description", "Typed in")
                .put("Quantity", 1)
                .put("UnitAmount", amount)
                .put("AccountCode", "200")
                .put("TaxType", "NONE");
        return sale;
    }

    private String today() {
        return LocalDate.ofInstant(company.books().now(), ZoneOffset.UTC).toString();
    }

    @Override
    public void pay(String invoiceId, BigDecimal amount) {
        open(invoiceId)
                .ifPresent(invoice ->
                        XeroCompany.settle(company.books().touch(invoice), "AmountPaid", upToDue(invoice, amount)));
    }

    @Override
    public void credit(String invoiceId, BigDecimal amount) {
        open(invoiceId).ifPresent(invoice -> {
            ObjectNode allocation =
                    Json.object().put("Amount", upToDue(invoice, amount)).put("Date", today());
            allocation.putObject("Invoice").put("InvoiceID", invoiceId);
            ObjectNode credit = sale(invoice.at("/Contact/ContactID").asText(), upToDue(invoice, amount))
                    .put("Type", "ACCRECCREDIT")
                    .put("CreditNoteNumber", "TYPED-" + company.books().nextId());
            company.allocate(company.create("credit_note", credit, 2), allocation);
        });
    }

    @Override
    public void voidInvoice(String id) {
        open(id).ifPresent(invoice -> company.voidInvoice(invoice, Json.object().put("Status", "VOIDED")));
    }

    @Override
    public void edit(String kind, String id) {
        company.books().find(kind, id).map(company.books()::touch).ifPresent(XeroCompany::touched);
    }

    private Optional<ObjectNode> open(String id) {
        return company.books()
                .find("invoice", id)
                .filter(invoice -> invoice.path("Status").asText().equals("AUTHORISED"));
    }

    private static BigDecimal upToDue(JsonNode invoice, BigDecimal amount) {
        return amount.min(invoice.path("AmountDue").decimalValue());
    }
}
