package org.invoicerelay.coding;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random coded invoices: each cell is in the provider's record, or else the dry run has named its column as not sent. */
@StandIns({"quickbooks", "stripe", "xero"})
class RandomCodingTest extends RigTest {
    private static final int INVOICES = 40;

    /** By provider and column, values as its record shows them. */
    private static final Map<String, Map<String, List<String>>> CODES = Map.of(
            "xero",
                    Map.of(
                            "account_code",
                            List.of("200", "210", "810"),
                            "item_code",
                            List.of("SURV", "SEAL-S"),
                            "tax_code",
                            List.of("OUTPUT2", "RROUTPUT", "EXEMPTOUTPUT", "DRCHARGESUPPLY20"),
                            "tracking",
                            List.of("Region=North", "Region=South|Team=Sales", "Team=Service")),
            "quickbooks",
                    Map.of(
                            "account_code",
                            List.of("200"),
                            "item_code",
                            List.of("Design", "Joinery:Fitting", "Plumbing:Fitting"),
                            "tax_code",
                            List.of("20.0% S", "5.0% R", "Exempt"),
                            "tracking",
                            List.of("Class=Retail", "Class=Trade:Export")),
            "stripe",
                    Map.of(
                            "account_code",
                            List.of("200"),
                            "item_code",
                            List.of("Design", "Workshop licence"),
                            "tax_code",
                            List.of("20% VAT", "Exempt"),
                            "tracking",
                            List.of("Region=North", "Desk=7|Team=R&D")));

    private static final Map<String, List<String>> NOT_SENT = Map.of(
            "xero", List.of("payment_terms", "private_note", "notes"),
            "quickbooks", List.of("customer_tax_id", "branding_theme", "account_code"),
            "stripe",
                    List.of(
                            "customer_tax_id",
                            "payment_terms",
                            "exchange_rate",
                            "branding_theme",
                            "account_code",
                            "tax_code"));

    private static final List<String> OF_LINE = List.of(
            "description",
            "quantity",
            "unit_price",
            "discount_rate",
            "account_code",
            "item_code",
            "tax_code",
            "tracking",
            "service_start",
            "service_end");
    private static final List<String> OF_INVOICE = List.of(
            "customer_name",
            "customer_code",
            "customer_email",
            "customer_phone",
            "customer_tax_id",
            "address_line",
            "address_line2",
            "address_city",
            "address_province",
            "address_postcode",
            "address_country",
            "issue_date",
            "due_date",
            "payment_terms",
            "currency",
            "exchange_rate",
            "order_number",
            "private_note",
            "notes",
            "branding_theme");

    @ParameterizedTest
    @CsvSource({"xero, 1", "xero, 2", "quickbooks, 1", "quickbooks, 2", "stripe, 1", "stripe, 2"})
    void everyCellIsSentOrSaidNotToBe(String type, long seed) {
        assertThat(lostCells(type, seed)).isEmpty();
    }

    /** Each fault leaves the template reading its column, so that the dry run cannot know. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "xero; sale.jslt; \"Option\": .option; \"Option\": lowercase(.option); tracking",
                "quickbooks; sale.jslt; $model.private_note; if ($model.private_note) \"x\"; private_note",
                "stripe; draft.request.jslt; \"value\": .order_number; \"value\": .reference; order_number"
            })
    void aTemplateThatLosesAColumnIsFoundOut(String type, String template, String right, String wrong, String column) {
        rig.override("mappings/" + type + "/" + template, right, wrong);

        assertThat(lostCells(type, 1)).isNotEmpty().allMatch(lost -> lost.startsWith(column));
    }

    private List<String> lostCells(String type, long seed) {
        Random random = new Random(seed);
        List<Map<String, String>> rows = IntStream.range(0, INVOICES)
                .boxed()
                .flatMap(i -> invoice(type, i, random).stream())
                .toList();
        List<String> header = Stream.of(List.of("reference"), OF_INVOICE, OF_LINE)
                .flatMap(List::stream)
                .toList();
        String file = rig.file(String.join(",", header) + "\n"
                + rows.stream()
                        .map(row -> header.stream()
                                .map(column -> row.getOrDefault(column, ""))
                                .collect(joining(",", "", "\n")))
                        .collect(joining()));
        String profile = rig.write("profiles/own.yaml", "{unsent-coding: warn, defaults: {provider: " + type + "}}")
                .toString();
        rig.run("doctor").exits(0);
        String unsent = rig.run("check", file, "--profile", profile)
                .exits(0)
                .out()
                .lines()
                .filter(line -> line.contains(" does not take "))
                .collect(joining());
        List<String> named = header.stream()
                .filter(column -> unsent.matches(".* " + column + "[, ].*"))
                .toList();
        assertThat(named).isEqualTo(NOT_SENT.get(type));
        rig.run("send", file, "--profile", profile).exits(0);

        List<String> lost = new ArrayList<>();
        rows.stream().collect(groupingBy(row -> row.get("reference"))).forEach((reference, lines) -> {
            Booked booked = Booked.of(rig, type, reference);
            assertThat(booked.lines()).hasSameSizeAs(lines);
            for (int i = 0; i < lines.size(); i++) {
                Map<String, String> line = booked.lines().get(i);
                lines.get(i).forEach((column, cell) -> {
                    boolean found = OF_LINE.contains(column)
                            ? isOnLine(column, cell, line)
                            : column.equals("reference") || booked.get(column).equals(cell);
                    if (!found && !named.contains(column)) {
                        lost.add(column + " " + cell + " of " + reference);
                    }
                });
            }
        });
        return lost;
    }

    /** Where a provider has no field for them, dates and figures stand in the description, and a discount as its amount. */
    private static boolean isOnLine(String column, String cell, Map<String, String> line) {
        String description = line.get("description");
        return line.getOrDefault(column, "").equals(cell)
                || switch (column) {
                    case "description" -> description.startsWith(cell);
                    case "service_start", "service_end" -> description.contains(cell);
                    case "quantity" -> description.contains("(" + cell + " × ");
                    case "unit_price" ->
                        description.matches(".* × " + Pattern.quote(cell) + "\\.?0*[,)].*")
                                || line.get("amount").equals(cell);
                    case "discount_rate" -> description.contains(", less ");
                    default -> false;
                };
    }

    private static List<Map<String, String>> invoice(String type, int number, Random random) {
        boolean foreign = random.nextInt(3) == 0;
        Map<String, String> own = new TreeMap<>(Map.of(
                "customer_code",
                "K" + number,
                "customer_phone",
                "0130 555 " + number,
                "customer_tax_id",
                "GB" + number,
                "address_city",
                "Derby",
                "address_province",
                "Derbyshire",
                "address_postcode",
                "DE1 " + number,
                "address_country",
                "GB",
                "payment_terms",
                "Net 30",
                "order_number",
                "PO " + number,
                "private_note",
                "Ask Sam"));
        own.putAll(Map.of("notes", "Thank you", "branding_theme", "Trade"));
        own.values().removeIf(cell -> random.nextInt(3) == 0);
        own.putAll(
                random.nextBoolean()
                        ? Map.of("address_line", number + " Mill Yard", "address_line2", "Top floor")
                        : Map.of());
        own.putAll(foreign ? Map.of("exchange_rate", "0.8" + (1 + random.nextInt(9))) : Map.of());
        own.putAll(Map.of(
                "reference",
                "R-" + number,
                "customer_name",
                "Firm " + number,
                "customer_email",
                "books@shared.example",
                "currency",
                foreign ? "EUR" : "GBP",
                "issue_date",
                "2099-03-02",
                "due_date",
                "2099-04-" + (10 + random.nextInt(20))));
        return IntStream.range(0, 1 + random.nextInt(4))
                .mapToObj(i -> {
                    Map<String, String> row = new TreeMap<>(Map.of(
                            "discount_rate",
                            pick(List.of("5", "12.5"), random),
                            "service_start",
                            "2099-02-0" + (1 + i),
                            "service_end",
                            "2099-02-2" + i));
                    new TreeMap<>(CODES.get(type)).forEach((column, values) -> row.put(column, pick(values, random)));
                    row.keySet().removeIf(column -> !column.equals("tax_code") && random.nextInt(3) == 0);
                    row.putAll(Map.of(
                            "description",
                            "Work " + i,
                            "quantity",
                            pick(List.of("1", "3", "7.5", "0.125", "1200"), random),
                            "unit_price",
                            BigDecimal.valueOf(10_000 + random.nextInt(90_000), 2 + random.nextInt(3))
                                    .stripTrailingZeros()
                                    .toPlainString()));
                    row.putAll(own);
                    return row;
                })
                .toList();
    }

    private static String pick(List<String> values, Random random) {
        return values.get(random.nextInt(values.size()));
    }
}
