package org.invoicerelay.provider.internal;

import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Money;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Words;

/** How many calls some documents need at one account if nothing goes wrong, and how long its limits make that take. */
public final class CallEstimate {
    private final Account account;
    private final Map<String, Long> documents = new TreeMap<>();

    public CallEstimate(Account account) {
        this.account = account;
    }

    public void add(Document document) {
        documents.merge(document.identity().operation(), 1L, Long::sum);
    }

    /** Such as "about 40 calls, in 40 seconds at 1 a second". */
    public String describe() {
        long calls = documents.entrySet().stream()
                .mapToLong(some -> callsFor(some.getKey(), some.getValue()))
                .sum();
        double rate = account.limits().requestsPerSecond();
        long daily = account.requestsPerDay();
        String text = "about " + Words.count(calls, "call")
                + (account.mapping().file().customers().isPresent() ? " beside those for customers" : "");
        if (daily > 0 && calls > daily) {
            return text + ", over " + Words.count(inGroupsOf(daily, calls), "day") + " at " + daily + " a day";
        }
        return rate == 0
                ? text
                : text + ", in " + inWords((long) Math.ceil(calls / rate)) + " at "
                        + Money.plain(BigDecimal.valueOf(rate)) + " a second";
    }

    private static String inWords(long seconds) {
        return seconds < 120
                ? Words.count(seconds, "second")
                : seconds < 7200
                        ? Words.count(inGroupsOf(60, seconds), "minute")
                        : Words.count(inGroupsOf(3600, seconds), "hour");
    }

    private long callsFor(String operation, long count) {
        long questions = LookUp.byReference(account, operation)
                .filter(any -> account.looksFirst(false))
                .map(lookUp -> inGroupsOf(lookUp.documentsPerQuestion(), count))
                .orElse(0L);
        return questions
                + Steps.of(account, operation).usual().stream()
                        .mapToLong(step -> inGroupsOf(
                                SharedCall.of(account, step)
                                        .filter(any -> account.mapping().sharesCalls())
                                        .map(SharedCall::most)
                                        .orElse(1),
                                count))
                        .sum();
    }

    private static long inGroupsOf(long size, long count) {
        return (count + size - 1) / size;
    }
}
