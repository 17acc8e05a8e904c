package org.invoicerelay.provider.apipay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Phones;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Json;

/** ApiPay takes whole tenge, keeps our reference, and names its errors with codes. */
public final class ApipayProcessor extends DeclaredProcessor {

    private static final int LONGEST_SEARCH = 100;

    public ApipayProcessor() {
        super("apipay");
    }

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Phones.requireKazakh(document, faults);
        Rules.summaryFits(document, 60, faults);
        Rules.matches(document, "customer_tax_id", "\\d{12}", "is not an IIN or BIN of 12 digits", faults);
        Money total = document.total();
        if (total != null && Money.plain(total.amount()).scale() > 0) {
            faults.addGeneral("total", total.amount() + " is not whole tenge, and ApiPay takes no other amount");
        }
        if (document.identity().resource().equals("invoice")) {
            Rules.totalBetween(document, "1", "99999999", faults);
        } else {
            validateSubscription(document, faults);
        }
    }

    private static void validateSubscription(Document document, Faults faults) {
        Rules.totalBetween(document, "100", "1000000", faults);
        Rules.between(document, "cycles", 1, 600, faults);
        Rules.between(
                document,
                "apipay.billing_day",
                1,
                requireNonNullElse(document.text("interval"), "").endsWith("weekly") ? 7 : 28,
                faults);
        Rules.between(document, "apipay.billing_day_from_end", 0, 1, faults);
        if (document.has("apipay.billing_day_from_end")
                && requireNonNullElse(document.text("interval"), "").endsWith("weekly")) {
            faults.add("apipay.billing_day_from_end", "is not for weekly plans");
        }
        Rules.between(document, "apipay.max_retry_attempts", 1, 10, faults);
        Rules.between(document, "apipay.retry_interval_hours", 1, 168, faults);
        Rules.between(document, "apipay.grace_period_days", 1, 30, faults);
        Rules.matches(
                document,
                "apipay.billing_time",
                "(0[6-9]|1\\d|2[01]):[0-5]\\d|22:00",
                "is not a time from 06:00 to 22:00",
                faults);
        Map.of(
                        "apipay.billing_day_from_end",
                        "apipay.billing_day",
                        "apipay.bill_immediately",
                        "start_date",
                        "apipay.bill_until_paid",
                        "apipay.max_retry_attempts")
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .filter(pair -> document.has(pair.getKey())
                        && !"false".equals(document.text(pair.getKey()))
                        && document.has(pair.getValue()))
                .forEach(pair -> faults.add(pair.getKey(), "cannot be given together with " + pair.getValue()));
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        Money total = document.total();
        model.put("amount", total == null ? null : Money.plain(total.amount()))
                .put(
                        "connection",
                        Json.decimal(TextNode.valueOf(account.options().getOrDefault("kaspi-connection-id", ""))))
                .put("phone", Phones.kazakh(document.text("customer_phone")));
    }

    /** A spent tariff is a wait if the reply says until when. */
    @Override
    public Verdict judge(Account account, Operation operation, Reply reply) {
        Verdict verdict = super.judge(account, operation, reply);
        boolean tariffIsSpent = Stream.of("error_code", "error")
                .anyMatch(field -> reply.json().path(field).asText().equals("tariff_limit_reached"));
        return (verdict instanceof Verdict.AccountRefused && tariffIsSpent)
                ? untilReset(reply.json())
                        .<Verdict>map(wait -> new Verdict.NotTaken(verdict.message(), wait, false))
                        .orElse(verdict)
                : verdict;
    }

    private static Optional<Duration> untilReset(JsonNode body) {
        try {
            return Optional.ofNullable(Json.text(body.findPath("reset_at")))
                    .map(reset -> Duration.between(
                            Instant.now(), OffsetDateTime.parse(reset).toInstant()))
                    .filter(wait -> !wait.isNegative());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    @Override
    public boolean isForCustomerOf(Document document, Remote remote) {
        return Phones.agree(document, remote);
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        String filter = create.resource().equals("invoice") ? "search" : "external_subscriber_id";
        LookUp byReference = new ListingLookUp(
                create.resource() + ".list",
                doubts -> Map.of(
                        filter, searchText(create, doubts.get(0).document().reference())),
                any -> "",
                any -> "",
                ApipayProcessor::compare);
        return Optional.of(LookUp.oneByOne((doubt, inquiry) ->
                requireNonNull(byReference.find(List.of(doubt), inquiry).get(doubt.id()))));
    }

    private static String searchText(Operation create, String reference) {
        return (create.resource().equals("invoice") && reference.codePointCount(0, reference.length()) > LONGEST_SEARCH)
                ? reference.substring(0, reference.offsetByCodePoints(0, LONGEST_SEARCH))
                : reference;
    }

    /** A search also finds references that merely contain ours, and descriptions. */
    private static ListingLookUp.Likeness compare(Doubt doubt, Remote found) {
        Document document = doubt.document();
        boolean sameBill = Rules.sameTotal(document, found) && Phones.agree(document, found);
        if (document.reference().equals(found.text("reference"))) {
            return sameBill ? ListingLookUp.Likeness.SAME : ListingLookUp.Likeness.SIMILAR;
        }
        return found.text("reference") == null && sameBill
                ? ListingLookUp.Likeness.SIMILAR
                : ListingLookUp.Likeness.OTHER;
    }

    @Override
    public boolean isMeantFor(Account account, JsonNode event) {
        return Boolean.parseBoolean(account.options().get("test-mode"))
                || !(event.path("is_sandbox").asBoolean()
                        || event.at("/invoice/is_sandbox").asBoolean());
    }
}
