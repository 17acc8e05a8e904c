package org.invoicerelay.provider;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.document.internal.TaxShares;
import org.invoicerelay.support.Json;

/** What every request template is given. All arithmetic is here, since JSLT computes in doubles. */
final class StandardModel {
    private StandardModel() {}

    static ObjectNode of(Document document, Map<String, String> ids) {
        LocalDate due = document.dueDate();
        ObjectNode model = Json.object().put("reference", document.reference()).setAll(document.fields());
        model.put("operation", document.identity().operation())
                .put("issue_date", document.issueDate().toString())
                .put("due_date", due == null ? null : due.toString())
                .put("tax_included", document.taxIncluded())
                .put("summary", document.summary());
        model.put(Coding.TAX_BY_PROVIDER, Coding.isTaxedByProvider(document)).remove(Coding.FIELD);
        model.set("listed", listed(document, document.fields()));
        ids.forEach(model.putObject("ids")::put);
        ArrayNode lines = model.putArray("lines");
        if (document.lines().isEmpty()) {
            Stream.of("total", "net", "tax", "withheld")
                    .forEach(name -> model.putNull(name).putNull(name + "_minor"));
            return model;
        }
        String currency = document.currency();
        Totals totals = document.totals();
        putMoney(model, "total", totals.total(), currency);
        putMoney(model, "net", totals.net(), currency);
        putMoney(model, "tax", totals.tax(), currency);
        putMoney(model, "withheld", totals.withheld(), currency);
        Iterator<BigDecimal> taxes = TaxShares.of(document).iterator();
        for (Line line : document.lines()) {
            addLine(lines.addObject(), line, taxes.next(), document);
        }
        return model;
    }

    /** By column, what the provider's list said of the code in these cells. Whatever it did not say reads as null. */
    private static ObjectNode listed(Document document, ObjectNode cells) {
        ObjectNode all = Json.object().putNull(StrictModel.ANY);
        document.fields().path(Coding.FIELD).fieldNames().forEachRemaining(column -> {
            if (Coding.listed(document, column, cells.path(column).asText()) instanceof ObjectNode entry) {
                all.set(column, entry.deepCopy().putNull(StrictModel.ANY));
            }
        });
        return all;
    }

    private static ArrayNode trackingOf(Line line, Document document) {
        ArrayNode options = Json.array();
        for (String option : Coding.options(line.extras().path(Coding.TRACKING).asText())) {
            String[] parts = option.split("=", 2);
            options.addObject()
                    .put("category", parts[0])
                    .put("option", parts[parts.length - 1])
                    .put(
                            "id",
                            Json.text(Coding.listed(document, Coding.TRACKING, option)
                                    .path("id")));
        }
        return options;
    }

    private static void addLine(ObjectNode model, Line line, BigDecimal tax, Document document) {
        String currency = document.currency();
        BigDecimal amount = line.amount(currency);
        BigDecimal net = document.taxIncluded() ? amount.subtract(tax) : amount;
        // An amount that does not divide by its quantity goes as one unit.
        boolean divides = line.unitPrice() != null;
        model.<ObjectNode>setAll(line.extras())
                .put("description", divides ? line.description() : line.describeAsOneUnit())
                .put("quantity", divides ? Money.plain(line.quantity()) : BigDecimal.ONE)
                .put("discount_rate", line.discountRate())
                .put("tax_rate", Money.plain(line.taxRate()))
                .put("is_text", Coding.isText(line))
                .put("typed_quantity", Money.plain(line.quantity()))
                .put("typed_description", line.description());
        model.set(Coding.TRACKING, trackingOf(line, document));
        model.set("listed", listed(document, line.extras()));
        putMoney(model, "unit_price", requireNonNullElse(line.unitPrice(), line.gross()), currency);
        putMoney(model, "discount", Money.round(line.gross(), currency).subtract(amount), currency);
        putMoney(model, "amount", amount, currency);
        putMoney(model, "net", net, currency);
        putMoney(model, "tax", tax, currency);
        putMoney(model, "total", net.add(tax), currency);
    }

    /** A price finer than the minor unit has no such form, so that a template which wants one fails rather than rounds. */
    private static void putMoney(ObjectNode model, String name, BigDecimal value, String currency) {
        BigDecimal rounded = Money.round(value, currency);
        boolean whole = rounded.compareTo(value) == 0;
        model.put(name, whole ? rounded : Money.plain(value));
        if (whole) {
            model.put(name + "_minor", rounded.unscaledValue());
        }
    }
}
