package org.invoicerelay.sandbox.billgate;

import com.fasterxml.jackson.databind.JsonNode;
import org.invoicerelay.sandbox.Shape;

/** The request bodies that Billgate accepts. */
final class BillgateShapes {
    private static final Shape EMAILS = Shape.listOf(Shape.matching("[^@]+@[^@]+"));
    private static final Shape DAY = Shape.matching("\\d{4}-\\d{2}-\\d{2}( \\d{2}:\\d{2}:\\d{2})?");
    private static final Shape BUYER = Shape.object()
            .needs(Shape.TEXT, "name", "tax_number", "phone_number")
            .needs(EMAILS, "emails")
            .allows(Shape.TEXT, "customer_code")
            .needs(
                    Shape.object()
                            .needs(Shape.TEXT, "house_number", "sub_district", "district", "province", "post_code"),
                    "address");
    private static final Shape ITEMS = Shape.listOf(Shape.object()
                    .needs(Shape.TEXT, "description")
                    .needs(Shape.NUMBER, "quantity", "unit_price")
                    .allows(Shape.between("0", "7").orNull(), "vat_rate")
                    .allows(Shape.NUMBER.orNull(), "discount_amount"))
            .and(Shape.when(items -> items.valueStream().distinct().count() == items.size(), "must be unique"));
    private static final Shape.Fields SALE = Shape.object()
            .needs(BUYER, "customer")
            .needs(DAY, "issue_date")
            .needs(ITEMS, "items")
            .needs(Shape.FLAG, "vat_included")
            .needs(Shape.TEXT.orNull(), "remark")
            .allows(Shape.between("0", "100").orNull(), "withholding_tax_rate");

    static final Shape INVOICE = SALE.needs(Shape.TEXT, "number")
            .needs(DAY, "due_date")
            .allows(Shape.TEXT, "name")
            .allows(Shape.listOf(Shape.TEXT), "attachments");
    static final Shape RECEIPT = Shape.object()
            .needs(Shape.TEXT, "number")
            .needs(Shape.TEXT.orNull(), "invoice_id")
            .needs(SALE.allows(Shape.TEXT, "name").orNull(), "data");
    static final Shape TAX_INVOICE = Shape.object()
            .needs(Shape.TEXT, "number")
            .allows(Shape.TEXT.orNull(), "invoice_id", "receipt_id")
            .allows(SALE.orNull(), "data")
            .allows(Shape.listOf(Shape.TEXT), "attachments");
    static final Shape PAYMENT =
            Shape.object().needs(Shape.DATE_TIME, "date_time").needs(Shape.NUMBER, "amount");
    static final Shape DECLINE = Shape.object()
            .needs(Shape.TEXT, "reason")
            .allows(Shape.when(JsonNode::isObject, "must be an object"), "metadata");
    static final Shape CUSTOMER = Shape.object()
            .needs(Shape.matching("individual|corporate"), "type")
            .needs(Shape.text(1, 140), "name")
            .needs(EMAILS, "emails")
            .needs(
                    Shape.object()
                            .needs(Shape.text(1, 140), "house_number")
                            .needs(Shape.text(1, 30), "sub_district", "district", "province")
                            .needs(Shape.text(5, 5), "post_code"),
                    "address")
            .allows(Shape.text(0, 140).orNull(), "alias")
            .allows(Shape.text(13, 13).orNull(), "tax_number")
            .allows(Shape.text(5, 5).orNull(), "branch_number")
            .allows(Shape.text(0, 30).orNull(), "phone_number")
            .allows(Shape.text(0, 64).orNull(), "customer_code");
    /** Rates are fractions here. */
    static final Shape TEMPLATE = Shape.object()
            .needs(Shape.TEXT.orNull(), "name")
            .needs(Shape.text(1, 24), "number")
            .needs(Shape.WHOLE.and(Shape.between("1", "365")), "due_date_term")
            .needs(
                    Shape.listOf(Shape.object()
                            .needs(Shape.TEXT, "description")
                            .needs(Shape.between("0", "999999999999"), "quantity", "price_per_item")
                            .allows(Shape.between("0", "0.07").orNull(), "vat_rate")
                            .allows(
                                    Shape.object()
                                            .needs(Shape.matching("money"), "type")
                                            .needs(Shape.NUMBER, "total")
                                            .orNull(),
                                    "discount")),
                    "items")
            .allows(Shape.TEXT, "remark")
            .allows(Shape.FLAG, "is_vat_included")
            .allows(Shape.object().allows(Shape.FLAG, "on").allows(Shape.between("0", "1"), "rate"), "withholding_tax");

    static final Shape RECURRING = Shape.object()
            .needs(Shape.TEXT, "invoice_template_id", "customer_id")
            .needs(Shape.text(1, 24), "number")
            .needs(Shape.matching("monthly"), "frequency")
            .needs(Shape.DATE, "start_date")
            .needs(Shape.WHOLE.and(Shape.between("0", "1200")).orNull(), "cycle")
            .allows(Shape.matching("fully_paid|installment").orNull(), "payment_policy")
            .allows(
                    Shape.listOf(Shape.object()
                                    .needs(Shape.WHOLE, "installment")
                                    .needs(Shape.NUMBER, "amount"))
                            .orNull(),
                    "installments");

    private BillgateShapes() {}
}
