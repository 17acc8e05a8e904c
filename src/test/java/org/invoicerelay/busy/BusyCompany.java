package org.invoicerelay.busy;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A company at Stripe, Xero or QuickBooks in which a colleague works too. */
@StandIns({"stripe", "xero", "quickbooks"})
abstract class BusyCompany extends BothLedgers {
    static final String HEADER =
            "provider,operation,reference,target,customer_name,customer_email,currency,due_days,description,quantity,unit_price,tax_rate\n";

    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero", "quickbooks"})
    @interface AtEach {}

    private BooleanSupplier hasActed = () -> true;

    @AfterEach
    void theColleagueHadATurn() {
        assertThat(hasActed.getAsBoolean())
                .as("the request that the colleague waited for has come")
                .isTrue();
    }

    static String emailOf(String customer) {
        return customer.toLowerCase(Locale.ROOT).replaceAll("\\W", "") + "@example.com";
    }

    static String invoice(String type, String reference, String customer, Object price) {
        return invoice(type, reference, customer, "Tea,1," + price + ",");
    }

    /** @param line its description, quantity, price and rate */
    static String invoice(String type, String reference, String customer, String line) {
        return String.join(
                ",", type, "invoice.create", reference, "", customer, emailOf(customer), "GBP", "30", line + "\n");
    }

    static String credit(String type, String reference, String target, String customer, String line) {
        return String.join(",", type, "credit_note.create", reference, target, customer, "", "GBP", "", line + "\n");
    }

    static String invoices(String type, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> invoice(type, "N-" + i, "Ash", 100 + i))
                .collect(joining());
    }

    Run send(String... rows) {
        return rig.send(HEADER + String.join("", rows));
    }

    String first(String column) {
        return rig.column(column).get(0);
    }

    String addCustomer(String type, String name) {
        return rig.colleague(type).addCustomer(name, emailOf(name));
    }

    String type(String type, String number, String customerId, int amount) {
        return rig.colleague(type).typeInvoice(number, customerId, BigDecimal.valueOf(amount), false);
    }

    /** Has the colleague act once, just before the request of this number, from 1, among those that have this text. */
    void before(String type, int number, String text, Runnable act) {
        AtomicInteger seen = new AtomicInteger();
        hasActed = () -> seen.get() >= number;
        rig.sandbox.observe((any, request) -> {
            rig.requests.add(request);
            if ((request.method() + " " + String.join("/", request.path()) + request.query()).contains(text)
                    && seen.incrementAndGet() == number) {
                synchronized (rig.sandbox.books(type)) {
                    act.run();
                }
            }
        });
    }

    /** What the requests for a list of invoices, or of customers, have in common. */
    static String listOf(String type, String kind) {
        return switch (type) {
            case "stripe" -> "GET v1/" + kind + "s{";
            case "xero" -> kind.equals("invoice") ? "GET api.xro/2.0/Invoices{" : "GET api.xro/2.0/Contacts{";
            default -> kind.equals("invoice") ? "from Invoice" : "from Customer";
        };
    }

    List<ObjectNode> numbered(String type, String number) {
        return rig.invoices(type).stream()
                .filter(invoice -> Made.numberOf(invoice).equals(number))
                .toList();
    }

    /** The calls since the last time, without those for tokens. */
    long calls() {
        long calls = List.copyOf(rig.requests).stream()
                .filter(request -> !request.path().contains("token"))
                .count();
        rig.requests.clear();
        return calls;
    }

    JsonNode status(String reference) {
        return rig.run("status", reference, "--json").jsonLines().get(0);
    }

    Map<String, BigDecimal> receivables() throws IOException {
        return Sheet.parse(rig.run("report", "receivables", "--csv").out()).stream()
                .collect(toMap(row -> row.get("reference"), row -> new BigDecimal(row.get("amount_due"))));
    }
}
