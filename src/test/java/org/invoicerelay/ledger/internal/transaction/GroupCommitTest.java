package org.invoicerelay.ledger.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.rig.Rig;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final List<String> open = new ArrayList<>();
    private final List<List<String>> commits = new CopyOnWriteArrayList<>();
    private final Semaphore disk = new Semaphore(0);
    private final GroupCommit group = new GroupCommit(this::inOneTransaction);

    private void inOneTransaction(Consumer<Transaction> work) {
        open.clear();
        work.accept(null);
        disk.acquireUninterruptibly();
        commits.add(List.copyOf(open));
        if (open.contains("unmarked")) {
            throw new LedgerException("the mark cannot be written");
        }
    }

    /** Returns once its thread waits, for the disk or for its turn. */
    private CompletableFuture<String> write(String row) {
        CompletableFuture<String> result = new CompletableFuture<>();
        Thread thread = new Thread(() -> result.completeAsync(
                () -> group.write(transaction -> {
                    open.add(row);
                    if (row.equals("faulty")) {
                        throw new LedgerException("a lock was lost");
                    }
                    return "wrote " + row;
                }),
                Runnable::run));
        thread.start();
        Rig.eventually(() -> assertThat(LockSupport.getBlocker(thread)).isNotNull());
        return result.exceptionally(failure -> failure.getCause().getMessage());
    }

    private List<String> behindAnother(List<String> rows) {
        write("first");
        List<CompletableFuture<String>> results = rows.stream().map(this::write).toList();
        assertThat(results).noneMatch(CompletableFuture::isDone);
        disk.release(100);
        return results.stream().map(CompletableFuture::join).toList();
    }

    @Test
    void writesThatWaitShareACommitAndEachGetsItsOwnResult() {
        assertThat(behindAnother(List.of("a", "b", "c"))).containsExactly("wrote a", "wrote b", "wrote c");
        assertThat(commits).containsExactly(List.of("first"), List.of("a", "b", "c"));
    }

    @Test
    void oneThatThrowsLeavesNothingAndFailsAlone() {
        List<String> results = behindAnother(List.of("a", "faulty", "c"));

        assertThat(results.get(1)).contains("a lock was lost");
        assertThat(results).startsWith("wrote a").endsWith("wrote c");
        assertThat(commits).containsExactly(List.of("first"), List.of("a", "c"));
    }

    @Test
    void aFailureAfterTheCommitFailsAllAndRepeatsNone() {
        assertThat(behindAnother(List.of("a", "unmarked"))).allMatch(result -> result.contains("the mark"));
        assertThat(commits).containsExactly(List.of("first"), List.of("a", "unmarked"));
    }

    @Test
    void moreThanOneGroupHoldsAreAllWrittenInTurn() {
        List<String> rows = IntStream.range(0, 70).mapToObj(Integer::toString).toList();

        assertThat(behindAnother(rows)).hasSize(70).endsWith("wrote 69");
        assertThat(commits).containsExactly(List.of("first"), rows.subList(0, 64), rows.subList(64, 70));
    }
}
