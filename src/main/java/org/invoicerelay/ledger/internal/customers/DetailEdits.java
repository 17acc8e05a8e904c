package org.invoicerelay.ledger.internal.customers;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Saves people's changes to kept details. The spellings of one customer's name, its aliases, stay in step with it. */
public record DetailEdits(Transaction tx, String actor) {
    /** Lays each one's cells over those that are kept, and gives how many changed. */
    public int apply(List<Customers.Customer> given) {
        Map<List<String>, Map<String, String>> changes = new HashMap<>();
        given.forEach(customer -> changes.put(List.of(customer.account(), customer.key()), save(customer)));
        changes.values().removeIf(Map::isEmpty);
        for (Customers.Customer alias : tx.customers.aliases()) {
            Map<String, String> own = changes.getOrDefault(List.of(alias.account(), alias.key()), Map.of());
            Map<String, String> ofMain = changes.getOrDefault(List.of(alias.account(), alias.mainKey()), Map.of());
            if (!own.isEmpty() || !ofMain.isEmpty()) {
                follow(alias, own.keySet(), ofMain);
            }
        }
        return changes.size();
    }

    /** @param edited the alias's columns that a person has just set, which are checked and not overwritten */
    private void follow(Customers.Customer alias, Set<String> edited, Map<String, String> changesOfMain) {
        String name = alias.cells().getOrDefault(KeptDetails.ALIAS_OF, "");
        Map<String, String> main = tx.customers.cellsOf(alias.account(), alias.mainKey());
        if (main.containsKey(KeptDetails.ALIAS_OF)) {
            name = main.get(KeptDetails.ALIAS_OF);
            main = tx.customers.cellsOf(alias.account(), Customers.Customer.keyOf(name));
        }
        String refusal = Words.quote(alias.name()) + " cannot be the same as " + Words.quote(name);
        if (main.isEmpty() || main.containsKey(KeptDetails.ALIAS_OF)) {
            throw new Refusal(refusal
                    + (main.isEmpty()
                            ? ", for whom no details are kept."
                            : ", which is itself marked as another spelling."));
        }
        Map<String, String> cells = new TreeMap<>(main);
        cells.putAll(alias.cells());
        changesOfMain.forEach((column, cell) -> {
            if (!edited.contains(column)) {
                cells.put(column, cell);
            }
        });
        cells.put(KeptDetails.ALIAS_OF, name);
        save(new Customers.Customer(alias.account(), alias.name(), cells));
        KeptDetails.contradiction(main, tx.customers.cellsOf(alias.account(), alias.key()))
                .ifPresent(column -> {
                    throw new Refusal(refusal + ", who has another " + column
                            + ". Correct that, or do not mark them as the same.");
                });
    }

    /** Gives the cells that have changed, of which an empty one was removed. */
    private Map<String, String> save(Customers.Customer customer) {
        Map<String, String> cells = new TreeMap<>(tx.customers.cellsOf(customer.account(), customer.key()));
        Map<String, String> changed = new TreeMap<>(customer.cells());
        changed.entrySet().removeIf(cell -> cell.getValue().equals(cells.getOrDefault(cell.getKey(), "")));
        if (!changed.isEmpty()) {
            cells.putAll(changed);
            cells.values().removeIf(String::isEmpty);
            tx.customers.delete(customer.account(), customer.key());
            if (!cells.isEmpty()) {
                tx.customers.insert(new Customers.Customer(customer.account(), customer.name(), cells));
            }
            tx.act(
                    actor,
                    DocumentErasure.DETAILS_SET,
                    customer.account() + " " + customer.name() + ": " + String.join(", ", changed.keySet()));
        }
        return changed;
    }
}
