package org.invoicerelay.monthend;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.Json;

/** Each customer's amount due by age, and then a total for each currency. */
public record AgeingReport(Receivables receivables, Receivables.Period period, LocalDate on) {
    private static final List<String> AGES =
            List.of("not_yet_due", "days_1_30", "days_31_60", "days_61_90", "days_over_90");
    private static final int CUSTOMERS_AT_A_TIME = 1000;

    public static final List<String> COLUMNS = Stream.of(
                    List.of("customer", "currency"), AGES, List.of("unused_credit", "amount_due"))
            .flatMap(List::stream)
            .toList();

    public void forEach(Consumer<ObjectNode> each) {
        // An earlier day is worked out from the documents, and so only once.
        int step = period.asOf() == null ? CUSTOMERS_AT_A_TIME : Integer.MAX_VALUE;
        List<Ageing> page = Ageing.of(receivables.ofCustomers(period, true, "", step), on);
        while (!page.isEmpty()) {
            page.stream().filter(Ageing::hasAmountsDue).forEach(one -> each.accept(rowOf(one.customer(), one)));
            String next = page.get(page.size() - 1).customerKey() + " ";
            page = period.asOf() == null ? Ageing.of(receivables.ofCustomers(period, true, next, step), on) : List.of();
        }
        Ageing.of(receivables.sums(period), on).stream()
                .filter(Ageing::hasAmountsDue)
                .forEach(all -> each.accept(rowOf("Total", all)));
    }

    private static ObjectNode rowOf(String customer, Ageing ageing) {
        ObjectNode row = Json.object().put("customer", customer).put("currency", ageing.currency());
        IntStream.range(0, AGES.size())
                .forEach(
                        i -> row.put(AGES.get(i), ageing.sum(Ageing.AGES.get(i)).amount()));
        return row.put("unused_credit", ageing.sum("unused").amount())
                .put("amount_due", ageing.sum("open").amount());
    }

    public void writeCsv(SheetWriter sheet) {
        sheet.write(COLUMNS);
        forEach(row -> sheet.write(SheetWriter.cells(row, COLUMNS)));
    }
}
