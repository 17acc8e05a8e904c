package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.ColumnAnswer;

/** What a column may be, in a bookkeeper's words. */
final class Choices {
    private static final Map<String, String> LABELS = Map.ofEntries(
            Map.entry("reference", "The invoice number"),
            Map.entry("customer_name", "The customer's name"),
            Map.entry("customer_email", "The customer's e-mail address"),
            Map.entry("description", "What is billed"),
            Map.entry("currency", "The invoice's currency"),
            Map.entry("issue_date", "The date of the invoice"),
            Map.entry("due_date", "The date by which it must be paid"),
            Map.entry("tax_included", "Whether the prices include tax"),
            Map.entry("total", "The invoice's total, with tax"),
            Map.entry(ColumnAnswer.SUBTOTAL, "The invoice's amount before tax"),
            Map.entry("unit_price", "The price of one unit"),
            Map.entry("quantity", "The quantity"),
            Map.entry("base_quantity", "The number of units that the price is for"),
            Map.entry("line_amount", "The amount of one line"),
            Map.entry("tax_rate", "The rate of tax"),
            Map.entry("tax_amount", "The tax of one line"),
            Map.entry("document_tax", "The tax of the whole invoice"),
            Map.entry("discount_rate", "The rate of discount on one line"),
            Map.entry("discount_amount", "The discount on one line"),
            Map.entry("unit_discount", "The discount on one unit"),
            Map.entry("document_discount", "The discount on the whole invoice"),
            Map.entry("document_discount_rate", "The rate of discount on the whole invoice"),
            Map.entry("shipping_amount", "A charge for shipping"),
            Map.entry("adjustment", "Another charge, or rounding"),
            Map.entry("withholding_rate", "The rate of withholding tax"),
            Map.entry("withholding_amount", "The tax that the customer withholds"),
            Map.entry("paid", "What was paid or credited, or when it was paid or cancelled"),
            Map.entry("due", "What is still to be paid"),
            Map.entry("company_total", "The total in your own currency, which may not be the invoice's"),
            Map.entry(ColumnAnswer.BILL, "Nothing so far; hold back an invoice that has something here"),
            Map.entry(ColumnAnswer.IGNORE, "Nothing that matters for billing"));
    private static final Map<String, String> OPTIONS = Map.of(
            "included",
            ", included in the price",
            "excluded",
            ", added to the price",
            "fraction",
            " (0.07 is 7%)",
            "percent",
            " (7 is 7%)",
            "negated",
            ", with the opposite sign",
            "after_tax",
            ", taken off after tax");

    private Choices() {}

    /** Whether the search works with it, rather than taking it from its heading. */
    static boolean isFigure(Column column) {
        return column.vendor() == null
                && !List.of("withholding_rate", Coding.EXCHANGE_RATE).contains(column.name())
                && List.of(Column.Type.MONEY, Column.Type.NUMBER, Column.Type.PERCENT)
                        .contains(column.type());
    }

    static List<ColumnQuestion.Choice> of(Stream<String> answers) {
        return Stream.concat(answers, Stream.of(ColumnAnswer.IGNORE))
                .distinct()
                .map(ColumnAnswer::new)
                .map(answer -> new ColumnQuestion.Choice(
                        answer,
                        LABELS.getOrDefault(answer.role(), answer.role())
                                + Stream.of(answer.rest().split(" ", -1))
                                        .map(option -> OPTIONS.getOrDefault(option, ""))
                                        .collect(joining()),
                        false))
                .toList();
    }

    /** What the values of a column of figures allow it to be. */
    static Stream<String> forFigures(Sample sample, int index) {
        BigDecimal most = sample.values(index).reduce(BigDecimal.ZERO, BigDecimal::max);
        boolean signed = sample.values(index).anyMatch(value -> value.signum() < 0);
        boolean marked = sample.isMarkedPercent(index);
        String rate = most.compareTo(BigDecimal.ONE) < 0 && !marked ? " fraction" : " percent";
        String sign = signed ? " negated" : "";
        Stream<String> rates = signed || most.compareTo(BigDecimal.valueOf(100)) > 0
                ? Stream.of()
                : Stream.of(rate, " percent")
                        .flatMap(way -> Stream.of(
                                "tax_rate" + way + " excluded",
                                "tax_rate" + way + " included",
                                "discount_rate" + way,
                                "withholding_rate" + way));
        Stream<String> ofInvoice = !sample.isOfInvoice(index)
                ? Stream.of()
                : Stream.of(
                        "total",
                        ColumnAnswer.SUBTOTAL,
                        "paid",
                        "due",
                        "company_total",
                        "document_tax excluded",
                        "document_tax included",
                        "document_discount" + sign,
                        "shipping_amount",
                        "adjustment",
                        "withholding_amount");
        Stream<String> ofLine = Stream.of(
                "unit_price",
                "quantity",
                "line_amount",
                "tax_amount excluded",
                "tax_amount included",
                "discount_amount" + sign,
                "unit_discount" + sign,
                "base_quantity");
        return marked
                ? rates
                : Stream.of(ofInvoice, ofLine, rates, Stream.of("paid", "due")).flatMap(each -> each);
    }
}
