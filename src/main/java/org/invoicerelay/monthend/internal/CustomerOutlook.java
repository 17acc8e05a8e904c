package org.invoicerelay.monthend.internal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Which of its provider's customers each document of a dry run would go to, by the list that the ledger keeps. */
public final class CustomerOutlook {
    private final Relay relay;
    private final Map<String, Known> byAccount = new HashMap<>();

    /** @param complete false if it has only the customers who were billed from here */
    private record Known(
            CustomerIndex index, Map<String, Remote> byId, Map<String, String> nameByFirm, boolean complete) {}

    /**
     * @param name as the provider has it; null if it is not there
     * @param remark empty if the row names it just so
     */
    public record Match(@Nullable String name, String remark) {
        public static final Match NONE = new Match(null, "");
    }

    public CustomerOutlook(Relay relay) {
        this.relay = relay;
    }

    public Match of(Account account, Document document) {
        if (!Steps.of(account, document.identity().operation())
                .next(CallState.START)
                .findsCustomer()) {
            return Match.NONE;
        }
        Known known = byAccount.computeIfAbsent(account.name(), any -> read(account));
        String id = document.text("customer_id");
        try {
            Optional<Remote> found = id == null ? known.index.find(document) : Optional.ofNullable(known.byId.get(id));
            return found.map(customer -> matchOf(customer, document))
                    .orElseGet(() -> new Match(
                            null,
                            !known.complete
                                    ? "its customer was not checked, because the list of " + account.name()
                                            + " has not been read; a test of the account, such as doctor, reads it"
                                    : id == null && account.createsCustomers()
                                            ? "its customer is not in the list of " + account.name()
                                                    + ", and would be created" + besideNamesake(known, document)
                                            : "it may be rejected, because its customer is not in the list of "
                                                    + account.name()));
        } catch (Refusal e) {
            return new Match(null, "it may be rejected: " + e.getMessage());
        }
    }

    private static String besideNamesake(Known known, Document document) {
        return Optional.ofNullable(document.text("customer_name"))
                .map(name -> known.nameByFirm.get(CustomerKey.firmOf(name)))
                .map(name -> " beside " + Words.quote(name))
                .orElse("");
    }

    private static Match matchOf(Remote customer, Document document) {
        String name = requireNonNullElse(customer.text("customer"), customer.id());
        boolean asTyped = !document.has("customer_name") || name.equalsIgnoreCase(document.text("customer_name"));
        return new Match(
                name,
                asTyped
                        ? ""
                        : Words.quote(String.valueOf(document.text("customer_name")))
                                + " would go to the provider's customer " + Words.quote(name));
    }

    private Known read(Account account) {
        Conditions conditions = relay.ledger().conditions();
        Known known = new Known(
                new CustomerIndex(account),
                new HashMap<>(),
                new HashMap<>(),
                conditions.listReadAt(account.name(), Coding.CUSTOMERS).isPresent());
        for (JsonNode fields : conditions.keptList(account.name(), Coding.CUSTOMERS)) {
            Remote customer = new Remote(fields, MissingNode.getInstance());
            known.index.add(customer);
            known.byId.put(customer.id(), customer);
            Optional.ofNullable(customer.text("customer"))
                    .ifPresent(name -> known.nameByFirm.put(CustomerKey.firmOf(name), name));
        }
        return known;
    }
}
