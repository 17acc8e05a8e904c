package org.invoicerelay.intake.internal;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.provider.Account;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Finds the filled cells of a file that one account does not get, by the file's own headings. */
public final class UnsentColumns {
    /** What every operation with lines gets in some form, beside the figures. */
    private static final Set<String> ALWAYS =
            Set.of("provider", "operation", "reference", "currency", "tax_included", "total", "withholding_amount");

    /** Columns that are not sent, but from which something else is worked out. */
    private static final Map<String, String> READ_FOR =
            Map.of(Coding.TAX, " (but for its rate)", Coding.TERMS, " (but for the due date)");

    private final Layout layout;
    private final Map<Integer, UserMessage> unsent = new TreeMap<>();
    private final Map<Integer, UserMessage> ofNewCustomers = new TreeMap<>();
    private final Set<Integer> neverSent = new HashSet<>();

    public UnsentColumns(Layout layout) {
        this.layout = layout;
        Stream.of(
                        layout.ignored(),
                        layout.refusals().keySet().stream()
                                .map(layout.header()::get)
                                .toList())
                .flatMap(List::stream)
                .forEach(heading -> IntStream.range(0, layout.header().size())
                        .filter(i -> layout.header().get(i).equals(heading))
                        .forEach(neverSent::add));
        layout.places().values().forEach(place -> neverSent.removeAll(place.indexes()));
    }

    public void add(Account account, Document document, List<SourceRow> rows) {
        Set<String> carried = account.operationOf(document).columns().carried();
        boolean findsCustomers = account.mapping().file().customers().isPresent();
        for (SourceRow row : rows) {
            BitSet sent = new BitSet();
            for (Layout.Place place : layout.places().values()) {
                String column = place.column().name();
                if (isSent(row, place, carried, document)) {
                    used(row, place).forEach(index -> {
                        sent.set(index);
                        if (findsCustomers
                                && Columns.isOfCustomer(column)
                                && !column.equals("customer_name")
                                && !column.equals("customer_id")) {
                            ofNewCustomers.computeIfAbsent(index, any -> nameOf(index, ""));
                        }
                    });
                }
            }
            for (Layout.Place place : layout.places().values()) {
                for (int index : place.indexes()) {
                    if (!sent.get(index)
                            && !unsent.containsKey(index)
                            && isFilled(row, index)
                            && !place.column().name().equals("tax_name")) {
                        unsent.put(
                                index,
                                nameOf(
                                        index,
                                        READ_FOR.getOrDefault(place.column().name(), "")));
                    }
                }
            }
            neverSent.stream()
                    .filter(index -> isFilled(row, index))
                    .forEach(index -> unsent.computeIfAbsent(index, any -> nameOf(index, "")));
        }
    }

    private boolean isSent(SourceRow row, Layout.Place place, Set<String> carried, Document document) {
        Column column = place.column();
        String name = column.name();
        if (name.equals("tax_name")) {
            return !layout.has(Coding.TAX);
        } else if (Coding.COLUMNS.contains(name)) {
            return carried.contains(name)
                    || (name.equals(Coding.ORDER_NUMBER)
                            && Layout.cell(row.cells(), place).equals(document.text("notes")));
        }
        return carried.contains(name)
                || ALWAYS.contains(name)
                || Columns.DOCUMENT_AMOUNTS.contains(name)
                || column.scope() == Column.Scope.LINE
                || column.vendor() != null
                || (name.equals("due_days") && carried.contains("due_date"));
    }

    /** Of several headings for one column, mostly only the first that is filled counts. */
    private Stream<Integer> used(SourceRow row, Layout.Place place) {
        Column column = place.column();
        boolean all = place.source().summed()
                || column.name().equals(Coding.TRACKING)
                || column.type().isNumeric();
        return place.indexes().stream()
                .filter(index -> isFilled(row, index))
                .limit(all || !layout.across().columns().isEmpty() ? Long.MAX_VALUE : 1);
    }

    private static boolean isFilled(SourceRow row, int index) {
        return !Layout.cellAt(row.cells(), index).isEmpty();
    }

    private UserMessage nameOf(int index, String more) {
        String heading = layout.header().get(index);
        return UserMessage.of(
                layout.has(heading) ? Phrase.inWords(heading) : Words.shorten(Words.oneLine(heading), 60), more);
    }

    public Collection<UserMessage> unsent() {
        return unsent.values();
    }

    /** Those that reach the provider only with a customer that is created. */
    public Collection<UserMessage> ofNewCustomers() {
        return ofNewCustomers.values();
    }
}
