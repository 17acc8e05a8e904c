package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.ColumnRules;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.provider.internal.TaxCodes;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Settles one document's coding. A code that its provider lists becomes the provider's id. A column that its provider does not
 * take is left out, and may hold the document back.
 */
final class DocumentCoding {
    private static final UserMessage IGNORE = UserMessage.of("to send it without, ", Phrase.IGNORE_IT);

    private final Reading reading;
    private final @Nullable Account account;
    private final Set<String> carried;
    private final boolean isBooked;
    private final FaultList faults;
    private final ObjectNode note = Json.object();
    private final Set<String> remarks = new LinkedHashSet<>();

    /** The items and accounts that have a tax code of their own, on lines that say nothing of tax. */
    private final List<JsonNode> withOwnTaxCode = new ArrayList<>();

    DocumentCoding(Reading reading, @Nullable Account account, @Nullable Operation operation, FaultList faults) {
        this.reading = reading;
        this.account = account;
        this.carried = operation == null ? Set.of() : operation.columns().carried();
        this.isBooked = account != null
                && operation != null
                && account.mapping().file().accounting()
                && operation.columns().lines() != ColumnRules.Lines.NONE;
        this.faults = faults;
    }

    boolean takes(String column) {
        return carried.contains(column);
    }

    void remark(String sentence) {
        remarks.add(sentence);
    }

    /** The rate that the account's settings give this code for, which is all that a dry run without a list knows. */
    @Nullable
    BigDecimal rateInSettings(String code) {
        return account == null ? null : new TaxCodes(account).rateOf(code);
    }

    boolean canLeaveTaxToProvider() {
        return account != null && account.options().containsKey("tax");
    }

    boolean leavesTaxToProvider() {
        return account != null && "by-provider".equals(account.options().get("tax"));
    }

    void markTaxByProvider() {
        note.put(Coding.TAX_BY_PROVIDER, true);
    }

    void settleDocument(Map<String, JsonNode> fields, List<SourceRow> rows) {
        settleTerms(fields, rowWith(Coding.TERMS, rows));
        lookUp(fields, "branding_theme", rowWith("branding_theme", rows));
        JsonNode rate = fields.get(Coding.EXCHANGE_RATE);
        if (rate != null && rate.decimalValue().signum() <= 0 && takes(Coding.EXCHANGE_RATE)) {
            faults.add(Coding.EXCHANGE_RATE, "must be above zero; leave it empty for the provider's own rate");
        }
        moveOrderNumberToNotes(fields);
        leaveOutUntaken(fields, rowWith(Coding.EXCHANGE_RATE, rows));
        if (account != null && isBooked) {
            reading.codes()
                    .unreadCoding(account, reading.layout())
                    .forEach((index, column) -> rows.stream()
                            .filter(row -> hasValue(column, Holds.cell(row, index)))
                            .findFirst()
                            .ifPresent(row -> reportUnsent(row, index, column, adviceOnMapping(column))));
        }
        closeUpSubCustomer(fields);
    }

    private static UserMessage adviceOnMapping(String column) {
        return column.isEmpty()
                ? IGNORE
                : Phrase.MAP_OR_IGNORE.with("it as " + column
                        + (column.equals(Coding.EXCHANGE_RATE)
                                ? " (with inverted: true if it gives foreign units for one of yours)"
                                : ""));
    }

    /** A provider writes Parent:Child without spaces. */
    private void closeUpSubCustomer(Map<String, JsonNode> fields) {
        Optional.ofNullable(account)
                .flatMap(at -> at.mapping().file().customers())
                .flatMap(ProviderFile.Customers::separator)
                .ifPresent(mark -> fields.computeIfPresent(
                        "customer_name",
                        (column, name) ->
                                TextNode.valueOf(Stream.of(name.asText().split(Pattern.quote(mark), -1))
                                        .map(String::strip)
                                        .collect(joining(mark)))));
    }

    /** For a provider that has no field for it. */
    void moveOrderNumberToNotes(Map<String, JsonNode> fields) {
        if (fields.containsKey(Coding.ORDER_NUMBER) && !takes(Coding.ORDER_NUMBER) && takes("notes")) {
            fields.putIfAbsent("notes", fields.get(Coding.ORDER_NUMBER));
        }
    }

    boolean termsGiveDueDate(Map<String, JsonNode> fields) {
        JsonNode terms = fields.get(Coding.TERMS);
        return terms != null && (takes(Coding.TERMS) || PaymentTerms.days(terms.asText()) != null);
    }

    private SourceRow rowWith(String column, List<SourceRow> rows) {
        return rows.stream()
                .filter(row -> !reading.layout().cell(row.cells(), column).isEmpty())
                .findFirst()
                .orElse(rows.get(0));
    }

    private void settleTerms(Map<String, JsonNode> fields, SourceRow row) {
        JsonNode terms = fields.get(Coding.TERMS);
        JsonNode listed = lookUp(fields, Coding.TERMS, row);
        if (terms == null || !(takes("due_date") || takes("due_days"))) {
            return;
        } else if (fields.containsKey("due_date") || fields.containsKey("due_days")) {
            if (!termsGiveDueDate(fields)
                    && !reading.layout().has("due_date")
                    && !reading.layout().has("due_days")) {
                remark("the terms " + Words.quote(terms.asText())
                        + " give no number of days, so the due date is the default");
            }
            return;
        }
        // A term that the provider lists without days is one whose date it works out itself.
        BigDecimal days = listed == null ? PaymentTerms.days(terms.asText()) : Json.decimal(listed.path("days"));
        if (days != null) {
            fields.put("due_days", DecimalNode.valueOf(days));
        } else if (!takes(Coding.TERMS)) {
            faults.add(Coding.TERMS, "does not say when to pay; write it like \"Net 30\", or give due_date");
        }
    }

    /** Gives what the provider's list says of the line's tax code, if anything. */
    @Nullable
    JsonNode settleLine(Map<String, JsonNode> fields, SourceRow row) {
        JsonNode start = fields.get("service_start");
        JsonNode end = fields.get("service_end");
        if (start != null && end != null && takes("service_end") && end.asText().compareTo(start.asText()) < 0) {
            faults.addToCell(row, "service_end", "is before service_start, " + start.asText());
        }
        JsonNode ledgerAccount = lookUp(fields, Coding.ACCOUNT, row);
        JsonNode item = lookUp(fields, Coding.ITEM, row);
        if (Stream.of(Coding.TAX, "tax_rate", "tax_amount").noneMatch(fields::containsKey)) {
            Stream.of(item, ledgerAccount)
                    .filter(entry -> entry != null && entry.hasNonNull(Coding.TAX))
                    .findFirst()
                    .ifPresent(withOwnTaxCode::add);
        }
        if (takes(Coding.TRACKING)) {
            fields.computeIfPresent(Coding.TRACKING, (column, cell) -> TextNode.valueOf(tracking(cell.asText(), row)));
        }
        JsonNode tax = lookUp(fields, Coding.TAX, row);
        leaveOutUntaken(fields, row);
        return tax;
    }

    /** For a document without tax. The provider's own import would take the tax from an item or account, so people expect that. */
    void remarkOnUnusedTaxCodes() {
        if (account == null || withOwnTaxCode.isEmpty()) {
            return;
        }
        String sent = new TaxCodes(account).sentFor(BigDecimal.ZERO);
        withOwnTaxCode.stream()
                .filter(entry -> !entry.path(Coding.TAX).asText().equals(sent))
                .findFirst()
                .ifPresent(entry -> remark("it states no tax and gets none, though the provider has a tax code for "
                        + CodeList.labelOf(entry) + "; to use that, give tax_code"));
    }

    private String tracking(String cell, SourceRow row) {
        Map<String, String> byCategory = new TreeMap<>();
        for (String typed : Coding.options(cell)) {
            JsonNode entry = entryOf(Coding.TRACKING, typed, row);
            String option = entry == null ? typed : CodeList.storedFormOf(entry);
            int mark = option.indexOf('=');
            if (mark > 0 && mark < option.length() - 1) {
                if (!option.equals(byCategory.computeIfAbsent(option.substring(0, mark), category -> option))) {
                    faults.addAt(
                            row, Coding.TRACKING, Words.quote(cell) + " has two options of one category; keep one");
                }
            } else if (!hasList(Coding.TRACKING)) {
                faults.addAt(row, Coding.TRACKING, Words.quote(typed) + " is not written as Category=Option");
            }
        }
        return String.join("|", byCategory.values());
    }

    /** The codes that the account's settings give the line that this column adds: shipping, a discount or an adjustment. */
    ObjectNode codesOfCharge(String column) {
        ObjectNode ids = Json.object();
        Account at = account;
        if (at != null) {
            at.mapping().file().codes().forEach((coded, codes) -> {
                String setting = column.startsWith("shipping")
                        ? codes.shipping()
                        : column.startsWith("adjustment") ? codes.adjustment() : codes.discount();
                String id = at.options().get(setting);
                if (id != null && takes(coded)) {
                    entryOf(
                            coded,
                            Link.ID_PREFIX + id,
                            problem -> faults.addGeneral(
                                    coded,
                                    "the account's setting " + setting + ", " + Words.quote(id) + ", " + problem));
                    ids.put(coded, id);
                }
            });
        }
        return ids;
    }

    private @Nullable JsonNode lookUp(Map<String, JsonNode> fields, String column, SourceRow row) {
        JsonNode cell = fields.get(column);
        if (cell == null || !takes(column)) {
            return null;
        }
        JsonNode entry = entryOf(column, cell.asText(), row);
        fields.put(
                column,
                TextNode.valueOf(
                        entry == null
                                ? cell.asText().replaceFirst("^" + Link.ID_PREFIX, "")
                                : CodeList.storedFormOf(entry)));
        return entry;
    }

    private @Nullable JsonNode entryOf(String column, String cell, SourceRow row) {
        return entryOf(column, cell, problem -> faults.addAt(row, column, Words.quote(cell) + " " + problem));
    }

    private @Nullable JsonNode entryOf(String column, String cell, Consumer<String> onProblem) {
        if (account == null || !hasList(column)) {
            return null;
        }
        Codes.Match match = reading.codes().find(account, column, cell);
        if (match.entry() != null) {
            note.withObjectProperty(column)
                    .set(
                            CodeList.storedFormOf(match.entry()),
                            match.entry().<ObjectNode>deepCopy().remove(List.of("other_names", "active")));
            if (!match.problem().isEmpty()) {
                remark(match.problem());
            }
        } else if (match.problem().isEmpty()) {
            remark("its codes were not checked, because the lists of " + account.name()
                    + " have not been read yet; a sync reads them");
        } else {
            onProblem.accept(match.problem());
        }
        return match.entry();
    }

    private boolean hasList(String column) {
        return account != null && account.mapping().file().codes().containsKey(column);
    }

    private void leaveOutUntaken(Map<String, JsonNode> fields, SourceRow row) {
        for (String column : Coding.COLUMNS) {
            JsonNode value = takes(column) ? null : fields.remove(column);
            if (value != null
                    && isBooked
                    && Coding.BOOKING_LABELS.containsKey(column)
                    && hasValue(column, value.asText())) {
                Layout.Place place = reading.layout().places().get(column);
                // A value from the defaults is meant for the file's other accounts.
                Stream.ofNullable(place)
                        .flatMap(found -> found.indexes().stream())
                        .filter(index -> !Holds.cell(row, index).isEmpty())
                        .forEach(index -> reportUnsent(row, index, column, IGNORE));
            }
        }
    }

    /** An exchange rate of 1 is what exports write for their own currency. */
    private static boolean hasValue(String column, String cell) {
        return !cell.isEmpty() && !(column.equals(Coding.EXCHANGE_RATE) && cell.matches("1([.,]0*)?"));
    }

    private void reportUnsent(SourceRow row, int index, String column, UserMessage advice) {
        String heading = reading.layout().header().get(index);
        String loss = "booked " + (column.isEmpty() ? "" : "as the " + Coding.BOOKING_LABELS.get(column) + " ") + "at "
                + requireNonNull(account).name();
        if (!reading.holdsUnsentCoding()) {
            remark("warning: the column " + Words.quote(heading) + " is not " + loss);
        } else {
            faults.addUnder(
                    row,
                    index,
                    Holds.describe(reading, row, index, UserMessage.of("would not be ", loss, "; ", advice)));
        }
    }

    /** Adds the note, if there is anything to note. */
    void noteIn(Map<String, JsonNode> fields) {
        remarks.forEach(sentence -> note.withArrayProperty(Coding.REMARKS).add(sentence));
        if (!note.isEmpty()) {
            fields.put(Coding.FIELD, note);
        }
    }
}
