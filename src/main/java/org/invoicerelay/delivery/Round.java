package org.invoicerelay.delivery;

import org.invoicerelay.ledger.Lock;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;

/**
 * One turn at settling an account's doubts: the body that {@code ledger:doubts} hands to its route.
 *
 * @param lock the account's lock, under which the findings must be recorded
 */
public record Round(Account account, Inquiry inquiry, Lock lock) {}
