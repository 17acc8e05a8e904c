package org.invoicerelay.document.internal;

import java.util.List;
import org.invoicerelay.support.UserMessage;

/**
 * What an approver is asked to agree to.
 *
 * @param effects such as "bills 3 invoices for 13,500.00 EUR"
 * @param changes the first few changes of customers' details since the batch was submitted, each with its reference
 * @param token stands for the waiting documents with their present content
 */
public record ApprovalNotice(String effects, String reason, List<UserMessage> changes, String token) {
    /** One line for a terminal, a chat or the audit log. */
    public String describe() {
        return reason + "; it " + effects;
    }
}
