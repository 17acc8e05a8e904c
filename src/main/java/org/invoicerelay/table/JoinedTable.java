package org.invoicerelay.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Lines, each with the cells of its invoice from another table. Rows are numbered as the lines are. */
public final class JoinedTable implements Table {
    private static final int MOST_INVOICES = 100_000;

    private final Side invoices;
    private final Side lines;
    private final Map<String, Row> invoiceByKey = new LinkedHashMap<>();

    /** @param key the index of the cell that the two tables share */
    public record Side(String name, Table table, Row header, int key) {
        private void read(Predicate<Row> reader) {
            // Zeros and errors are no rows at the end of a table. Further up, they may be a line that has lost its
            // cells.
            AtomicLong firstFiller = new AtomicLong();
            table.read(row -> {
                if (row.number() <= header.number() || row.isBlank()) {
                    return true;
                } else if (row.isFiller()) {
                    firstFiller.compareAndSet(0, row.number());
                    return true;
                } else if (firstFiller.get() > 0) {
                    throw new Refusal(name + " row " + firstFiller.get()
                            + " holds only zeros or formula errors; correct or delete it");
                }
                return reader.test(whole(row));
            });
        }

        private Row whole(Row row) {
            int width = header.cells().size();
            if (table.isDelimited()
                    && (row.cells().size() > width
                            || (row.unfinished() && row.cells().size() < width))) {
                throw new Refusal(name + " row " + row.number() + " has "
                        + row.cells().size() + " cells, but the header has " + width);
            } else if (row.cell(key).isEmpty()) {
                throw new Refusal(name + " row " + row.number() + " has no " + header.cell(key)
                        + ", by which lines are joined to invoices");
            }
            return row;
        }
    }

    public JoinedTable(Side invoices, Side lines) {
        this.invoices = invoices;
        this.lines = lines;
        invoices.read(row -> {
            if (invoiceByKey.put(row.cell(invoices.key), row) != null) {
                throw new Refusal(invoices.name + " has " + Words.quote(row.cell(invoices.key))
                        + " twice, so its lines cannot be joined to it");
            } else if (invoiceByKey.size() > MOST_INVOICES) {
                throw new Refusal("at most " + Words.count(MOST_INVOICES, "invoice") + " can be joined to their lines");
            }
            return true;
        });
    }

    /** The invoices' headings, then the lines'. One that both have is written "lines/Heading" the second time. */
    public Row header() {
        List<String> headings =
                new ArrayList<>(invoices.header.cells().stream().map(Row::trim).toList());
        for (int i = 0; i < lines.header.cells().size(); i++) {
            String heading = lines.header.cell(i);
            headings.add(
                    !heading.isEmpty() && headings.stream().anyMatch(heading::equalsIgnoreCase)
                            ? "lines/" + heading
                            : heading);
        }
        return new Row(lines.header.number(), headings);
    }

    public int firstCellOfLines() {
        return invoices.header.cells().size();
    }

    /** An invoice without lines comes last, so that it is accounted for. */
    @Override
    public void read(Predicate<Row> reader) {
        Set<String> withoutLines = new LinkedHashSet<>(invoiceByKey.keySet());
        AtomicLong last = new AtomicLong(lines.header.number());
        AtomicBoolean wanted = new AtomicBoolean(true);
        lines.read(line -> {
            Row invoice = invoiceByKey.get(line.cell(lines.key));
            if (invoice == null) {
                throw new Refusal(lines.name + " row " + line.number() + " is a line of "
                        + Words.quote(line.cell(lines.key)) + ", which " + invoices.name + " lacks");
            }
            withoutLines.remove(line.cell(lines.key));
            last.set(line.number());
            wanted.set(reader.test(joined(invoice, line)));
            return wanted.get();
        });
        for (Iterator<String> keys = withoutLines.iterator(); wanted.get() && keys.hasNext(); ) {
            wanted.set(reader.test(
                    joined(requireNonNull(invoiceByKey.get(keys.next())), new Row(last.incrementAndGet(), List.of()))));
        }
    }

    private Row joined(Row invoice, Row line) {
        int offset = firstCellOfLines();
        List<String> cells = new ArrayList<>();
        IntStream.range(0, offset).forEach(i -> cells.add(invoice.cell(i)));
        IntStream.range(0, lines.header.cells().size()).forEach(i -> cells.add(line.cell(i)));
        BitSet exact = invoice.exact().get(0, offset);
        line.exact().stream().forEach(i -> exact.set(offset + i));
        return new Row(line.number(), cells, exact, false);
    }

    @Override
    public Map<String, String> decisions() {
        Map<String, String> decisions = new LinkedHashMap<>(invoices.table.decisions());
        decisions.put("lines and row numbers", lines.name);
        return decisions;
    }

    @Override
    public List<String> notes() {
        return Stream.concat(invoices.table.notes().stream(), lines.table.notes().stream())
                .toList();
    }
}
