package org.invoicerelay.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.invoicerelay.provider.Catalogue;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Bundle;

/** Batches for any provider type, in which each document has an amount of its own by which it can be found again. */
public final class Workload {
    public static final Catalogue CATALOGUE = new Catalogue(new Bundle(Path.of("nowhere")));

    private static final Map<String, String> CELLS = new TreeMap<>(Map.ofEntries(
            Map.entry("customer_id", "22"),
            Map.entry("customer_name", "Siam Tea"),
            Map.entry("customer_tax_id", "0105500000001"),
            Map.entry("customer_phone", "87001234567"),
            Map.entry("customer_email", "a@tea.example"),
            Map.entry("address_line", "88"),
            Map.entry("address_subdistrict", "Yan Nawa"),
            Map.entry("address_district", "Sathon"),
            Map.entry("address_province", "Bangkok"),
            Map.entry("address_postcode", "10120"),
            Map.entry("interval", "monthly")));
    private static final int FIRST_AMOUNT = 100;

    private Workload() {}

    /** Those that the sandbox has a stand-in for. */
    public static List<String> types() {
        return CATALOGUE.mappings().keySet().stream()
                .filter(type -> Sandbox.accountsYaml(0).contains("    " + type + ":"))
                .toList();
    }

    public static String csv(int each, String... types) {
        return csv(each, List.of(types));
    }

    public static String csv(int each, List<String> types) {
        StringBuilder csv = new StringBuilder("provider,operation,reference,description,unit_price,currency,due_days,"
                + String.join(",", CELLS.keySet()) + "\n");
        for (int i = 0; i < each; i++) {
            for (String type : types) {
                Operation operation = billing(type);
                csv.append(String.join(
                        ",",
                        type,
                        operation.name(),
                        "N-" + i,
                        "Tea",
                        Integer.toString(FIRST_AMOUNT + i),
                        CATALOGUE.mappings().get(type).fact("currency").asText("EUR"),
                        operation.columns().carried().contains("due_days") ? "30" : ""));
                CELLS.forEach((column, value) -> csv.append(',')
                        .append(
                                operation.columns().required().contains(column)
                                        ? value
                                        : column.equals("customer_id") ? customerIdAt(type) : ""));
                csv.append('\n');
            }
        }
        return csv.toString();
    }

    /** Invoices of two lines, the second with tax, for customers whom the provider does not have. */
    public static String forNewCustomers(String type, int invoices, int customers) {
        return "provider,reference,customer_name,customer_email,currency,due_days,description,unit_price,tax_rate\n"
                + IntStream.range(0, invoices)
                        .mapToObj(
                                i -> "%s,N-%d,Firm %d,%3$d@firm.example,GBP,30,Tea,%d,\n%1$s,N-%2$d,,,,,Cups,0.33,20\n"
                                        .formatted(type, i, i * customers / invoices, FIRST_AMOUNT + i))
                        .collect(joining());
    }

    /** Invoices of two lines with every kind of code that Xero or QuickBooks lists, for customers whom it does not have. */
    public static String coded(String type, int invoices, int customers) {
        String codes = type.equals("xero")
                ? "210,SURV,OUTPUT2,Region=North|Team=Sales"
                : ",Design,20.0% S,Class=Retail|Location=North";
        return "provider,reference,customer_name,address_city,currency,payment_terms,order_number,private_note,description,quantity,unit_price,service_start,account_code,item_code,tax_code,tracking\n"
                + IntStream.range(0, invoices)
                        .mapToObj(i ->
                                "%s,N-%d,Firm %d,Derby,GBP,Net 30,PO %2$d,Ask Sam,Tea,7.5,%d,2027-01-04,%s\n%1$s,N-%2$d,,,,,,,Cups,1,0.33,,%5$s\n"
                                        .formatted(type, i, i * customers / invoices, FIRST_AMOUNT + i, codes))
                        .collect(joining());
    }

    /** The customer that a stand-in has from the start; empty if its provider needs none. */
    public static String customerIdAt(String type) {
        return Map.of("stripe", "cus_22", "xero", "00000000-0000-4000-8000-000000000022", "quickbooks", "22")
                .getOrDefault(type, "");
    }

    /** The operation by which a provider bills. */
    public static Operation billing(String type) {
        Map<String, Operation> operations = CATALOGUE.mappings().get(type).operations();
        return operations.getOrDefault("invoice.create", operations.get("recurring.create"));
    }

    /**
     * Holds one provider's results against the sandbox's own records, and gives the count by status.
     *
     * @param results rows with reference, status and provider_id
     */
    public static Map<String, Long> audit(Sandbox sandbox, String type, int each, List<Map<String, String>> results) {
        Map<String, List<String>> idsByReference = new HashMap<>();
        for (ObjectNode made : sandbox.books(type).created(billing(type).resource())) {
            // A draft has its number before its amount.
            String reference = Made.isDraft(made)
                    ? made.path("number").asText()
                    : "N-" + (Made.amountOf(made).intValue() - FIRST_AMOUNT);
            idsByReference.computeIfAbsent(reference, any -> new ArrayList<>()).add(Made.idOf(made));
        }
        assertThat(idsByReference.values())
                .as("%s: nothing is created twice", type)
                .allMatch(ids -> ids.size() == 1);
        List<Map<String, String>> own =
                results.stream().filter(row -> row.get("provider").equals(type)).toList();
        assertThat(Sheet.column(own, "reference"))
                .as("%s: each document has one result", type)
                .isEqualTo(IntStream.range(0, each).mapToObj(i -> "N-" + i).toList());
        for (Map<String, String> row : own) {
            List<String> ids = idsByReference.getOrDefault(row.get("reference"), List.of());
            switch (row.get("status")) {
                case "delivered", "duplicate" ->
                    assertThat(ids).as("the id is real: %s", row).containsExactly(row.get("provider_id"));
                case "failed", "rejected" ->
                    assertThat(ids).as("it is not at the provider: %s", row).isEmpty();
                default -> assertThat(row.get("status")).as("%s", row).isEqualTo("in_doubt");
            }
        }
        return own.stream()
                .collect(Collectors.groupingBy(row -> row.get("status"), TreeMap::new, Collectors.counting()));
    }
}
