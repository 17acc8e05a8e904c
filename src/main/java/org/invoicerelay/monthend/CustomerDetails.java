package org.invoicerelay.monthend;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.Formats;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;

/** Checks and keeps what people say of customers, from a grid or a file. */
public record CustomerDetails(Relay relay) {
    private static final List<String> KEY = List.of("provider", "customer");

    /** All or none. Gives how many changed. */
    public int save(List<Customers.Customer> customers, String actor) {
        Map<List<String>, Customers.Customer> checked = new LinkedHashMap<>();
        for (Customers.Customer given : customers) {
            Customers.Customer customer = new Customers.Customer(
                    relay.accounts().named(given.account()).name(), given.name().strip(), given.cells());
            customer.cells().forEach((column, value) -> check(customer, column, value));
            Customers.Customer earlier = checked.put(List.of(customer.account(), customer.key()), customer);
            if (customer.key().isEmpty() || (earlier != null && !earlier.cells().equals(customer.cells()))) {
                throw new Refusal(
                        customer.key().isEmpty()
                                ? "A customer has no name."
                                : Words.quote(customer.name()) + " appears twice, with different details.");
            }
        }
        int changed = relay.ledger().customers().save(List.copyOf(checked.values()), actor);
        relay.sequencer().advance();
        return changed;
    }

    private void check(Customers.Customer customer, String name, String value) {
        Column column = relay.catalogue().columns().get(name);
        if (name.equals(KeptDetails.ALIAS_OF)) {
            return;
        } else if (column == null || !Columns.isOfCustomer(name)) {
            throw new Refusal(Words.quote(name) + " is no detail of a customer"
                    + Words.suggestion(
                            name,
                            relay.catalogue().columns().keySet().stream()
                                    .filter(Columns::isOfCustomer)
                                    .toList()));
        }
        try {
            if (!value.isEmpty()) {
                new CellReader(Formats.PLAIN).read(column, value, sign -> {});
            }
        } catch (BadCell e) {
            throw new Refusal(customer.name() + ", " + name + ": " + Words.quote(value) + " " + e.problem(), e);
        }
    }

    /** A file as {@link #write} gives it. An empty cell changes nothing. */
    public int load(Path file, String actor) {
        List<Row> rows = new ArrayList<>();
        Tables.open(
                        file,
                        null,
                        null,
                        row -> row.cells().size(),
                        relay.settings().limits())
                .read(row -> row.isBlank() || rows.add(row));
        List<String> header = rows.isEmpty()
                ? List.of()
                : rows.get(0).cells().stream()
                        .map(heading ->
                                Row.trim(heading).toLowerCase(Locale.ROOT).replace(' ', '_'))
                        .toList();
        if (!header.containsAll(KEY)) {
            throw new Refusal("The file needs the columns provider and customer, as the download has them.");
        }
        header.stream()
                .filter(column -> !column.isEmpty() && Collections.frequency(header, column) > 1)
                .findFirst()
                .ifPresent(column -> {
                    throw new Refusal("The file has two columns for " + Words.quote(column) + ". Remove one of them.");
                });
        return save(
                rows.stream()
                        .skip(1)
                        .map(row -> {
                            if (row.cells().size() > header.size()) {
                                throw new Refusal("Row " + row.number() + " has more cells than the header.");
                            }
                            Map<String, String> cells = new TreeMap<>();
                            header.stream()
                                    .filter(column ->
                                            !row.cell(header.indexOf(column)).isEmpty())
                                    .forEach(column ->
                                            cells.put(column, FormulaGuard.unguard(row.cell(header.indexOf(column)))));
                            return new Customers.Customer(
                                    requireNonNullElse(cells.remove("provider"), ""),
                                    requireNonNullElse(cells.remove("customer"), ""),
                                    cells);
                        })
                        .toList(),
                actor);
    }

    public static List<String> columnsOf(List<Customers.Customer> customers) {
        return customers.stream()
                .flatMap(customer -> customer.cells().keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    public static void write(List<Customers.Customer> customers, SheetWriter sheet) {
        List<String> columns = columnsOf(customers);
        sheet.write(Stream.concat(KEY.stream(), columns.stream()).toList());
        customers.forEach(customer -> sheet.write(Stream.concat(
                        Stream.of(customer.account(), customer.name()),
                        columns.stream().map(column -> customer.cells().getOrDefault(column, "")))
                .toList()));
    }
}
