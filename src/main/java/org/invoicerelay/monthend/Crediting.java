package org.invoicerelay.monthend;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.document.internal.RemainingTax;
import org.invoicerelay.intake.Input;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.payment.Rereading;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;

/** A credit note for all or part of a delivered invoice, made from its lines. It goes through the ledger as a batch. */
public final class Crediting {
    private final Relay relay;
    private final Entry invoice;
    private final Document document;
    private final String reference;
    private final List<Part> parts;
    private final @Nullable Submission note;
    private final UserMessage problem;

    /**
     * @param typed how much of the line's amount to credit
     * @param left how much of it is not yet credited; null if that is not known
     */
    public record Part(Line line, String typed, @Nullable BigDecimal left) {}

    /** @param answers {@code reference}, and {@code line-INDEX} for each line; empty for all that is left of the invoice */
    public Crediting(Relay relay, Entry invoice, Map<String, String> answers) {
        if (!isPossible(relay, invoice)) {
            throw new Refusal(
                    "Only a delivered invoice that is not void, erased or recovered, at a provider that takes credit notes, can be credited here.");
        }
        this.relay = relay;
        this.invoice = invoice;
        this.document =
                relay.ledger().documents().stored(invoice.id()).orElseThrow().document();
        this.reference =
                answers.containsKey("reference") ? answers.get("reference").strip() : freeReference();
        Optional<List<BigDecimal>> left = relay.ledger().documents().leftOfEachLine(invoice, document);
        this.parts = IntStream.range(0, document.lines().size())
                .mapToObj(i -> {
                    BigDecimal rest = left.map(all -> all.get(i)).orElse(null);
                    String proposed = rest == null || rest.signum() == 0 ? "" : rest.toPlainString();
                    return new Part(
                            document.lines().get(i),
                            answers.getOrDefault("line-" + i, proposed).strip(),
                            rest);
                })
                .toList();
        List<Submission> read = new ArrayList<>();
        UserMessage refusal = UserMessage.EMPTY;
        try (ReadBatch batch = relay.reader().read(input())) {
            batch.forEach(read::add);
        } catch (Refusal e) {
            refusal = e.message();
        }
        this.note = read.isEmpty() ? null : read.get(0);
        this.problem = note == null ? refusal : objectionTo(note);
    }

    /** Asks the provider how the invoice stands, since it may have been voided or credited there since the last sync. */
    public static void reread(Relay relay, Engine engine, Entry invoice) {
        if (isPossible(relay, invoice)) {
            new Rereading(relay.ledger(), engine.deliveries(), relay.clock())
                    .read(
                            relay.accounts().named(invoice.identity().account()),
                            Columns.DEFAULT_OPERATION,
                            List.of(invoice));
        }
    }

    public static boolean isPossible(Relay relay, Entry entry) {
        return entry.isAtProvider()
                && entry.identity().operation().equals(Columns.DEFAULT_OPERATION)
                && (entry.receipt().isOpen() || entry.receipt().isPaid())
                && relay.accounts()
                        .find(entry.identity().account())
                        .filter(account -> account.mapping().operations().containsKey(Columns.CREDIT_OPERATION))
                        .isPresent()
                && relay.ledger()
                        .documents()
                        .stored(entry.id())
                        .filter(stored -> !stored.isOutline())
                        .isPresent();
    }

    private String freeReference() {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> invoice.identity().reference() + "-CN" + number)
                .filter(free ->
                        relay.ledger().documents().holderOf(identityOf(free)).isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private Identity identityOf(String creditNote) {
        return new Identity(invoice.identity().account(), Columns.CREDIT_OPERATION, creditNote);
    }

    private UserMessage objectionTo(Submission submission) {
        Document credit = submission.document();
        if (credit == null) {
            return submission.message();
        }
        Documents documents = relay.ledger().documents();
        return documents.holderOf(credit.identity()).isPresent()
                ? UserMessage.of(
                        "There is a credit note ",
                        Words.quote(reference),
                        " already. For another one, give another number.")
                : UserMessage.of(
                        documents.checkCredit(credit, List.of()).objection().orElse(""));
    }

    private Input input() {
        if (reference.isEmpty()) {
            throw new Refusal("Give the credit note a number.");
        }
        Map<String, String> shared = new LinkedHashMap<>(Map.of(
                "provider",
                invoice.identity().account(),
                "operation",
                Columns.CREDIT_OPERATION,
                "reference",
                reference,
                Link.TARGET,
                invoice.identity().reference()));
        document.fields().properties().stream()
                .filter(field -> Columns.isOfCustomer(field.getKey())
                        || List.of("currency", "tax_included", "withholding_rate", Coding.EXCHANGE_RATE)
                                .contains(field.getKey()))
                .forEach(field -> shared.put(field.getKey(), cellOf(field.getValue())));
        List<Map<String, String>> lines =
                parts.stream().flatMap(part -> cellsOf(part).stream()).toList();
        if (lines.isEmpty()) {
            throw new Refusal("Give an amount to credit on at least one line.");
        }
        List<String> header = Stream.concat(
                        shared.keySet().stream().sorted(),
                        lines.stream().flatMap(line -> line.keySet().stream()).distinct())
                .toList();
        List<List<String>> rows = lines.stream()
                .map(line -> header.stream()
                        .map(column -> shared.getOrDefault(column, line.getOrDefault(column, "")))
                        .toList())
                .toList();
        return Input.of(
                "credit note " + reference,
                header,
                rows,
                Profile.ofTypedRows().with("blank-tax-code", "by-rate").with("unsent-coding", "warn"));
    }

    private static String cellOf(JsonNode value) {
        return value.isNumber() ? value.decimalValue().toPlainString() : String.join(";", Json.texts(value));
    }

    /** A whole line keeps its quantity and its stated tax. A part of one is a single unit. */
    private Optional<Map<String, String>> cellsOf(Part part) {
        Line line = part.line;
        BigDecimal whole = line.amount(document.currency());
        if (!part.typed.matches("(-?\\d{1,15}(\\.\\d{1,4})?)?")) {
            throw new Refusal(Words.quote(part.typed) + " is no amount. Write it like 1234.50, or leave it empty.");
        }
        BigDecimal amount = part.typed.isEmpty() ? BigDecimal.ZERO : new BigDecimal(part.typed);
        if (amount.signum() == 0) {
            return Optional.empty();
        } else if (amount.signum() != whole.signum() || amount.abs().compareTo(whole.abs()) > 0) {
            throw new Refusal(part.typed + " is not between 0 and the line's amount, " + whole.toPlainString() + ".");
        }
        boolean all = amount.compareTo(whole) == 0;
        BigDecimal price = all && line.discount().signum() == 0 ? line.unitPrice() : null;
        Map<String, String> cells = new LinkedHashMap<>();
        cells.put("description", requireNonNullElse(line.description(), ""));
        cells.put("quantity", price == null ? "1" : line.quantity().toPlainString());
        cells.put("unit_price", requireNonNullElse(price, amount).toPlainString());
        cells.put(
                "tax_rate",
                line.taxRate().signum() == 0 && (!line.extras().has(Coding.TAX) || Coding.isTaxedByProvider(document))
                        ? ""
                        : line.taxRate().toPlainString());
        cells.put(
                "tax_amount", all && line.taxAmount() != null ? line.taxAmount().toPlainString() : "");
        line.extras().properties().forEach(extra -> {
            String cell = cellOf(extra.getValue());
            boolean isId = !extra.getKey().equals(Coding.TRACKING)
                    && Coding.listed(document, extra.getKey(), cell).isObject();
            cells.put(extra.getKey(), isId ? Link.ID_PREFIX + cell : cell);
        });
        return Optional.of(cells);
    }

    public Entry invoice() {
        return invoice;
    }

    public Document document() {
        return document;
    }

    public String reference() {
        return reference;
    }

    public List<Part> parts() {
        return parts;
    }

    public Money creditable() {
        return relay.ledger().documents().creditable(invoice);
    }

    /** Empty if it can be sent. */
    public UserMessage problem() {
        return problem;
    }

    /** Null unless it can be sent. */
    public @Nullable Document credit() {
        return note == null || !problem.isEmpty()
                ? null
                : relay.ledger()
                        .documents()
                        .checkCredit(requireNonNull(note.document()), List.of())
                        .credit();
    }

    /** See {@link Confirmation}. */
    public String confirmationToken() {
        Document credit = note == null ? null : note.document();
        return credit == null ? "" : Confirmation.tokenOf(credit.identity() + credit.content());
    }

    /** Confirming twice, as a double click does, gives the same batch. */
    public Batch send(String seen, String source, Admission.Terms terms) {
        Confirmation.require(seen, confirmationToken(), "sent");
        Document credit = requireNonNull(requireNonNull(note).document());
        Optional<Stored> earlier = relay.ledger().documents().holderOf(identityOf(reference));
        if (earlier.filter(first -> first.differences(credit.content()).isEmpty())
                .isPresent()) {
            return relay.ledger()
                    .batches()
                    .byId(earlier.orElseThrow().entry().batchId())
                    .orElseThrow();
        } else if (!problem.isEmpty()) {
            throw new Refusal(problem);
        }
        // With the tax that remains, so that the audit log and the approver's notice never give another total than the
        // page did.
        Document checked = requireNonNull(credit());
        Offer.Selection asShown = (batch, sink) -> batch.forEach(read -> sink.add(
                read.document() == null || !checked.has(RemainingTax.FIELD)
                        ? read
                        : new Submission(
                                read.identity(),
                                read.rows(),
                                checked,
                                checked.total(),
                                read.customer(),
                                read.links(),
                                read.subject(),
                                ""),
                null));
        return relay.intake().on(terms).storeRows(source, input(), asShown).orElseThrow();
    }
}
