package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.intake.DraftProof;
import org.invoicerelay.ledger.Acts;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.StoredSetup;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** How the templates word things. */
public final class Show {
    private final Documents documents;

    Show(Documents documents) {
        this.documents = documents;
    }

    /** A void has no customer or amount of its own, so those of its invoice are shown. */
    public Entry subjectOf(Entry entry) {
        return entry.effect() == Effect.VOID ? documents.targetOf(entry).orElse(entry) : entry;
    }

    /** For a void or a credit note that is not yet sent, what has been paid on its invoice; otherwise empty. */
    public String paymentOfTarget(Entry entry) {
        return Optional.of(entry)
                .filter(any -> entry.state().isPending())
                .flatMap(documents::targetOf)
                .filter(invoice ->
                        invoice.balance() != null && invoice.receipt().paymentStatus() != null)
                .map(invoice -> {
                    Money paid = new Money(
                            requireNonNull(invoice.balance()).paid(),
                            requireNonNull(invoice.total()).currency());
                    return paid.amount().signum() == 0
                            ? Texts.of("list.target.unpaid", reference(invoice))
                            : Texts.of("list.target.paid", paid.display(), reference(invoice));
                })
                .orElse("");
    }

    public String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** Such as "3 in doubt". */
    public String counted(long number, String status) {
        return Texts.of("common.counted", number, state(status));
    }

    /** For a chart of what has happened. A doubt in it may have been settled since. */
    public String happened(long number, String status) {
        return status.equals(Phrase.IN_DOUBT.code())
                ? Texts.of("overview.chart.doubts", number)
                : counted(number, status);
    }

    public String amount(Money money) {
        return Words.amount(money.amount());
    }

    public String unlessZero(Money money) {
        return money.amount().signum() == 0 ? "" : amount(money);
    }

    public String money(@Nullable Money money) {
        return money == null ? "" : money.display();
    }

    public String time(Instant time) {
        return Words.time(time);
    }

    /** The day of a provider's date or time, or its text if that is neither. */
    public @Nullable String day(@Nullable String time) {
        return time == null ? null : time.replaceFirst("^(\\d{4}-\\d\\d-\\d\\d)[T ].*", "$1");
    }

    public String state(String code) {
        return Texts.find("status." + code).orElse(code.replace('_', ' '));
    }

    public String event(String kind) {
        return Texts.of("event." + kind);
    }

    public String operation(String name) {
        return Texts.find("operation." + name).orElse(name);
    }

    /** The heading of a list of open, overdue or other invoices. */
    public String invoices(String which) {
        return Texts.find("invoices.heading." + which).orElse(Texts.of("invoices.title"));
    }

    /** Whether the lines of a file's invoices add up to the totals that it states. */
    public String totalsCheck(DraftProof proof) {
        if (!proof.hasTotal()) {
            return Texts.of("match.check.impossible");
        } else if (proof.proved() == 0) {
            return proof.objection().isEmpty()
                    ? Texts.of("match.check.differs")
                    : Texts.of("match.check.faulty", plain(proof.objection()));
        }
        return Texts.of(
                proof.proved() < proof.invoices() ? "match.check.some" : "match.check.all",
                proof.proved(),
                proof.invoices());
    }

    public String shorten(Object text) {
        return Words.shorten(plain(text), 260);
    }

    public String details(Acts.Act act) {
        return act.act().equals(StoredSetup.SET_UP) ? SettingLabels.inChanges(act.subject()) : shorten(act.subject());
    }

    /** A message as a page words it, or plain text as it is. */
    public String plain(Object text) {
        return SettingLabels.in(text instanceof UserMessage message ? message.onPage() : text.toString());
    }

    public String sums(Collection<Money> sums) {
        return sums.isEmpty() ? Texts.of("common.noAmount") : Money.displayAll(sums);
    }

    /** A figure as it stands, with its thousands grouped. */
    public String figure(BigDecimal figure) {
        return Words.amount(figure);
    }

    /** With the currency's decimals at least, and any more that it has. */
    public String price(@Nullable BigDecimal price, String currency) {
        return price == null ? "" : figure(price.setScale(Math.max(price.scale(), Money.decimals(currency))));
    }

    /** As many of an invoice's lines as a page can bear. */
    public List<Line> first(List<Line> lines) {
        return lines.subList(0, Math.min(lines.size(), 200));
    }

    /** What has become of a document since it ended, where that is more to the point than how it ended. */
    public String status(Entry entry) {
        if (entry.effect() == Effect.VOID && entry.state() == State.DELIVERED) {
            return "voided";
        }
        if (entry.receipt().isMissing() && entry.isAtProvider()) {
            return "only_in_ledger";
        }
        return entry.receipt().isVoid() && entry.isAtProvider() ? "void" : entry.presentStatus();
    }

    /** Null if its status says it all, or its provider says nothing of payment. */
    public @Nullable String payment(Entry entry) {
        return entry.isCreditedInFull()
                ? "credited"
                : entry.receipt().isVoid() || entry.receipt().isMissing() || entry.effect() == Effect.CREDIT
                        ? null
                        : entry.receipt().paymentCode();
    }

    /** The customer's postal and e-mail address, as the document gives them. */
    public String billTo(Document document) {
        return Stream.of(
                        "address_line",
                        "address_line2",
                        "address_subdistrict",
                        "address_district",
                        "address_city",
                        "address_province",
                        "address_postcode",
                        "address_country",
                        "customer_email")
                .flatMap(column -> Json.texts(document.fields().path(column)).stream())
                .collect(joining(", "));
    }

    /** What the document says of itself beside its amounts, such as its order number. */
    public String coding(Document document) {
        return coding(
                document,
                document.fields(),
                List.of(Coding.ORDER_NUMBER, Coding.TERMS, Coding.EXCHANGE_RATE, "branding_theme", "private_note"));
    }

    /** The codes that a line names itself. */
    public String coding(Document document, Line line) {
        return coding(document, line.extras(), Coding.OF_LINE);
    }

    private String coding(Document document, JsonNode cells, List<String> columns) {
        return columns.stream()
                .filter(cells::has)
                .map(column -> {
                    String value = cells.path(column).asText();
                    JsonNode listed = Coding.listed(document, column, value);
                    return label(column) + ": " + (listed.isObject() ? CodeList.labelOf(listed) : value);
                })
                .collect(joining(" · "));
    }

    public String reference(Entry entry) {
        return entry.identity().reference().isEmpty()
                ? Texts.of("common.noReference")
                : entry.identity().reference();
    }

    /** A column's name as an accountant would say it. */
    public String label(String column) {
        String[] vendorAndName = column.split("\\.", 2);
        if (vendorAndName.length == 2) {
            return Texts.of("common.providerColumn", label(vendorAndName[1]), vendorAndName[0]);
        }
        String words = Texts.find("column." + column)
                .orElse(column.replace("address_", "address: ").replace('_', ' '));
        return words.isEmpty() ? words : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    /** A provider's link is shown as one only if it is a web address. */
    public boolean isLink(@Nullable String url) {
        return url != null && url.matches("(?i)https?://[^\\s\\p{Cc}]+");
    }

    public String json(String body) {
        JsonNode json = Json.readIfValid(body);
        return Words.shorten(json.isMissingNode() ? body : Json.pretty(json), 100_000);
    }
}
