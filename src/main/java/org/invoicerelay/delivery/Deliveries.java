package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.apache.camel.ProducerTemplate;
import org.invoicerelay.books.BooksCheck;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;

/** The channels and dispatchers of all accounts. */
public final class Deliveries implements Closeable {
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final Map<String, RouteInquiry> inquiries = new HashMap<>();
    private final Map<String, Dispatcher> dispatchers = new LinkedHashMap<>();
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final WorkBoard board;
    private final BooksCheck books;
    private volatile boolean stopping;

    public Deliveries(Accounts accounts, Ledger ledger, BooksCheck books, ProducerTemplate routes, Clock clock) {
        this.books = books;
        this.board = new WorkBoard(ledger, accounts.names(), clock);
        for (Account account : accounts.all()) {
            Channel channel = new Channel(account, ledger, clock);
            RouteInquiry inquiry = new RouteInquiry(channel, routes, () -> stopping);
            channels.put(account.name(), channel);
            inquiries.put(account.name(), inquiry);
            dispatchers.put(account.name(), new Dispatcher(channel, ledger, board, inquiry, books, clock));
        }
    }

    public Collection<Channel> channels() {
        return channels.values();
    }

    public RouteInquiry inquiry(String account) {
        return requireNonNull(inquiries.get(account));
    }

    /** Why what this account shows may not be about the ledger's documents. */
    public Optional<String> objectionTo(Account account) {
        return books.objectionTo(account, inquiry(account.name()));
    }

    Dispatcher dispatcher(String account) {
        return requireNonNull(dispatchers.get(account), account);
    }

    public void reportLatenciesTo(BiConsumer<String, Duration> observer) {
        dispatchers.values().forEach(dispatcher -> dispatcher.workers().reportLatenciesTo(observer));
    }

    /** Until this is called, nothing is sent. A later call changes the remit. */
    public synchronized void start(Remit remit) {
        board.limitTo(remit);
        if (threads.isEmpty() && !stopping) {
            dispatchers.forEach((account, dispatcher) -> threads.add(new Thread(dispatcher, "dispatch-" + account)));
            threads.forEach(Thread::start);
        }
    }

    /** Why some account cannot use the ledger just now. */
    public Optional<RuntimeException> failure() {
        return dispatchers.values().stream()
                .map(Dispatcher::failure)
                .filter(Objects::nonNull)
                .findFirst();
    }

    public boolean isStopping() {
        return stopping;
    }

    /** No further request leaves. */
    public void halt() {
        stopping = true;
        dispatchers.values().forEach(Dispatcher::stop);
    }

    /** Returns once the requests in flight have ended and are recorded. */
    public synchronized void drain() {
        halt();
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() throws IOException {
        drain();
        for (Channel channel : channels.values()) {
            channel.close();
        }
    }
}
