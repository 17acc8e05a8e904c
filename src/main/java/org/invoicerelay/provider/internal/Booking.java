package org.invoicerelay.provider.internal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.document.internal.TaxShares;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.internal.file.ProviderFile;

/**
 * Where one line lands in the provider's books, in words for a person. Each is empty where nothing is known.
 *
 * @param account its own, or else its item's, or else that of the account's settings
 */
public record Booking(String account, String item, String taxCode, BigDecimal net, BigDecimal tax) {
    /** Gives what the provider's list says of the code with this id; missing if it is not known. */
    public interface Lists extends BiFunction<String, String, JsonNode> {}

    /** One for each line, text included. */
    public static List<Booking> of(Account at, Document document, Lists lists) {
        Iterator<BigDecimal> taxes = TaxShares.of(document).iterator();
        Lists known = (column, id) -> Coding.listed(document, column, id).isObject()
                ? Coding.listed(document, column, id)
                : lists.apply(column, id);
        List<Booking> bookings = new ArrayList<>();
        for (Line line : document.lines()) {
            BigDecimal tax = taxes.next();
            BigDecimal net = line.amount(document.currency()).subtract(document.taxIncluded() ? tax : BigDecimal.ZERO);
            String item = line.extras().path(Coding.ITEM).asText(defaultOf(at, Coding.ITEM));
            String account = line.extras()
                    .path(Coding.ACCOUNT)
                    .asText(known.apply(Coding.ITEM, item).path("account").asText(defaultOf(at, Coding.ACCOUNT)));
            String code = line.extras()
                    .path(Coding.TAX)
                    .asText(requireNonNullElse(new TaxCodes(at).sentFor(line.taxRate()), ""));
            bookings.add(
                    Coding.isText(line)
                            ? new Booking("", "", "", net, tax)
                            : new Booking(
                                    label(known, Coding.ACCOUNT, account),
                                    label(known, Coding.ITEM, item),
                                    label(known, Coding.TAX, code),
                                    net,
                                    tax));
        }
        return bookings;
    }

    private static String defaultOf(Account at, String column) {
        ProviderFile.Codes codes = at.mapping().file().codes().get(column);
        return codes == null ? "" : at.options().getOrDefault(codes.defaultValue(), "");
    }

    private static String label(Lists lists, String column, String id) {
        JsonNode entry = lists.apply(column, id);
        return entry.isObject() ? CodeList.labelOf(entry) : id;
    }
}
