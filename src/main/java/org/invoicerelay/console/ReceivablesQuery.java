package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that choose invoices, on the page, in its downloads and in the API.
 *
 * @param from the first month of issue, as 2027-01
 * @param customer a customer's name in any case
 */
public record ReceivablesQuery(
        @Nullable String show,
        @Nullable String from,
        @Nullable String to,
        @Nullable String on,
        @Nullable String customer) {
    public String shown() {
        return show == null || show.isEmpty() ? "open" : show;
    }

    Receivables.Period period() {
        return new Receivables.Period(
                month(from, Receivables.Period.ALWAYS.from()), month(to, Receivables.Period.ALWAYS.to()));
    }

    private static String month(@Nullable String given, String otherwise) {
        if (given != null && !given.matches("(\\d{4}-(0[1-9]|1[0-2]))?")) {
            throw new Refusal(Words.quote(given) + " is no month such as 2027-01");
        }
        return given == null || given.isEmpty() ? otherwise : given;
    }

    ReceivablesReport report(Relay relay) {
        return ReceivablesReport.on(relay, Pages.day(on));
    }

    Receivables.Selection selection(ReceivablesReport report) {
        return report.select(shown(), period(), customer == null ? null : Words.fold(customer));
    }

    /** This query as the end of a link, for other invoices or another customer. */
    public String link(String what, @Nullable String whose) {
        Map<String, @Nullable String> parameters = new LinkedHashMap<>();
        parameters.put("show", what);
        parameters.put("from", from);
        parameters.put("to", to);
        parameters.put("on", on);
        parameters.put("customer", whose);
        return parameters.entrySet().stream()
                .filter(one -> one.getValue() != null)
                .map(one -> one.getKey() + "=" + URLEncoder.encode(one.getValue(), UTF_8))
                .collect(joining("&", "?", ""));
    }
}
