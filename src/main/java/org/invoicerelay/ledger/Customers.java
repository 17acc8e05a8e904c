package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** What people have said of each customer at each account, for the exports that do not say it. */
public final class Customers {
    private static final String SELECT = "SELECT account, name, cells FROM customer ";

    static final String ACT = "set customer details";

    private final Ledger ledger;

    /** @param cells by column */
    public record Customer(String account, String name, Map<String, String> cells) {
        public String key() {
            return keyOf(name);
        }
    }

    Customers(Ledger ledger) {
        this.ledger = ledger;
    }

    static String keyOf(String name) {
        return Words.shorten(Words.fold(name), 500);
    }

    public Map<String, String> cellsOf(String account, String name) {
        return list("WHERE customer_key = ? AND account = ?", keyOf(name), account).stream()
                .findFirst()
                .map(Customer::cells)
                .orElse(Map.of());
    }

    public List<Customer> from(String name, int limit) {
        return list(
                "WHERE customer_key >= ? AND account NOT LIKE '%~%' ORDER BY customer_key, account LIMIT ?",
                keyOf(name), limit);
    }

    List<Customer> all() {
        return list("");
    }

    public List<Customer> at(String account) {
        return list("WHERE account = ?", account);
    }

    /** Lays each one's cells over those that are kept, and gives how many changed. An empty cell removes one. */
    public int save(List<Customer> customers, String actor) {
        return ledger.write(transaction -> (int) customers.stream()
                .filter(customer -> save(transaction, customer, actor))
                .count());
    }

    private static boolean save(Transaction transaction, Customer customer, String actor) {
        Sql sql = transaction.sql();
        Map<String, String> before = sql.first(
                        SELECT + "WHERE customer_key = ? AND account = ?",
                        Customers::read,
                        customer.key(),
                        customer.account)
                .map(Customer::cells)
                .orElse(Map.of());
        Map<String, String> cells = new TreeMap<>(before);
        cells.putAll(customer.cells);
        cells.values().removeIf(String::isEmpty);
        if (cells.equals(before)) {
            return false;
        }
        sql.update("DELETE FROM customer WHERE customer_key = ? AND account = ?", customer.key(), customer.account);
        if (!cells.isEmpty()) {
            sql.update(
                    "INSERT INTO customer VALUES (?, ?, ?, ?)",
                    customer.account,
                    customer.key(),
                    customer.name,
                    Json.write(cells));
        }
        transaction.act(
                actor,
                ACT,
                customer.account + " " + customer.name + ": "
                        + customer.cells.keySet().stream()
                                .filter(column -> !Objects.equals(before.get(column), cells.get(column)))
                                .sorted()
                                .collect(joining(", ")));
        return true;
    }

    private List<Customer> list(String condition, Object... values) {
        return ledger.read(sql -> sql.list(SELECT + condition, Customers::read, values));
    }

    private static Customer read(ResultSet row) throws SQLException {
        Map<String, String> cells = new TreeMap<>();
        Json.read(row.getString(3))
                .properties()
                .forEach(cell -> cells.put(cell.getKey(), cell.getValue().asText()));
        return new Customer(row.getString(1), row.getString(2), cells);
    }
}
