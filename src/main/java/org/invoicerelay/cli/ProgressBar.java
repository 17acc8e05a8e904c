package org.invoicerelay.cli;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Tally;

/** One line on standard error that is redrawn as documents end. Silent unless a person is watching. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 200_000_000;

    private final Terminal terminal;
    private final Ledger ledger;
    private final Collection<Long> batches;
    private long drawnAt = System.nanoTime();
    private int length;

    ProgressBar(Terminal terminal, Ledger ledger, Collection<Long> batches) {
        this.terminal = terminal;
        this.ledger = ledger;
        this.batches = batches;
    }

    void update() {
        if (!terminal.interactive() || System.nanoTime() - drawnAt < REDRAW_NANOS) {
            return;
        }
        drawnAt = System.nanoTime();
        List<Tally> tallies = batches.stream().map(ledger.batches()::tally).toList();
        long all = Math.max(1, tallies.stream().mapToLong(Tally::documents).sum());
        long doubts =
                tallies.stream().mapToLong(tally -> tally.count("in_doubt")).sum();
        long done = all - doubts - tallies.stream().mapToLong(Tally::pending).sum();
        int filled = (int) (WIDTH * done / all);
        draw(String.format(
                Locale.ROOT,
                "[%s%s] %,d of %,d%s",
                "#".repeat(filled),
                ".".repeat(WIDTH - filled),
                done,
                all,
                doubts == 0 ? "" : ", " + doubts + " in doubt"));
    }

    private void draw(String line) {
        terminal.err().write("\r" + line + " ".repeat(Math.max(0, length - line.length())) + "\r");
        terminal.err().flush();
        length = line.length();
    }

    @Override
    public void close() {
        if (length > 0) {
            draw("");
        }
    }
}
