package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.invoicerelay.document.Submission;
import org.springframework.util.FileSystemUtils;

/** Random batches, written in random dialects, read back as the documents that were meant. */
class DialectPropertiesTest {
    private static final List<String> TEXTS = List.of(
            "Tea", "ค่าบริการ", "Түрээс, 1-р сар", "Işık \"A\"", "a;b|c", "two\nlines", "=1+1", "${body}", "tab\there");
    private static final List<String> DATES = List.of(
            "uuuu-MM-dd", "dd/MM/uuuu", "M/d/uuuu", "dd.MM.uu", "d MMM uuuu", "MMMM d, uuuu", "uuuu/MM/dd '10:30'");

    private record Sale(String reference, LocalDate due, String description, int quantity, BigDecimal price) {}

    private record Dialect(
            char separator,
            char decimal,
            String grouping,
            String date,
            String lineBreak,
            Charset charset,
            boolean upperCase,
            boolean quoteAll) {
        static Dialect of(Random random) {
            char decimal = pick(random, List.of('.', ','));
            return new Dialect(
                    pick(random, List.of(',', ';', '\t', '|')),
                    decimal,
                    pick(random, List.of("", " ", "\u00a0", decimal == '.' ? "," : ".")),
                    pick(random, DATES),
                    pick(random, List.of("\n", "\r\n", "\r")),
                    pick(random, List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)),
                    random.nextBoolean(),
                    random.nextBoolean());
        }

        byte[] write(List<Sale> sales, Random random) {
            List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3, 4));
            Collections.shuffle(order, random);
            StringBuilder text = new StringBuilder(charset == UTF_8 && random.nextBoolean() ? "" : "\ufeff")
                    .append(random.nextBoolean() ? "Invoices" + lineBreak + lineBreak : "");
            text.append(row(
                    Stream.of("reference", "due date", "description", "quantity", "unit_price")
                            .map(name -> upperCase ? name.toUpperCase(Locale.ROOT) : name)
                            .toList(),
                    order));
            for (Sale sale : sales) {
                String price = String.format(Locale.ROOT, "%,.2f", sale.price)
                        .replace(',', '_')
                        .replace('.', decimal)
                        .replace("_", grouping);
                text.append(row(
                        List.of(
                                sale.reference,
                                DateTimeFormatter.ofPattern(date, Locale.ENGLISH)
                                        .format(sale.due),
                                sale.description,
                                "" + sale.quantity,
                                price),
                        order));
            }
            return text.toString().getBytes(charset);
        }

        private String row(List<String> cells, List<Integer> order) {
            return order.stream()
                    .map(cells::get)
                    .map(cell -> quoteAll || cell.matches("(?s).*[\"\n" + separator + "].*")
                            ? '"' + cell.replace("\"", "\"\"") + '"'
                            : cell)
                    .collect(joining("" + separator, "", lineBreak));
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Property(tries = 300, seed = "20270131")
    void readsBackTheSameDocuments(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<Sale> sales = new ArrayList<>();
        for (int invoice = 0; invoice < 1 + random.nextInt(8); invoice++) {
            // The first date settles the order of day and month.
            LocalDate due = invoice == 0
                    ? LocalDate.of(2027, 1, 24)
                    : LocalDate.of(2027, 1, 1).plusDays(random.nextInt(700));
            for (int line = 0; line < 1 + random.nextInt(3); line++) {
                sales.add(new Sale(
                        "00" + invoice,
                        due,
                        pick(random, TEXTS),
                        1 + random.nextInt(40),
                        BigDecimal.valueOf(1 + random.nextInt(300_000_000), 2)));
            }
        }
        Collections.shuffle(sales, random);
        Dialect dialect = Dialect.of(random);
        Path folder = Files.createTempDirectory("dialect");

        List<Submission> read = new Checker(folder).withLines().read(dialect.write(sales, random));

        FileSystemUtils.deleteRecursively(folder);
        assertThat(read).extracting(Submission::faults).as("%s", dialect).containsOnly("");
        assertThat(read.stream()
                        .map(Submission::document)
                        .flatMap(document -> document.lines().stream()
                                .map(line -> new Sale(
                                        document.reference(),
                                        document.dueDate(),
                                        line.description(),
                                        line.quantity().intValueExact(),
                                        line.unitPrice().setScale(2)))))
                .as("%s", dialect)
                .containsExactlyInAnyOrderElementsOf(sales);
    }
}
