package org.invoicerelay.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.TaxName;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The rule that a line's tax code, rate and amount must agree. The provider's rate for a code is the truth. Where there is none,
 * the code's name may give the rate, as "20% (VAT on Income)" does.
 */
final class LineTax {
    private final Reading reading;
    private final DocumentCoding coding;
    private final FaultList faults;
    private final List<DocumentCells.Doubt> doubts;

    /** The rows whose code makes them taxable, and gives no rate. */
    private final List<SourceRow> withoutRate = new ArrayList<>();

    /** The last rate that stood beside a Y or N. */
    private @Nullable JsonNode invoiceRate;

    LineTax(Reading reading, DocumentCoding coding, FaultList faults, List<DocumentCells.Doubt> doubts) {
        this.reading = reading;
        this.coding = coding;
        this.faults = faults;
        this.doubts = doubts;
    }

    /**
     * Settles the line's codes, and gives it the rate of its tax code. Where the rate comes from a code or a name, that text is left
     * in {@code tax_name}, which tells the arithmetic to check a stated amount against the rate.
     *
     * @param fillDefaults fills empty cells, once the code has had the chance to give the rate
     */
    void settle(Map<String, JsonNode> fields, SourceRow row, Runnable fillDefaults) {
        JsonNode code = fields.get(Coding.TAX);
        JsonNode name = fields.remove("tax_name");
        boolean isSent = code != null && coding.takes(Coding.TAX);
        String column = code == null ? "tax_name" : Coding.TAX;
        String text = code != null ? code.asText() : name != null ? name.asText() : "";
        if (text.isEmpty() && lacksCode(fields)) {
            faults.addToCell(row, Coding.TAX, "is empty, though other lines have one; give this line its code too");
        }
        if (CellReader.isYesOrNo(text)) {
            shareInvoiceRate(fields, CellReader.isYes(text));
        }
        JsonNode listed = coding.settleLine(fields, row);
        BigDecimal rate = text.isEmpty()
                ? null
                : listed != null
                        ? rateOf(listed)
                        : Optional.ofNullable(coding.rateInSettings(text)).orElseGet(() -> TaxName.rate(text));
        BigDecimal named = name == null || name.asText().equals(text) ? null : TaxName.rate(name.asText());
        if (rate != null && named != null && named.compareTo(rate) != 0) {
            faults.addToCell(
                    row,
                    "tax_name",
                    "is for " + named.toPlainString() + "%, but the tax code " + Words.quote(text) + " is for "
                            + rate.toPlainString() + "%");
        } else if (rate != null) {
            apply(rate, text, fields, isSent, problem -> {
                if (isSent) {
                    faults.addToCell(row, column, problem);
                } else {
                    doubts.add(new DocumentCells.Doubt(row, column, UserMessage.of(problem)));
                }
            });
        }
        fillDefaults.run();
        if (!text.isEmpty() && !statesTax(fields)) {
            if (isSent) {
                withoutRate.add(row);
            } else {
                doubts.add(new DocumentCells.Doubt(
                        row, column, UserMessage.of("does not say the tax's rate; give tax_rate")));
            }
        }
    }

    /** Where lines are only taxable or not, the rate is the invoice's. It may stand on its first row alone, or on every row. */
    private void shareInvoiceRate(Map<String, JsonNode> fields, boolean isTaxable) {
        invoiceRate = fields.getOrDefault("tax_rate", invoiceRate);
        if (!isTaxable) {
            fields.remove("tax_rate");
        } else if (invoiceRate != null && !statesTax(fields)) {
            fields.put("tax_rate", invoiceRate);
        }
    }

    private static @Nullable BigDecimal rateOf(JsonNode listed) {
        BigDecimal rate = Json.decimal(listed.path("rate"));
        return rate == null
                ? null
                : TaxName.isReverseCharge(listed.path("name").asText()) ? BigDecimal.ZERO : Money.plain(rate);
    }

    private boolean lacksCode(Map<String, JsonNode> fields) {
        Layout.Place place = reading.layout().places().get(Coding.TAX);
        return reading.requiresTaxCodes()
                && place != null
                && (isNotZero(fields.get("unit_price")) || isNotZero(fields.get("line_amount")))
                && (coding.takes(Coding.TAX) || (place.isMapped() && !statesTax(fields)));
    }

    private static void apply(
            BigDecimal rate, String name, Map<String, JsonNode> fields, boolean isSent, Consumer<String> onProblem) {
        JsonNode stated = fields.get("tax_rate");
        boolean isUnusual = !isSent && TaxName.mayNotBeAdded(name);
        if (rate.signum() == 0 && (isNotZero(stated) || isNotZero(fields.get("tax_amount")))) {
            onProblem.accept("means no tax, but the row also states one");
        } else if (stated != null && stated.decimalValue().compareTo(rate) != 0) {
            onProblem.accept("is for " + rate.toPlainString() + "%, but the row states "
                    + stated.decimalValue().toPlainString() + "%");
        } else if (!isUnusual || !statesTax(fields)) {
            fields.put("tax_rate", DecimalNode.valueOf(rate));
            fields.put("tax_name", TextNode.valueOf(name));
            if (isUnusual) {
                onProblem.accept("may be a tax that is not added to the price; export the invoice's total too");
            }
        }
    }

    /** Decides about the taxable lines that state no tax, once all lines are read. */
    void finish(List<Line> lines, boolean statesDocumentTax, boolean taxIncluded) {
        if (statesDocumentTax) {
            return;
        }
        boolean isUntaxed = lines.stream().allMatch(line -> line.taxRate().signum() == 0);
        if (isUntaxed) {
            coding.remarkOnUnusedTaxCodes();
        }
        if (withoutRate.isEmpty()) {
            return;
        } else if (coding.leavesTaxToProvider() && !taxIncluded && isUntaxed) {
            coding.markTaxByProvider();
            return;
        }
        String advice = coding.leavesTaxToProvider()
                ? "the provider works out tax only on top of the prices, and only if no line states any"
                : "give tax_rate or tax_amount"
                        + (coding.canLeaveTaxToProvider() ? ", or give the account the setting tax: by-provider" : "");
        withoutRate.forEach(row -> doubts.add(
                new DocumentCells.Doubt(row, Coding.TAX, UserMessage.of("does not say the tax's rate; " + advice))));
    }

    private static boolean statesTax(Map<String, JsonNode> fields) {
        return fields.containsKey("tax_rate") || fields.containsKey("tax_amount");
    }

    private static boolean isNotZero(@Nullable JsonNode figure) {
        return figure != null && figure.decimalValue().signum() != 0;
    }
}
