package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random invoices in a random layout, with their totals worked out apart from the product's arithmetic. */
final class RandomExport {
    final Map<String, BigDecimal> totals = new LinkedHashMap<>();
    final boolean statesTotal;
    private final Random random;
    private final Map<String, String> headings = new HashMap<>();
    private final List<Map<String, String>> rows = new ArrayList<>();
    private final String tax;
    private final String discount;
    private final String documentDiscount;
    private final boolean included;
    private final boolean roundsByLine;

    RandomExport(long seed) {
        random = new Random(seed * 7919);
        tax = pick("none", "percent", "marked", "fraction", "amount", "both", "invoice");
        discount = pick("none", "none", "percent", "fraction", "amount", "unit");
        documentDiscount = pick("none", "none", "none", "before", "after");
        included = random.nextInt(3) == 0;
        roundsByLine = random.nextBoolean() || List.of("amount", "both").contains(tax);
        statesTotal = random.nextInt(5) > 0;
        column("reference", true, "Invoice No", "Doc No", "Number", "Rechnungsnummer");
        column("customer", true, "Client", "Customer", "Bill To");
        column("description", true, "Item", "Description");
        column("quantity", true, "Qty", "Quantity", "Units", statesTotal ? "Stk" : "Hours");
        column("price", true, "Unit Price", "Rate", "Price", statesTotal ? "Tarif" : "Item Cost");
        column(
                "discount",
                !discount.equals("none"),
                "Discount",
                "Disc",
                discount.matches("percent|fraction") ? "Discount %" : "Discount Amount",
                "Nachlass");
        column(
                "rate",
                tax.matches("percent|marked|fraction|both"),
                "VAT %",
                "Tax Rate",
                tax.equals("both") ? "GST Rate" : "Tax",
                "Moms");
        column("tax", tax.matches("amount|both"), "Tax Amount", "VAT");
        column("invoice tax", tax.equals("invoice"), "Tax Total", "Total VAT");
        column("document discount", !documentDiscount.equals("none"), "Invoice Discount", "Coupon");
        column("shipping", random.nextInt(3) == 0, "Shipping", "Freight", "Porto");
        column("round", random.nextInt(4) == 0, "Round Off", "Adjustment");
        column("line", random.nextBoolean(), "Line Total", "Amount", "Line Amount");
        column("subtotal", random.nextInt(3) == 0, "Subtotal", "Sub Total");
        column("total", statesTotal, "Total", "Grand Total", "Invoice Total", "Total Amount");
        column("decoy", random.nextBoolean(), "Cost Price", "Margin", "Credit Limit", "Score");
        column("code", random.nextBoolean(), "Account Code", "Customer ID", "Weight");
        int mostLines = random.nextInt(4) == 0 ? 1 : 4;
        IntStream.rangeClosed(1, 2 + random.nextInt(10))
                .forEach(number -> invoice("N-" + number, number == 1 ? mostLines : 1 + random.nextInt(mostLines)));
    }

    boolean hasLongInvoices() {
        return rows.size() > totals.size();
    }

    String csv() {
        List<String> order = new ArrayList<>(new TreeSet<>(headings.keySet()));
        Collections.shuffle(order, random);
        return Stream.concat(Stream.of(headings), rows.stream())
                .map(row -> order.stream()
                        .map(column -> row.getOrDefault(column, ""))
                        .collect(joining(",", "", "\n")))
                .collect(joining());
    }

    private void invoice(String reference, int lines) {
        BigDecimal rate = tax.equals("none") ? BigDecimal.ZERO : new BigDecimal(pick("5", "7", "12.5", "20"));
        List<Map<String, String>> own = new ArrayList<>();
        List<BigDecimal> amounts = new ArrayList<>();
        IntStream.range(0, lines).forEach(line -> own.add(line(reference, rate, amounts)));
        BigDecimal sum = amounts.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        BigDecimal off = documentDiscount.equals("none") ? BigDecimal.ZERO : money(100, 300);
        BigDecimal before = documentDiscount.equals("before") ? off : BigDecimal.ZERO;
        BigDecimal taxes = BigDecimal.ZERO;
        BigDecimal passed = BigDecimal.ZERO;
        BigDecimal given = BigDecimal.ZERO;
        for (int i = 0; i < lines; i++) {
            passed = passed.add(amounts.get(i));
            BigDecimal share =
                    before.multiply(passed).divide(sum, 2, RoundingMode.HALF_UP).subtract(given);
            given = given.add(share);
            BigDecimal ofLine = taxOn(amounts.get(i).subtract(share), rate);
            own.get(i).put("tax", ofLine.toPlainString());
            taxes = taxes.add(ofLine);
        }
        taxes = roundsByLine ? taxes : taxOn(sum.subtract(before), rate);
        BigDecimal shipping = headings.containsKey("shipping") ? money(0, 2000) : BigDecimal.ZERO;
        BigDecimal exact =
                sum.subtract(off).add(included ? BigDecimal.ZERO : taxes).add(shipping);
        BigDecimal total = headings.containsKey("round")
                ? exact.setScale(0, RoundingMode.HALF_UP).setScale(2)
                : exact;
        Map<String, BigDecimal> whole = Map.of(
                "invoice tax",
                taxes,
                "document discount",
                off,
                "shipping",
                shipping,
                "round",
                total.subtract(exact),
                "subtotal",
                sum,
                "total",
                total);
        own.forEach(row -> whole.forEach((column, value) -> row.put(column, value.toPlainString())));
        rows.addAll(own);
        totals.put(reference, total);
    }

    private Map<String, String> line(String reference, BigDecimal rate, List<BigDecimal> amounts) {
        BigDecimal quantity = BigDecimal.valueOf(1 + random.nextInt(9));
        BigDecimal price = money(1000, 30_000);
        BigDecimal gross = price.multiply(quantity);
        BigDecimal figure = BigDecimal.valueOf(random.nextInt(4) * 2L + 1);
        BigDecimal off = switch (discount) {
            case "percent", "fraction" -> gross.multiply(figure).movePointLeft(2);
            case "amount" -> figure;
            case "unit" -> figure.multiply(quantity);
            default -> BigDecimal.ZERO;
        };
        BigDecimal amount = gross.subtract(off).setScale(2, RoundingMode.HALF_UP);
        amounts.add(amount);
        return new HashMap<>(Map.of(
                "reference",
                reference,
                "customer",
                "Fir Ltd",
                "description",
                "Tea",
                "quantity",
                quantity.toPlainString(),
                "price",
                price.toPlainString(),
                "discount",
                (discount.equals("fraction") ? figure.movePointLeft(2) : figure).toPlainString(),
                "rate",
                tax.equals("fraction")
                        ? rate.movePointLeft(2).toPlainString()
                        : rate + (tax.equals("marked") ? "%" : ""),
                "line",
                amount.toPlainString(),
                "decoy",
                money(100, 90_000).toPlainString(),
                "code",
                Integer.toString(200 + random.nextInt(50))));
    }

    private BigDecimal taxOn(BigDecimal amount, BigDecimal rate) {
        return amount.multiply(rate)
                .divide(BigDecimal.valueOf(100).add(included ? rate : BigDecimal.ZERO), 2, RoundingMode.HALF_UP);
    }

    private BigDecimal money(int least, int most) {
        return BigDecimal.valueOf(least + random.nextInt(most - least), 2);
    }

    private void column(String name, boolean present, String... spellings) {
        String spelling = pick(spellings);
        if (present) {
            headings.put(name, spelling);
        }
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
