package org.invoicerelay.ledger.internal.customers;

import static java.util.stream.Collectors.joining;

import java.lang.ref.SoftReference;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.internal.storage.ReportQueries;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Words;

/**
 * Finds part of a reference or a customer, in any case and script, with or without accents. Neither database has an index for that, and one of our
 * own would slow every batch down. Only erasure changes these, so they are read at the first search and kept until then, while memory allows.
 */
public final class NameIndex {
    private static final int BLOCK = 20_000;

    private final Store store;
    private final Map<Long, Known> byBatch = new ConcurrentHashMap<>();

    /** @param erasedAt the batch's last erasure before these were read */
    private record Known(long erasedAt, List<Block> blocks) {}

    private final class Block {
        private final long first;
        private volatile SoftReference<Names> names = new SoftReference<>(null);

        Block(long first) {
            this.first = first;
        }

        LongStream find(String text) {
            Names known = names.get();
            if (known == null) {
                known = read(first);
                names = new SoftReference<>(known);
            }
            if (!known.mayHold(text)) {
                return LongStream.empty();
            }
            BitSet customers = linesWith(known.customers, text);
            BitSet found = linesWith(known.references, text);
            for (int i = 0; !customers.isEmpty() && i < known.customerOf.length; i++) {
                if (customers.get(known.customerOf[i])) {
                    found.set(i);
                }
            }
            return found.stream().mapToLong(line -> first + line);
        }
    }

    /** A line for each document, and one for each distinct customer. */
    private static final class Names {
        final String references;
        final String customers;
        final int[] customerOf;
        final BitSet triples = new BitSet();

        Names(String references, String customers, int[] customerOf) {
            this.references = references;
            this.customers = customers;
            this.customerOf = customerOf;
            for (String lines : List.of(references, customers)) {
                for (int i = 0; i + 2 < lines.length(); i++) {
                    triples.set(tripleAt(lines, i));
                }
            }
        }

        /** Most blocks lack some three letters of what is sought, and need not be read through. */
        boolean mayHold(String text) {
            return IntStream.range(0, text.length() - 2).allMatch(i -> triples.get(tripleAt(text, i)));
        }

        private static int tripleAt(String text, int i) {
            return ((text.charAt(i) * 61 + text.charAt(i + 1)) * 61 + text.charAt(i + 2)) & 0x3ffff;
        }
    }

    public NameIndex(Store store) {
        this.store = store;
    }

    /**
     * Gives a block at a time. One stream of all would be worked out whole for a caller that wants the first few.
     *
     * @param batch 0 for all, newest first
     */
    public List<Supplier<LongStream>> find(String text, long batch) {
        String folded = fold(text);
        List<Map.Entry<Long, Long>> erasures =
                store.read(db -> db.batches.erasures(batch, batch == 0 ? Long.MAX_VALUE : batch));
        return folded.isEmpty()
                ? List.of()
                : erasures.stream()
                        .flatMap(one -> blocksSince(one.getKey(), one.getValue()).stream())
                        .<Supplier<LongStream>>map(block -> () -> block.find(folded))
                        .toList();
    }

    public static String fold(String text) {
        return Words.fold(StringUtils.stripAccents(text));
    }

    private List<Block> blocksSince(long batch, long erasedAt) {
        return byBatch.compute(
                        batch,
                        (id, known) ->
                                known != null && known.erasedAt >= erasedAt ? known : new Known(erasedAt, blocksOf(id)))
                .blocks;
    }

    private List<Block> blocksOf(long batch) {
        long last = store.read(db -> db.reports.lastDocument(batch));
        return LongStream.iterate(Batch.firstDocument(batch) + 1, first -> first <= last, first -> first + BLOCK)
                .mapToObj(Block::new)
                .toList();
    }

    private Names read(long first) {
        List<ReportQueries.Name> rows = store.read(db -> db.reports.names(first, BLOCK));
        Map<String, Integer> customers = new LinkedHashMap<>();
        int[] customerOf = rows.stream()
                .mapToInt(row -> customers.computeIfAbsent(row.customer(), name -> customers.size()))
                .toArray();
        return new Names(
                lines(rows.stream().map(ReportQueries.Name::reference)),
                lines(customers.keySet().stream()),
                customerOf);
    }

    private static String lines(Stream<String> texts) {
        return texts.map(NameIndex::fold).collect(joining("\n", "", "\n"));
    }

    private static BitSet linesWith(String lines, String text) {
        BitSet found = new BitSet();
        int line = 0;
        int end = lines.indexOf('\n');
        for (int at = lines.indexOf(text); at >= 0; at = lines.indexOf(text, end)) {
            for (; end < at; end = lines.indexOf('\n', end + 1)) {
                line++;
            }
            found.set(line);
        }
        return found;
    }
}
