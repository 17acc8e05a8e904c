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
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;
import org.invoicerelay.books.BooksCheck;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The channels and dispatchers of all accounts. */
public final class Deliveries implements Closeable {
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final Map<String, RouteInquiry> inquiries = new HashMap<>();
    private final Map<String, Dispatcher> dispatchers = new LinkedHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "deliver"));
    private final List<RouteGroup> groups;
    private final Waker waker;
    private @Nullable Thread waking;
    private final WorkBoard board;
    private final BooksCheck books;
    private volatile boolean stopping;

    /** @param mayShareRoutes see {@link RouteGroup} */
    public Deliveries(
            Accounts accounts,
            Ledger ledger,
            BooksCheck books,
            ProducerTemplate routes,
            Clock clock,
            boolean mayShareRoutes) {
        this.books = books;
        this.board = new WorkBoard(ledger, accounts.names(), clock);
        this.groups = RouteGroup.of(accounts.all(), mayShareRoutes, name -> requireNonNull(channels.get(name)));
        Map<String, RouteGroup> groupOf = new HashMap<>();
        groups.forEach(group -> group.accounts().forEach(account -> groupOf.put(account.name(), group)));
        Map<String, AddressLimit> addresses = AddressLimit.of(accounts.all());
        for (Account account : accounts.all()) {
            Channel channel = new Channel(
                    account,
                    requireNonNull(groupOf.get(account.name())),
                    requireNonNull(addresses.get(account.name())),
                    ledger,
                    clock);
            RouteInquiry inquiry = new RouteInquiry(channel, routes, () -> stopping);
            channels.put(account.name(), channel);
            inquiries.put(account.name(), inquiry);
            dispatchers.put(account.name(), new Dispatcher(channel, ledger, board, inquiry, books, clock, threads));
        }
        this.waker = new Waker(board, dispatchers, threads);
    }

    public List<RouteGroup> groups() {
        return groups;
    }

    public Collection<Channel> channels() {
        return channels.values();
    }

    public RouteInquiry inquiry(String account) {
        return requireNonNull(inquiries.get(account));
    }

    /** Why what this account shows may not be about the ledger's documents. */
    public Optional<UserMessage> objectionTo(Account account) {
        return books.objectionTo(account, inquiry(account.name()));
    }

    /** A refresh token that is not used ends after some weeks, so a quiet account needs this now and then. */
    public void refreshIdleConnections() {
        for (Channel channel : channels.values()) {
            try {
                if (channel.account().mapping().auth().needsConsent() && !stopping) {
                    channel.keyring().connection().refreshIfIdle();
                }
            } catch (NotSent e) {
                LoggerFactory.getLogger(Deliveries.class)
                        .warn("{}: {}", channel.account().name(), e.getMessage());
            }
        }
    }

    /** Those that go through the routes which bear this account's name. */
    List<Dispatcher> dispatchersOf(String account) {
        return requireNonNull(channels.get(account), account).group().accounts().stream()
                .map(one -> requireNonNull(dispatchers.get(one.name())))
                .toList();
    }

    public void reportLatenciesTo(BiConsumer<String, Duration> observer) {
        dispatchers.values().forEach(dispatcher -> dispatcher.workers().reportLatenciesTo(observer));
    }

    /** Until this is called, nothing is sent. A later call changes the remit. */
    public synchronized void start(Remit remit) {
        board.limitTo(remit);
        if (waking == null && !stopping) {
            waking = new Thread(waker, "waker");
            waking.start();
        }
    }

    /** Why some account cannot use the ledger just now. */
    public Optional<RuntimeException> failure() {
        return Stream.concat(
                        Stream.ofNullable(waker.failure()),
                        dispatchers.values().stream().map(Dispatcher::failure))
                .filter(Objects::nonNull)
                .findFirst();
    }

    public boolean isStopping() {
        return stopping;
    }

    /** No further request leaves. */
    public void halt() {
        stopping = true;
        waker.stop();
        dispatchers.values().forEach(Dispatcher::stop);
    }

    /** Returns once the requests in flight have ended and are recorded. */
    public synchronized void drain() {
        halt();
        try {
            if (waking != null) {
                waking.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() throws IOException {
        drain();
        threads.shutdown();
        for (RouteGroup group : groups) {
            group.close();
        }
    }
}
