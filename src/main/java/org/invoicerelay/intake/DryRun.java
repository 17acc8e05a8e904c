package org.invoicerelay.intake;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.intake.internal.UnsentColumns;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.internal.CallEstimate;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What sending a batch would do, without sending or storing anything. */
public final class DryRun {
    private static final int MOST_REMARKS = 30;

    private final Accounts accounts;
    private final Map<String, Map<String, BigDecimal>> totals = new TreeMap<>();
    private final Map<String, Long> counts = new TreeMap<>();
    private final Map<String, SortedSet<String>> notCarried = new TreeMap<>();
    private final Map<String, CallEstimate> calls = new TreeMap<>();
    private final Map<String, UnsentColumns> unsent = new TreeMap<>();
    private final Map<String, UnsentColumns> unsentOfCredits = new TreeMap<>();
    /** By sentence, the first document that it is said of, and the number of all. */
    private final Map<String, Remarked> remarks = new LinkedHashMap<>();

    private final Set<String> currenciesWithRate = new HashSet<>();
    private @Nullable Layout layout;
    private long remarksLeftOut;
    private long invalid;

    private record Remarked(String first, long count) {}

    /** @param request null for an invalid document */
    public record Finding(Submission submission, @Nullable Request request) {

        public ObjectNode toJson() {
            Identity identity = submission.identity();
            Money total = submission.total();
            ObjectNode json = Json.object()
                    .put("provider", identity.account())
                    .put("operation", identity.operation())
                    .put("reference", identity.reference())
                    .put("status", request == null ? "invalid" : "valid")
                    .put("total", total == null ? null : total.amount())
                    .put("currency", total == null ? null : total.currency())
                    .put("message", submission.faults());
            json.set("request", request == null ? null : request.body());
            return json.put("method", request == null ? null : request.method())
                    .put("path", request == null ? null : request.path());
        }
    }

    public DryRun(Accounts accounts) {
        this.accounts = accounts;
    }

    /** Lets the notes name the file's own headings. */
    public void reads(Layout ofFile) {
        layout = ofFile;
    }

    /** Adds a sentence about one document to the notes, unless it is empty. */
    public void remark(Identity document, String sentence) {
        if (sentence.isEmpty()) {
            return;
        } else if (remarks.size() == MOST_REMARKS && !remarks.containsKey(sentence)) {
            remarksLeftOut++;
        } else {
            remarks.merge(
                    sentence,
                    new Remarked(document.reference(), 1),
                    (known, one) -> new Remarked(known.first, known.count + 1));
        }
    }

    public Finding add(Submission submission) {
        Document document = submission.document();
        if (document == null) {
            invalid++;
            return new Finding(submission, null);
        }
        Account account = accounts.named(submission.identity().account());
        counts.merge(account.name(), 1L, Long::sum);
        calls.computeIfAbsent(account.name(), name -> new CallEstimate(account)).add(document);
        Money total = submission.total();
        if (total != null && submission.effect() != Effect.CREDIT) {
            totals.computeIfAbsent(account.name(), name -> new TreeMap<>())
                    .merge(total.currency(), total.amount(), BigDecimal::add);
        }
        Coding.remarks(document).forEach(sentence -> remark(submission.identity(), sentence));
        remarkOnRate(document);
        Layout ofFile = layout;
        if (ofFile != null) {
            (submission.effect() == Effect.CREDIT ? unsentOfCredits : unsent)
                    .computeIfAbsent(account.name(), name -> new UnsentColumns(ofFile))
                    .add(account, document, submission.rows());
        }
        Set<String> carried = account.operationOf(document).columns().carried();
        document.fields().fieldNames().forEachRemaining(column -> {
            if (!carried.contains(column)
                    && (ofFile == null
                            || !(ofFile.has(column) || (column.equals("due_date") && ofFile.has("due_days"))))
                    && column.indexOf('.') < 0
                    && !Document.NOTES.contains(column)
                    && !List.of("currency", "tax_included").contains(column)) {
                notCarried
                        .computeIfAbsent(account.name(), name -> new TreeSet<>())
                        .add(column);
            }
        });
        return new Finding(submission, Request.of(account, document, standInIds(submission)));
    }

    /** A rate that is the wrong way round shows only in words. */
    private void remarkOnRate(Document document) {
        BigDecimal rate = Json.decimal(document.fields().path(Coding.EXCHANGE_RATE));
        if (rate != null && rate.compareTo(BigDecimal.ONE) != 0 && currenciesWithRate.add(document.currency())) {
            remark(
                    document.identity(),
                    "by its exchange rate, 1 " + document.currency() + " is worth "
                            + Money.plain(rate.round(new MathContext(6))).toPlainString()
                            + " of the company's own currency");
        }
    }

    /** The ledger supplies ids when the document is sent; until then the reference stands in for them. */
    public static Map<String, String> standInIds(Submission submission) {
        Map<String, String> ids = new HashMap<>();
        submission.links().stream()
                .filter(link -> !link.optional())
                .forEach(link -> ids.put(
                        link.key(link.resources().get(0)), link.givenId().orElse("id-of-" + link.value())));
        return ids;
    }

    public long invalid() {
        return invalid;
    }

    /** The number of valid documents, by account. */
    public Map<String, Long> counts() {
        return counts;
    }

    public String totalOf(String account) {
        return totals.getOrDefault(account, Map.of()).entrySet().stream()
                .map(sum -> Words.amount(sum.getValue()) + " " + sum.getKey())
                .collect(joining(", "));
    }

    /** A sentence for each account, on how many calls its valid documents need and how long they take. */
    public List<String> estimates() {
        return calls.entrySet().stream()
                .map(one -> one.getKey() + " needs " + one.getValue().describe() + ".")
                .toList();
    }

    /** Says which columns each account does not get, and what else is worth knowing of some documents. */
    public List<String> notes() {
        return noteMessages().stream().map(UserMessage::text).toList();
    }

    /** The same as messages, which a page can word in its own way. */
    public List<UserMessage> noteMessages() {
        List<UserMessage> notes = new ArrayList<>();
        for (String account : counts.keySet()) {
            UnsentColumns ofFile = unsent.get(account);
            List<UserMessage> columns = new ArrayList<>(ofFile == null ? List.of() : ofFile.unsent());
            notCarried.getOrDefault(account, new TreeSet<>()).forEach(column -> columns.add(Phrase.inWords(column)));
            noteUnsent(account, columns, "", notes);
            UnsentColumns ofCredits = unsentOfCredits.get(account);
            if (ofCredits != null) {
                noteUnsent(
                        account,
                        ofCredits.unsent().stream()
                                .filter(column -> !columns.contains(column))
                                .toList(),
                        " in a credit note",
                        notes);
            }
            if (ofFile != null && !ofFile.ofNewCustomers().isEmpty()) {
                notes.add(UserMessage.of(
                        account + " gets ",
                        UserMessage.join(", ", List.copyOf(ofFile.ofNewCustomers())),
                        " only for a new customer, since existing customers are never changed"));
            }
        }
        remarks.forEach((sentence, of) -> notes.add(UserMessage.of(Words.oneLine(of.first)
                + (of.count == 1 ? "" : " and " + (of.count - 1) + " more") + ": " + sentence)));
        if (remarksLeftOut > 0) {
            notes.add(UserMessage.of("there are " + remarksLeftOut + " more notes of this kind"));
        }
        return notes;
    }

    private static void noteUnsent(String account, List<UserMessage> columns, String where, List<UserMessage> notes) {
        if (!columns.isEmpty()) {
            notes.add(UserMessage.of(
                    account + " does not take ",
                    UserMessage.join(", ", columns),
                    where + ", so that is kept in the ledger but not sent"));
        }
    }
}
