package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.Totals;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.pricing.Plausibility;
import org.invoicerelay.pricing.Pricing;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.profile.Roles;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.ColumnRules.Lines;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Builds one document from its rows, finding all of its faults on the way. */
final class Assembly {
    private static final BigDecimal LARGEST_TOTAL = new BigDecimal("999999999999.99");

    private final Reading reading;
    private final Identity identity;
    private final List<SourceRow> rows;
    private final FaultList faults;
    private final @Nullable Account account;
    private final @Nullable Operation operation;
    private final DocumentCells cells;
    private final Interpretation interpretation;
    private final boolean exportedCredit;
    private final Submission submission;
    private boolean copyOfErased;
    private boolean plausible;
    private Proof proof = Proof.NONE;

    /** What the document's own total says of its lines. */
    enum Proof {
        NONE,
        AGREES,
        DIFFERS
    }

    /** @param exportedCredit whether it is an export's credit note, whose amounts may have either sign */
    Assembly(
            Reading reading,
            GroupKey key,
            List<SourceRow> rows,
            FaultList faults,
            Interpretation interpretation,
            boolean exportedCredit) {
        this.exportedCredit = exportedCredit;
        this.interpretation = interpretation;
        this.reading = reading;
        this.identity = new Identity(
                Words.shorten(key.account(), IdentityCheck.LONGEST_NAME),
                Words.shorten(key.operation(), IdentityCheck.LONGEST_NAME),
                Words.shorten(key.reference(), IdentityCheck.LONGEST_NAME + 1));
        this.rows = rows;
        this.faults = faults;
        this.account = reading.accounts().find(key.account()).orElse(null);
        this.operation = account == null ? null : account.mapping().operations().get(key.operation());
        this.cells = new DocumentCells(
                reading,
                faults,
                this::isWanted,
                interpretation,
                account == null ? null : account.currency(),
                new DocumentCoding(reading, account, operation, faults));
        this.submission = assemble();
    }

    Proof proof() {
        return proof;
    }

    boolean isPlausible() {
        return plausible;
    }

    Submission submission() {
        return submission;
    }

    boolean isExportedCreditNote() {
        Money total = submission.total();
        return identity.operation().equals(Columns.DEFAULT_OPERATION)
                && ((total != null && total.amount().signum() < 0) || CreditMarks.areIn(reading.layout(), rows.get(0)));
    }

    private Effect effect() {
        return account == null
                ? Effect.ofOperation(identity.operation())
                : account.mapping().effectOf(identity.operation());
    }

    private Submission assemble() {
        if (!faults.isEmpty()) {
            // The cells of a damaged row may have moved, so nothing more is read from them.
            return damaged();
        }
        new IdentityCheck(reading, identity, account, operation, rows, faults).check();
        Holds holds = new Holds(reading, rows, faults, exportedCredit);
        holds.checkRefusals();
        Map<String, JsonNode> fields = cells.documentFields(rows);
        Submission.Gaps gaps = fillCustomer(fields);
        JsonNode controlTotal = fields.remove("total");
        settleTaxFields(fields);
        Dates.settleDueDate(fields, operation, faults);
        boolean knowsCurrency = settleCurrency(fields);
        int beforeLines = faults.size();
        BigDecimal adjustment =
                fields.getOrDefault("adjustment", MissingNode.getInstance()).decimalValue();
        List<Line> lines = lines(fields, controlTotal);
        plausible = controlTotal != null && Plausibility.holdsFor(lines, adjustment);
        controlTotal = Withholding.settle(fields, lines, controlTotal, faults);
        boolean linesAreSound = faults.size() == beforeLines;
        if (exportedCredit && linesAreSound && isBelowZero(lines)) {
            lines = lines.stream().map(Line::negated).toList();
        }
        if (exportedCredit && controlTotal != null) {
            controlTotal = DecimalNode.valueOf(controlTotal.decimalValue().abs());
        }
        if (!knowsCurrency && (!lines.isEmpty() || !linesAreSound) && account != null) {
            faults.add("currency", "is required; give it in the file, or as the account's setting currency");
        }
        fields.putIfAbsent("currency", TextNode.valueOf(Document.UNSTATED_CURRENCY));
        BigDecimal added = account == null ? null : account.processor().addedTaxRate(account);
        if (added != null && lines.stream().anyMatch(line -> line.taxRate().signum() == 0)) {
            fields.put(Document.ADDED_TAX_RATE, DecimalNode.valueOf(added));
        }
        cells.coding().noteIn(fields);
        ZoneId zone = account == null ? ZoneOffset.UTC : account.zone();
        Document document = new Document(
                identity, Json.object().setAll(fields), lines, LocalDate.ofInstant(reading.receivedAt(), zone));
        Money total = knowsCurrency && linesAreSound ? document.total() : null;
        if (total != null && total.amount().abs().compareTo(LARGEST_TOTAL) > 0) {
            faults.addGeneral("total", "the lines add up to " + total.amount() + ", which cannot be meant");
            total = null;
        } else if (total != null) {
            checkAmounts(total, controlTotal);
            new CurrencyHolds(reading, rows, faults).check(document);
        }
        Optional<BigDecimal> paid = reading.billsBalances() && total != null && effect() == Effect.BILL
                ? new PartPayment(reading, rows).paidOf(document.totals())
                : Optional.empty();
        checkProof(holds, document, linesAreSound, controlTotal, paid.isPresent());
        if (paid.isPresent()) {
            document = lessWhatIsPaid(document, paid.get(), added);
            total = document.total();
        }
        Dates.check(document, faults);
        Links links = Links.NONE;
        if (account != null && operation != null && !copyOfErased) {
            new OperationFit(account, operation, document, faults).check(reading.columns(), linesAreSound);
            links = Links.of(account, operation, document, faults);
        }
        boolean valid = faults.isEmpty();
        return new Submission(
                identity,
                rows,
                valid ? document : null,
                total,
                valid ? document.countedCustomer() : document.customer(),
                links.all(),
                links.subject(),
                valid ? UserMessage.EMPTY : faults.message(identity.reference()),
                valid
                        ? Submission.Gaps.NONE
                        : new Submission.Gaps(
                                faults.columnsByRow(), gaps.customer(), gaps.lacking(), gaps.identifying()),
                effect().forTotal(total));
    }

    /** One spelling for each meaning, so that the same bill written another way is a duplicate. */
    private void settleTaxFields(Map<String, JsonNode> fields) {
        if (interpretation.taxIncluded()) {
            fields.putIfAbsent("tax_included", BooleanNode.TRUE);
        }
        fields.remove("tax_included", BooleanNode.FALSE);
        fields.remove("withholding_rate", DecimalNode.valueOf(BigDecimal.ZERO));
    }

    /** Gives the customer's name, and the columns that are lacking still. */
    private Submission.Gaps fillCustomer(Map<String, JsonNode> fields) {
        List<String> wanted = operation == null
                ? List.of()
                : cells.lacking(fields, operation.columns().required());
        if (wanted.isEmpty()) {
            return Submission.Gaps.NONE;
        }
        CustomerMatch match = cells.fillFromKnownCustomer(fields, identity.account(), wanted, rows.get(0));
        List<String> lacking = wanted.stream()
                .filter(column -> !match.cells().containsKey(column))
                .toList();
        // Its details went with the erasure. It needs none, since it can only be a duplicate or a conflict.
        copyOfErased = !lacking.isEmpty()
                && match.name() != null
                && reading.customers().wasErased(identity);
        if (copyOfErased) {
            fields.put(
                    KeptDetails.FIELD,
                    new KeptDetails(
                                    requireNonNull(match.name()),
                                    wanted.stream().collect(toMap(column -> column, column -> "")))
                            .toJson());
        } else if (!match.objection().isEmpty()) {
            faults.add(
                    lacking.get(0),
                    UserMessage.of(Phrase.REQUIRED_FOR_ACCOUNT.with(identity.account()), ", and ", match.objection()));
        }
        return new Submission.Gaps(
                Map.of(),
                match.name(),
                lacking,
                KeptDetails.worthRemembering(KeptDetails.statedIn(Json.object().setAll(fields))));
    }

    private Submission damaged() {
        return new Submission(
                identity,
                rows,
                null,
                null,
                null,
                List.of(),
                null,
                faults.message(identity.reference()),
                Submission.Gaps.NONE,
                effect().forTotal(null));
    }

    private static boolean isBelowZero(List<Line> lines) {
        return lines.stream()
                        .map(line -> line.gross().subtract(line.discount()))
                        .reduce(BigDecimal.ZERO, BigDecimal::add)
                        .signum()
                < 0;
    }

    private Document lessWhatIsPaid(Document document, BigDecimal paid, @Nullable BigDecimal addedTaxRate) {
        if (addedTaxRate != null) {
            faults.addGeneral(
                    "total",
                    paid + " of it is paid, which cannot be shown: " + identity.account() + " adds tax to every line");
        }
        faults.nextLineIs(rows.get(0));
        return new Document(
                identity,
                document.fields(),
                Stream.concat(document.lines().stream(), Stream.of(PartPayment.asLine(paid)))
                        .toList(),
                document.receivedOn());
    }

    private boolean isWanted(Column column) {
        if (operation == null || column.scope() == Column.Scope.LINE) {
            return column.vendor() == null
                    || (operation != null && operation.columns().carries(column));
        }
        boolean aboutMoney =
                List.of("currency", "tax_included", "withholding_rate", "withholding_amount", "total", Coding.TERMS)
                                .contains(column.name())
                        || Columns.DOCUMENT_AMOUNTS.contains(column.name());
        return aboutMoney
                ? operation.columns().lines() != Lines.NONE && hasLines()
                : operation.columns().carries(column);
    }

    private boolean hasLines() {
        return rows.stream().anyMatch(cells::isLine) || pricedByDefault() || isListedByTotal();
    }

    private boolean isListedByTotal() {
        Layout layout = reading.layout();
        return rows.size() == 1
                && !layout.has("unit_price")
                && !layout.has("line_amount")
                && !pricedByDefault()
                && (operation == null || operation.columns().lines() == Lines.REQUIRED)
                && !layout.cell(rows.get(0).cells(), "total").isEmpty();
    }

    private boolean pricedByDefault() {
        Map<String, String> defaults = reading.fallbacks().defaults();
        return operation != null
                && operation.columns().lines() == Lines.REQUIRED
                && (defaults.containsKey("unit_price") || defaults.containsKey("line_amount"));
    }

    private boolean settleCurrency(Map<String, JsonNode> fields) {
        String own = account == null ? null : account.currency();
        if (own != null) {
            JsonNode given = fields.putIfAbsent("currency", TextNode.valueOf(own));
            JsonNode rate = fields.get(Coding.EXCHANGE_RATE);
            boolean isForeign = given != null && !given.asText().equals(own);
            boolean hasRate = rate != null && rate.decimalValue().compareTo(BigDecimal.ONE) != 0;
            if (isForeign && !hasRate) {
                faults.add(
                        "currency",
                        "is not the currency of " + identity.account() + ", which bills in " + own
                                + (cells.coding().takes(Coding.EXCHANGE_RATE)
                                        ? "; give exchange_rate, or for the provider's own rate remove the account's setting currency"
                                        : ""));
            } else if (!isForeign && hasRate) {
                faults.add(Coding.EXCHANGE_RATE, "is for a foreign currency, but the invoice is in " + own);
            }
        }
        return fields.containsKey("currency");
    }

    /** Takes the amounts of the whole document out of its fields, and into its lines. */
    private List<Line> lines(Map<String, JsonNode> fields, @Nullable JsonNode controlTotal) {
        Map<String, JsonNode> amounts = new HashMap<>(fields);
        amounts.keySet().retainAll(Columns.DOCUMENT_AMOUNTS);
        fields.keySet().removeAll(amounts.keySet());
        String currency = fields.getOrDefault("currency", TextNode.valueOf(Document.UNSTATED_CURRENCY))
                .asText();
        if (controlTotal != null && isListedByTotal()) {
            List<Line> lines = new DocumentLines(reading, cells, faults, new Pricing(currency, true, false), account)
                    .ofTotal(rows.get(0), controlTotal, amounts);
            if (lines.stream().anyMatch(line -> line.taxRate().signum() != 0)) {
                fields.put("tax_included", BooleanNode.TRUE);
            }
            return lines;
        }
        List<SourceRow> lineRows = rows.stream()
                .flatMap(row -> reading.layout().across().linesOf(row.cells()).stream()
                        .map(own -> new SourceRow(row.number(), own)))
                .filter(row -> cells.isLine(row) || (pricedByDefault() && rows.size() == 1))
                .toList();
        if (operation != null && operation.columns().lines() == Lines.NONE) {
            lineRows.forEach(row -> Stream.of("unit_price", "line_amount")
                    .filter(column ->
                            !reading.layout().cell(row.cells(), column).isEmpty())
                    .forEach(column -> faults.addToCell(
                            row, column, "cannot be sent: " + identity.operation() + " takes no amount")));
            lineRows = List.of();
        }
        if (lineRows.isEmpty()) {
            amounts.forEach((column, value) -> {
                if (value.decimalValue().signum() != 0) {
                    faults.add(column, "cannot be sent without a line");
                }
            });
        }
        Pricing pricing = new Pricing(currency, fields.containsKey("tax_included"), interpretation.taxByLine());
        return new DocumentLines(reading, cells, faults, pricing, account).of(lineRows, amounts);
    }

    /** What a control total does not vouch for must stand by itself. */
    private void checkProof(
            Holds holds, Document document, boolean linesAreSound, @Nullable JsonNode controlTotal, boolean partPaid) {
        if (linesAreSound
                && document.lines().isEmpty()
                && (operation == null || operation.columns().lines() != Lines.REQUIRED)) {
            return;
        }
        Roles roles = reading.layout().roles();
        Totals totals =
                linesAreSound && (controlTotal != null || !roles.watches().isEmpty()) ? document.totals() : null;
        if (controlTotal != null) {
            boolean agrees = totals != null
                    && Money.round(controlTotal.decimalValue(), document.currency())
                                    .compareTo(totals.total())
                            == 0;
            proof = agrees ? Proof.AGREES : Proof.DIFFERS;
        }
        if (proof != Proof.AGREES) {
            cells.doubts().forEach(doubt -> faults.addToCell(doubt.row(), doubt.column(), doubt.problem()));
        }
        holds.checkWatched(proof == Proof.DIFFERS ? null : totals, proof == Proof.AGREES, partPaid);
    }

    private void checkAmounts(Money total, @Nullable JsonNode controlTotal) {
        for (DocumentCells.Sign sign : cells.signs()) {
            if (!CurrencySigns.mayMean(sign.sign(), total.currency())) {
                faults.addToCell(
                        sign.row(), sign.column(), "is not in " + total.currency() + ", the document's currency");
            }
        }
        if (controlTotal != null
                && Money.round(controlTotal.decimalValue(), total.currency()).compareTo(total.amount()) != 0) {
            faults.add("total", "is not what the lines add up to, " + total.amount());
        } else if (effect() == Effect.CREDIT && total.amount().signum() <= 0) {
            faults.addGeneral(
                    "total",
                    "the lines add up to " + total.amount() + ", but a credit note is written with amounts above zero");
        } else if (total.amount().signum() < 0) {
            faults.addGeneral(
                    "total",
                    UserMessage.of(
                            "the lines add up to " + total.amount()
                                    + ", and a credit note cannot be sent as an invoice; ",
                            Phrase.AS_CREDIT_NOTE));
        }
    }
}
