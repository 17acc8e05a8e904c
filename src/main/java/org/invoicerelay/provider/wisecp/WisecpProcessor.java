package org.invoicerelay.provider.wisecp;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.HttpVerdicts;
import org.invoicerelay.provider.MappingProcessor;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** WISECP takes whole quantities and no tax, and has no documented way to ask about a lost reply. */
public final class WisecpProcessor implements MappingProcessor {
    /** WISECP documents no error codes, so a refused key can be told only by its words, in English or Turkish. */
    private static final Pattern ABOUT_THE_ACCOUNT = Pattern.compile(
            "(?iu)api[ _-]?(key|anahtar|credential)|unauthori[sz]ed|authenticat|access denied|permission|ip address|yetki");

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Rules.matches(document, "customer_id", "\\d{1,18}", "is not a WISECP user number", faults);
        Rules.requireDueDate(document, faults);
        Rules.requireDescriptions(document, faults);
        String status = requireNonNullElse(document.text("wisecp.status"), "unpaid");
        if (List.of("paid", "pending").contains(status) && !document.has("wisecp.payment_date")) {
            faults.add("wisecp.payment_date", "is required when wisecp.status is " + status);
        }
        if (status.equals("refunded") && !document.has("wisecp.refund_date")) {
            faults.add("wisecp.refund_date", "is required when wisecp.status is refunded");
        }
        validateTax(account, document, faults);
    }

    private static void validateTax(Account account, Document document, Faults faults) {
        String installed = account.options().get("tax-rate");
        for (int i = 0; i < document.lines().size(); i++) {
            Line line = document.lines().get(i);
            if (line.taxRate().signum() == 0) {
                continue;
            }
            String column = line.taxAmount() == null ? "tax_rate" : "tax_amount";
            if (installed == null) {
                faults.addToLine(
                        i,
                        column,
                        "cannot be sent: WISECP adds tax itself; state its rate as the account's tax-rate, or leave the cell empty");
            } else if (line.taxRate().compareTo(new BigDecimal(installed)) != 0) {
                faults.addToLine(i, column, "is not the " + installed + "% that this WISECP adds");
            }
        }
        boolean addsTax = installed != null && new BigDecimal(installed).signum() != 0;
        if (document.taxIncluded() && addsTax) {
            faults.add("tax_included", "cannot be sent: this WISECP adds tax to the prices, so give them without it");
        }
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        model.put("customer_number", Json.decimal(document.fields().path("customer_id")));
        model.put("due_day", String.valueOf(document.dueDate()));
        // The reference leads the staff notes: it is what a person searches for when a reply was lost.
        model.put(
                "staff_notes",
                Stream.of(document.reference(), document.text("title"), document.text("notes"))
                        .filter(Objects::nonNull)
                        .collect(joining(" | ")));
        ArrayNode items = model.putArray("items");
        for (Line line : document.lines()) {
            BigDecimal gross = Money.round(line.gross(), document.currency());
            boolean whole = line.unitPrice() != null && line.quantity().scale() <= 0;
            ObjectNode item = items.addObject().setAll(line.extras());
            item.put("sequence", items.size())
                    .put("description", whole ? line.description() : line.describeAsOneUnit())
                    .put("quantity", whole ? line.quantity() : BigDecimal.ONE)
                    .put("unit_price", whole ? line.unitPrice() : gross)
                    .put("gross", gross);
            if (line.discount().signum() != 0) {
                item.put("discount", line.billedDiscount(document.currency()))
                        .put("discount_rate", line.discountRate());
            }
        }
    }

    @Override
    public Map<String, String> credentials(String apiKey) {
        return Map.of("Apikey", apiKey);
    }

    @Override
    public Verdict judge(Account account, Operation operation, Reply reply) {
        Verdict byStatus = HttpVerdicts.judge(account.mapping(), operation, reply);
        if (!reply.json().path("status").asText().equals("error") || byStatus instanceof Verdict.NotTaken) {
            return byStatus;
        }
        String words = Words.shorten(reply.json().path("message").asText("no reason given"), 1000);
        if (byStatus instanceof Verdict.AccountRefused
                || (reply.status() < 500 && ABOUT_THE_ACCOUNT.matcher(words).find())) {
            return new Verdict.AccountRefused(words);
        }
        // With a 5xx, the error may have been thrown after the invoice was stored.
        return reply.status() >= 500 ? new Verdict.Unknown(reply.words()) : new Verdict.Rejected(words);
    }
}
