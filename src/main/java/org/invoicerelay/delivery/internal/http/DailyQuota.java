package org.invoicerelay.delivery.internal.http;

import java.time.Clock;
import java.time.LocalDate;
import java.util.function.BooleanSupplier;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** An account's {@code requests-per-day}. The count is in the ledger, so that all processes share it. */
public final class DailyQuota {
    private final Account account;
    private final Conditions conditions;
    private final CircuitBreaker breaker;
    private final Clock clock;
    private final long limit;
    private volatile @Nullable LocalDate spentOn;

    public DailyQuota(Account account, Conditions conditions, CircuitBreaker breaker, Clock clock) {
        this.account = account;
        this.conditions = conditions;
        this.breaker = breaker;
        this.clock = clock;
        this.limit = account.requestsPerDay();
    }

    /**
     * Counts one request, and says whether it may be sent.
     *
     * @param mayLeave the request's own last check, which is asked in any case and finds the account held if today has none left
     */
    public boolean admit(BooleanSupplier mayLeave) {
        if (limit == 0) {
            return mayLeave.getAsBoolean();
        }
        // As one step, or the request that finds the quota spent would hold back those that were counted before it.
        synchronized (this) {
            boolean counted = take();
            return mayLeave.getAsBoolean() && counted;
        }
    }

    private boolean take() {
        LocalDate today = today();
        if (!today.equals(spentOn) && conditions.countRequest(account.name(), today, limit)) {
            return true;
        }
        spentOn = today;
        breaker.holdUntil(
                Conditions.Pause.Kind.QUOTA,
                today.plusDays(1).atStartOfDay(account.zone()).toInstant(),
                UserMessage.of(reason()));
        return false;
    }

    public void requireLeft() {
        if (spentOn != null && today().equals(spentOn)) {
            throw new Inquiry.Unanswered(reason());
        }
    }

    private String reason() {
        return "today's " + Words.count(limit, "request")
                + " (requests-per-day) are used up, and the rest waits for midnight in " + account.zone();
    }

    private LocalDate today() {
        return LocalDate.ofInstant(clock.instant(), account.zone());
    }
}
