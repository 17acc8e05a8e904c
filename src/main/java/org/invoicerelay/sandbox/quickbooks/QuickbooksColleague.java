package org.invoicerelay.sandbox.quickbooks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.sandbox.internal.Colleague;
import org.invoicerelay.support.Json;

/** Works in QuickBooks' own pages, where an invoice is never a draft. */
record QuickbooksColleague(QuickbooksCompany company) implements Colleague {
    @Override
    public String addCustomer(String name, String email) {
        ObjectNode customer = Json.object().put("DisplayName", name).put("FullyQualifiedName", name);
        customer.putObject("PrimaryEmailAddr").put("Address", email);
        return company.add(Entity.CUSTOMER, customer).path("Id").asText();
    }

    @Override
    public String typeInvoice(String number, String customerId, BigDecimal amount, boolean draft) {
        return company.create(Entity.INVOICE, sale(customerId, amount).put("DocNumber", number))
                .path("Id")
                .asText();
    }

    private ObjectNode sale(String customerId, BigDecimal amount) {
        ObjectNode sale = of(customerId)
                .put(
                        "TxnDate",
                        LocalDate.ofInstant(company.books().now(), ZoneOffset.UTC)
                                .toString());
        sale.putObject("CurrencyRef")
                .put("value", company.country().path("currency").asText());
        ObjectNode detail = sale.putArray("Line")
                .addObject()
                .put("DetailType", "SalesItemLineDetail")
                .put("Amount", amount)
                .putObject("SalesItemLineDetail");
        detail.putObject("ItemRef").put("value", "1");
        detail.putObject("TaxCodeRef").put("value", company.country().has("sales-tax") ? "NON" : "10");
        return sale;
    }

    private static ObjectNode of(String customerId) {
        return Json.object().set("CustomerRef", Json.object().put("value", customerId));
    }

    @Override
    public void pay(String invoiceId, BigDecimal amount) {
        open(invoiceId).ifPresent(invoice -> {
            BigDecimal due = invoice.path("Balance").decimalValue();
            QuickbooksCompany.changed(company.books().touch(invoice)).put("Balance", due.subtract(amount.min(due)));
            ObjectNode payment = of(invoice.at("/CustomerRef/value").asText()).put("TotalAmt", amount.min(due));
            company.addPayment(linking(payment, Entity.INVOICE, invoice, amount.min(due)), List.of(invoice));
        });
    }

    @Override
    public void credit(String invoiceId, BigDecimal amount) {
        open(invoiceId).ifPresent(invoice -> {
            String customer = invoice.at("/CustomerRef/value").asText();
            BigDecimal applied = amount.min(invoice.path("Balance").decimalValue());
            ObjectNode credit = company.create(
                    Entity.CREDIT_MEMO,
                    sale(customer, applied)
                            .put("DocNumber", "TYPED-" + company.books().nextId()));
            ObjectNode payment = linking(of(customer).put("TotalAmt", 0), Entity.INVOICE, invoice, applied);
            company.create(Entity.PAYMENT, linking(payment, Entity.CREDIT_MEMO, credit, applied));
        });
    }

    private static ObjectNode linking(ObjectNode payment, Entity entity, JsonNode sale, BigDecimal amount) {
        payment.withArrayProperty("Line")
                .addObject()
                .put("Amount", amount)
                .putArray("LinkedTxn")
                .addObject()
                .put("TxnId", sale.path("Id").asText())
                .put("TxnType", entity.title);
        return payment;
    }

    @Override
    public void voidInvoice(String id) {
        open(id).filter(invoice -> !invoice.has("LinkedTxn")).ifPresent(company::voidInvoice);
    }

    @Override
    public void edit(String kind, String id) {
        company.books().find(kind, id).map(company.books()::touch).ifPresent(QuickbooksCompany::changed);
    }

    private Optional<ObjectNode> open(String id) {
        return company.books()
                .find(Entity.INVOICE.kind, id)
                .filter(invoice -> invoice.path("Balance").decimalValue().signum() > 0);
    }
}
