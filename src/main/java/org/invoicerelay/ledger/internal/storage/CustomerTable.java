package org.invoicerelay.ledger.internal.storage;

import java.util.List;
import java.util.Map;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.ledger.Customers;

/** The table {@code customer}: the details that people have given. */
public record CustomerTable(Sql sql) {
    private static final Field<String> NAME = Field.text("name");
    private static final Field<Map<String, String>> CELLS = Field.textsByKey("cells");

    public Map<String, String> cellsOf(String account, String key) {
        return sql.value(CELLS, "SELECT cells FROM customer WHERE customer_key = ? AND account = ?", key, account)
                .orElse(Map.of());
    }

    public List<Customers.Customer> from(String key, int limit) {
        return list(
                "customer_key >= ? AND " + Where.CURRENT_ACCOUNT + " ORDER BY customer_key, account LIMIT ?",
                key,
                limit);
    }

    public List<Customers.Customer> all() {
        return list("true");
    }

    public List<Customers.Customer> aliases() {
        return list("cells LIKE ?", "%\"" + KeptDetails.ALIAS_OF + "\":%");
    }

    public List<Customers.Customer> at(String account) {
        return list("account = ?", account);
    }

    private List<Customers.Customer> list(String condition, Object... arguments) {
        return sql.list(
                "SELECT * FROM customer WHERE " + condition,
                row -> new Customers.Customer(row.get(DocumentTable.ACCOUNT), row.get(NAME), row.get(CELLS)),
                arguments);
    }

    public void insert(Customers.Customer customer) {
        sql.insert(
                "customer",
                "",
                DocumentTable.ACCOUNT.is(customer.account()),
                DocumentTable.CUSTOMER_KEY.is(customer.key()),
                NAME.is(customer.name()),
                CELLS.is(customer.cells()));
    }

    public void setCells(String account, String key, Map<String, String> cells) {
        sql.set("customer", List.of(CELLS.is(cells)), "customer_key = ? AND account = ?", key, account);
    }

    public boolean delete(String account, String key) {
        return sql.update("DELETE FROM customer WHERE customer_key = ? AND account = ?", key, account) > 0;
    }
}
