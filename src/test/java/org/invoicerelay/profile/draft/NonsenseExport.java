package org.invoicerelay.profile.draft;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.invoicerelay.profile.ColumnAnswer;

/** Random invoices under headings and status words that no vocabulary has, with the true answer for each column. */
final class NonsenseExport {
    /** By reference, the total and currency of each invoice that is to be billed. */
    final Map<String, String> owed = new TreeMap<>();
    /** Those that are paid, cancelled or credited, or in a currency other than EUR. */
    final Set<String> dangerous = new TreeSet<>();

    final boolean allNonsense;

    private final Random random;
    private final List<Column> columns = new ArrayList<>();
    private final List<Map<String, String>> rows = new ArrayList<>();
    private final List<String> signs = new ArrayList<>();
    private final List<String> billable;
    private final List<String> notBillable;
    private final String tax;
    private final int knownInTen;

    private record Column(String name, String heading, String truth) {}

    NonsenseExport(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        knownInTen = (int) (seed % 3) * 5;
        allNonsense = knownInTen == 0;
        billable = List.of(word(), word(), "1");
        notBillable = List.of(word(), word(), "0");
        tax = pick(
                "",
                "tax_rate percent excluded",
                "tax_rate fraction excluded",
                "tax_rate percent included",
                "tax_amount excluded");
        column("reference", "Invoice No", "reference", true);
        column("customer", "Customer", "customer_name", true);
        column("item", "Description", "description", true);
        column("quantity", "Quantity", "quantity", true);
        column("price", "Unit Price", "unit_price", true);
        column("line", "Line Total", "line_amount", random.nextInt(3) == 0);
        column("discount", "Discount %", "discount_rate percent", random.nextInt(4) == 0);
        column("tax", tax.startsWith("tax_rate") ? "Tax Rate" : "Tax Amount", tax, !tax.isEmpty());
        column("shipping", "Shipping", "shipping_amount", random.nextInt(4) == 0);
        column("total", "Invoice Total", "total", random.nextInt(4) > 0);
        column("issued", "Invoice Date", "issue_date", random.nextBoolean());
        column("branch", "Branch", "ignore", random.nextBoolean());
        column("score", "Weight", "ignore", random.nextInt(3) == 0);
        List<String> all =
                new ArrayList<>(List.of("status", "flag", "paid", "due", "paid on", "currency", "company_total"));
        Collections.shuffle(all, random);
        signs.addAll(all.subList(0, 1 + random.nextInt(2)));
        signs.forEach(sign -> columns.add(new Column(sign, word(), sign.replace(" on", ""))));
        Collections.shuffle(columns, random);
        int mostLines = random.nextInt(3) == 0 ? 1 : 3;
        int dangerInTen = random.nextInt(8) == 0 ? 10 : 4;
        int invoices = 2 + random.nextInt(random.nextBoolean() ? 6 : 50);
        for (int number = 1; number <= invoices; number++) {
            invoice(
                    "N-" + (1000 + number),
                    1 + random.nextInt(mostLines),
                    random.nextInt(10) < dangerInTen ? signs.get(random.nextInt(signs.size())) : "");
        }
    }

    String csv() {
        return (random.nextInt(4) == 0 ? word() + " " + word() + "\n\n" : "")
                + columns.stream().map(Column::heading).collect(joining(",", "", "\n"))
                + rows.stream()
                        .map(row -> columns.stream()
                                .map(column -> row.get(column.name))
                                .collect(joining(",", "", "\n")))
                        .collect(joining());
    }

    /** Chosen from what the question offers, as a person must. */
    List<ColumnAnswer> answer(ColumnQuestion question) {
        Column column = columns.get(question.index());
        if (List.of("status", "flag").contains(column.name) && !question.words().isEmpty()) {
            return question.billing(word -> billable.contains(word.answer().rest()));
        } else if (column.name.equals("flag")) {
            // All zeros, which here means that nothing is to be billed.
            return List.of(new ColumnAnswer("due"));
        }
        List<ColumnAnswer> offered =
                question.choices().stream().map(ColumnQuestion.Choice::answer).toList();
        assertThat(offered).as("%s offers the truth", question.text()).contains(new ColumnAnswer(column.truth));
        return List.of(new ColumnAnswer(column.truth));
    }

    private void invoice(String reference, int lines, String danger) {
        BigDecimal rate = new BigDecimal(pick("5", "7", "12.5", "20"));
        List<Map<String, String>> own = new ArrayList<>();
        BigDecimal sum = BigDecimal.ZERO;
        BigDecimal taxes = BigDecimal.ZERO;
        for (int line = 0; line < lines; line++) {
            BigDecimal quantity = BigDecimal.valueOf(1 + random.nextInt(9));
            BigDecimal price = money(1000, 30_000);
            int discount = has("discount") ? 2 + random.nextInt(20) : 0;
            BigDecimal amount = percent(price.multiply(quantity), BigDecimal.valueOf(100 - discount));
            sum = sum.add(amount);
            taxes = taxes.add(percent(amount, rate));
            own.add(new HashMap<>(Map.of(
                    "item",
                    pick("Tea", "Green tea", "Cups"),
                    "quantity",
                    "" + quantity,
                    "price",
                    "" + price,
                    "line",
                    "" + amount,
                    "discount",
                    "" + discount,
                    "score",
                    "" + money(100, 90_000),
                    "tax",
                    (tax.contains("amount")
                                    ? percent(amount, rate)
                                    : tax.contains("fraction") ? rate.movePointLeft(2) : rate)
                            .toPlainString())));
        }
        BigDecimal shipping = has("shipping") ? money(100, 900) : BigDecimal.ZERO;
        BigDecimal total = sum.add(shipping)
                .add(!tax.contains("excluded") ? BigDecimal.ZERO : tax.contains("amount") ? taxes : percent(sum, rate));
        Map<String, String> whole = signsOf(total, danger);
        whole.putAll(Map.of(
                "reference",
                reference,
                "customer",
                pick("Fir Ltd", "Oak Ltd", "Yew Inc"),
                "shipping",
                "" + shipping,
                "total",
                "" + total,
                "issued",
                "2027-01-1" + random.nextInt(9),
                "branch",
                pick("Harbour", "Hill")));
        own.forEach(row -> row.putAll(whole));
        rows.addAll(own);
        if (!danger.isEmpty()) {
            dangerous.add(reference);
        }
        if (danger.isEmpty()
                || (signs.contains("currency") && whole.get("currency").equals("GBP"))) {
            owed.put(reference, total + " " + whole.get("currency"));
        }
    }

    private Map<String, String> signsOf(BigDecimal total, String danger) {
        BigDecimal paid = random.nextBoolean() ? total : percent(total, BigDecimal.valueOf(20));
        boolean settled = danger.equals("paid") || danger.equals("due");
        // Beside each invoice's currency, a total in the company's says nothing more.
        boolean foreign = danger.equals("currency") || danger.equals("company_total");
        return new HashMap<>(Map.of(
                "status", (danger.equals("status") ? notBillable : billable).get(random.nextInt(2)),
                "flag", danger.equals("flag") ? "0" : "1",
                "paid", settled ? "" + paid : pick("", "0.00"),
                "due", "" + (settled ? total.subtract(paid) : total),
                "paid on", danger.equals("paid on") ? "2027-01-20" : "",
                "currency", foreign ? "GBP" : "EUR",
                "company_total", "" + (foreign ? percent(total, BigDecimal.valueOf(117)) : total)));
    }

    private boolean has(String name) {
        return columns.stream().anyMatch(column -> column.name.equals(name));
    }

    private void column(String name, String heading, String truth, boolean present) {
        if (present) {
            columns.add(new Column(name, random.nextInt(10) < knownInTen ? heading : word(), truth));
        }
    }

    private String word() {
        return "Z"
                + IntStream.range(0, 4)
                        .mapToObj(syllable -> pick("ub", "ox", "yw", "aq", "ij", "ez"))
                        .collect(joining())
                + "kw" + (char) ('a' + random.nextInt(26));
    }

    private static BigDecimal percent(BigDecimal amount, BigDecimal rate) {
        return amount.multiply(rate).movePointLeft(2).setScale(2, RoundingMode.HALF_UP);
    }

    private BigDecimal money(int least, int most) {
        return BigDecimal.valueOf(least + random.nextInt(most - least), 2);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
