package org.invoicerelay.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The named parameters of a write-back statement, and their values for one document. */
final class WriteBack {
    static final List<String> PARAMETERS = List.of(
            "reference",
            "provider",
            "operation",
            "rows",
            "status",
            "provider_id",
            "provider_number",
            "url",
            "message",
            "payment_status",
            "paid_at",
            "amount_paid",
            "amount_credited",
            "amount_due");

    /** Passes over quoted text and PostgreSQL's {@code ::} casts. */
    private static final Pattern PARAMETER = Pattern.compile("'[^']*'|::|:[#?]?([A-Za-z_]\\w*)");

    private WriteBack() {}

    static Optional<String> unknownParameter(String statement) {
        return PARAMETER
                .matcher(statement)
                .results()
                .map(found -> found.group(1))
                .filter(name -> name != null && !PARAMETERS.contains(name))
                .findFirst();
    }

    /** The statement with plain JDBC placeholders; their names are added to the list, in order. */
    static String positional(String statement, List<String> names) {
        return PARAMETER.matcher(statement).replaceAll(found -> {
            if (found.group(1) == null) {
                return Matcher.quoteReplacement(found.group());
            }
            names.add(found.group(1));
            return "?";
        });
    }

    /** @param rowKey the reference, provider and operation as the table spells them, and the number of such rows */
    static @Nullable Object value(
            String parameter, Entry entry, Entry.Receipt receipt, JsonNode rowKey, int longestMessage) {
        return switch (parameter) {
            case "reference" -> Json.text(rowKey.path(parameter));
            case "provider", "operation" ->
                rowKey.path(parameter)
                        .asText(
                                parameter.equals("provider")
                                        ? entry.identity().account()
                                        : entry.identity().operation());
            case "rows" -> rowKey.path(parameter).asInt();
            case "status" -> entry.state().status();
            case "provider_id" -> receipt.providerId();
            case "provider_number" -> receipt.providerNumber();
            case "url" -> receipt.url();
            case "message" ->
                entry.message().isEmpty() ? null : Words.shorten(entry.message().text(), longestMessage);
            case "payment_status" -> receipt.paymentCode();
            case "paid_at" -> receipt.paidAt();
            default -> entry.amountsShownWith(receipt).get(parameter);
        };
    }
}
