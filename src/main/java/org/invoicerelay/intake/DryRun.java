package org.invoicerelay.intake;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.HashMap;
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
    private final Accounts accounts;
    private final Map<String, Map<String, BigDecimal>> totals = new TreeMap<>();
    private final Map<String, Long> counts = new TreeMap<>();
    private final Map<String, SortedSet<String>> notCarried = new TreeMap<>();
    private final Map<String, CallEstimate> calls = new TreeMap<>();
    private long invalid;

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
        Set<String> carried = account.operationOf(document).columns().carried();
        document.fields().fieldNames().forEachRemaining(column -> {
            if (!carried.contains(column)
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

    /** Says which descriptive columns each account's provider has no place for. */
    public List<String> notes() {
        return noteMessages().stream().map(UserMessage::text).toList();
    }

    /** The same as messages, which a page can word in its own way. */
    public List<UserMessage> noteMessages() {
        return notCarried.entrySet().stream()
                .map(entry -> UserMessage.of(
                        entry.getKey() + " does not take ",
                        UserMessage.join(
                                ", ",
                                entry.getValue().stream().map(Phrase::inWords).toList()),
                        ", so that is kept in the ledger but not sent"))
                .toList();
    }
}
