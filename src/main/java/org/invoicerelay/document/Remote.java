package org.invoicerelay.document;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * An object at the provider, in the one vocabulary that reply templates translate into.
 *
 * @param fields id, number, url, total, status, payment_status, paid_at, pdf_url, amount_paid,
 *     amount_credited, amount_due, and whatever a look-up matches on
 * @param raw the object as the provider wrote it
 */
public record Remote(JsonNode fields, JsonNode raw) {

    /** More than this would overflow the sums, and cannot be meant. */
    private static final BigDecimal LARGEST = BigDecimal.TEN.pow(13);

    public static Remote withId(String id) {
        return new Remote(Json.object().put("id", id), MissingNode.getInstance());
    }

    public Remote with(String field, String value) {
        return new Remote(fields.<ObjectNode>deepCopy().put(field, value), raw);
    }

    public @Nullable String text(String field) {
        return Json.text(fields.path(field));
    }

    /** Empty for the reply to an operation that returns no object. */
    public String id() {
        return requireNonNullElse(text("id"), "");
    }

    /** The day that a date or a time begins with. */
    public Optional<LocalDate> day(String field) {
        try {
            return Optional.ofNullable(text(field))
                    .filter(text -> text.length() >= 10)
                    .map(text -> LocalDate.parse(text.substring(0, 10)));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    public @Nullable BigDecimal total() {
        return Json.decimal(fields.path("total"));
    }

    public @Nullable PaymentStatus paymentStatus() {
        String word = text("payment_status");
        return word == null ? null : PaymentStatus.of(word);
    }

    /** Whether the provider says so in that very word. */
    public boolean is(PaymentStatus status) {
        return status.code().equals(text("payment_status"));
    }

    /** One of its amounts, rounded; null if it gives none, or gives it in another currency than that of our total. */
    public @Nullable BigDecimal amountIn(String field, Money ours) {
        BigDecimal theirs = Json.decimal(fields.path(field));
        if (theirs == null || isInOtherCurrency(ours) || theirs.abs().compareTo(LARGEST) > 0) {
            return null;
        }
        return Money.round(isWithinFloatError(ours.amount(), theirs) ? ours.amount() : theirs, ours.currency());
    }

    /** A provider may give a currency's own number instead of its code. */
    private boolean isInOtherCurrency(Money ours) {
        String currency = text("currency");
        return currency != null && currency.matches("[A-Za-z]{3}") && !currency.equalsIgnoreCase(ours.currency());
    }

    /** A short account of it, as evidence for a person. */
    public String describe() {
        return Stream.of("id", "number", "customer", "total", "status", "created")
                .filter(field -> text(field) != null)
                .map(field -> field + " " + text(field))
                .collect(joining(", "));
    }

    private boolean isWithinFloatError(BigDecimal ours, BigDecimal theirs) {
        return fields.path("approximate").asBoolean()
                && ours.subtract(theirs).abs().compareTo(ours.movePointLeft(6)) <= 0;
    }

    /** A provider that takes our own tax amounts has nothing to round, and its reply template says so with {@code exact}. */
    private boolean agrees(Money ours, BigDecimal theirs) {
        return fields.path("exact").asBoolean() ? ours.amount().compareTo(theirs) == 0 : ours.agreesWith(theirs);
    }

    /** A warning if the provider's currency is another, or its total differs by more than rounding allows; otherwise empty. */
    public String totalWarning(@Nullable Money ours) {
        BigDecimal theirs = total();
        String currency = text("currency");
        if (ours != null && isInOtherCurrency(ours)) {
            return "the provider's total is "
                    + (theirs == null
                            ? "in"
                            : Money.round(theirs, ours.currency()).toPlainString()) + " " + currency + ", ours is "
                    + ours.amount() + " " + ours.currency();
        }
        return ours == null || theirs == null || agrees(ours, theirs) || isWithinFloatError(ours.amount(), theirs)
                ? ""
                : "the provider's total is " + Money.round(theirs, ours.currency()) + ", ours is " + ours.amount();
    }
}
