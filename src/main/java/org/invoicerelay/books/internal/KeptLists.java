package org.invoicerelay.books.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.internal.CodeList;
import org.invoicerelay.provider.internal.CodeListReader;
import org.invoicerelay.support.Refusal;

/** The copies of providers' lists that the ledger keeps, for checking files without a call. */
public record KeptLists(Ledger ledger, Clock clock) {
    public Optional<CodeList> of(Account account, String column) {
        Conditions conditions = ledger.conditions();
        return conditions
                .listReadAt(account.name(), column)
                .map(readAt -> new CodeList(conditions.keptList(account.name(), column), readAt));
    }

    /** @throws Inquiry.Unanswered if the provider does not give it */
    public CodeList fetch(Account account, String column, CodeListReader reader) {
        List<JsonNode> entries = reader.entriesOf(column);
        ledger.conditions().keepList(account.name(), column, entries);
        return new CodeList(entries, clock.instant());
    }

    /** Gives a sentence for each list that the provider did not give. An account that uses no such column does not need it. */
    public List<String> fetchAll(Account account, boolean withCustomers, CodeListReader reader) {
        List<String> columns = new ArrayList<>(account.mapping().file().codes().keySet());
        account.mapping()
                .file()
                .customers()
                .filter(any -> withCustomers)
                .ifPresent(any -> columns.add(Coding.CUSTOMERS));
        List<String> failures = new ArrayList<>();
        for (String column : columns) {
            try {
                fetch(account, column, reader);
            } catch (Inquiry.Unanswered | Refusal e) {
                failures.add("its list for " + column + " could not be read: " + e.getMessage());
            }
        }
        return failures;
    }
}
