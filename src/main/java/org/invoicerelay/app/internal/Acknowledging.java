package org.invoicerelay.app.internal;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.Mismatches;
import org.invoicerelay.support.internal.Confirmation;

/** Records that findings of a reconciliation have been looked at, so that they need a person no more. Each method gives their number. */
public record Acknowledging(Relay relay, String actor) {
    /** @param tokens those of the findings that a page showed */
    public int shown(Set<String> tokens, String reason) {
        return acknowledge(one -> tokens.contains(one.token()), reason);
    }

    /** @param names references, numbers or ids at the provider; none for all of the account's findings */
    public int ofAccount(String account, Set<String> names, String reason) {
        String name = relay.accounts().named(account).name();
        return acknowledge(
                one -> one.account().equals(name)
                        && (names.isEmpty() || names.contains(one.reference()) || names.contains(one.providerId())),
                reason);
    }

    /** @param count as many records from elsewhere as a page said that there are */
    public int fromElsewhere(long count, String reason) {
        List<Discrepancy> all = relay.ledger().mismatches().findings(Discrepancy.ONLY_AT_PROVIDER, Integer.MAX_VALUE);
        if (all.size() != count) {
            throw Confirmation.refusal("acknowledged");
        }
        return relay.ledger().mismatches().acknowledge(all, reason, actor);
    }

    private int acknowledge(Predicate<Discrepancy> which, String reason) {
        Mismatches mismatches = relay.ledger().mismatches();
        return mismatches.acknowledge(
                mismatches.findings(Integer.MAX_VALUE).stream().filter(which).toList(), reason, actor);
    }
}
