package org.invoicerelay.delivery;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.util.IOHelper;
import org.invoicerelay.books.BooksCheck;
import org.invoicerelay.delivery.internal.dispatch.DispatchScheduler;
import org.invoicerelay.delivery.internal.dispatch.Dispatcher;
import org.invoicerelay.delivery.internal.dispatch.PendingWork;
import org.invoicerelay.delivery.internal.http.AddressLimit;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The channels and dispatchers of all accounts. */
public final class Deliveries implements Closeable {
    private final Map<String, Channel> channels = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Map<String, RouteInquiry> inquiries = new ConcurrentHashMap<>();
    private final Map<String, Dispatcher> dispatchers = new ConcurrentHashMap<>();
    private final Ledger ledger;
    private final ProducerTemplate routes;
    private final Clock clock;
    private volatile BiConsumer<String, Duration> latencies = (account, latency) -> {};
    private final ExecutorService dispatcherThreads =
            Executors.newCachedThreadPool(task -> new Thread(task, "dispatch"));
    private final ExecutorService workerThreads = Executors.newCachedThreadPool(task -> new Thread(task, "deliver"));
    private final List<RouteGroup> groups;
    private final DispatchScheduler scheduler;
    private @Nullable Thread schedulerThread;
    private final PendingWork pendingWork;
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
        this.ledger = ledger;
        this.routes = routes;
        this.clock = clock;
        this.pendingWork = new PendingWork(ledger, dispatchers.keySet(), clock);
        this.groups = new CopyOnWriteArrayList<>(
                RouteGroup.of(accounts.all(), mayShareRoutes, name -> requireNonNull(channels.get(name))));
        Map<String, RouteGroup> groupOf = new HashMap<>();
        groups.forEach(group -> group.accounts().forEach(account -> groupOf.put(account.name(), group)));
        Map<String, AddressLimit> addresses = AddressLimit.of(accounts.all());
        accounts.all()
                .forEach(account -> open(
                        account,
                        requireNonNull(groupOf.get(account.name())),
                        requireNonNull(addresses.get(account.name()))));
        this.scheduler = new DispatchScheduler(pendingWork, dispatchers, dispatcherThreads);
    }

    private void open(Account account, RouteGroup group, AddressLimit address) {
        Channel channel = new Channel(account, group, address, ledger, clock);
        RouteInquiry inquiry = new RouteInquiry(channel, routes, () -> stopping);
        Dispatcher dispatcher = new Dispatcher(channel, ledger, pendingWork, inquiry, books, clock, workerThreads);
        dispatcher.workers().reportLatenciesTo((name, latency) -> latencies.accept(name, latency));
        channels.put(account.name(), channel);
        inquiries.put(account.name(), inquiry);
        dispatchers.put(account.name(), dispatcher);
    }

    /** Adds an account while others are being sent to. It sends nothing before its routes have started. */
    public RouteGroup add(Account account) {
        RouteGroup group = RouteGroup.of(List.of(account), false, name -> requireNonNull(channels.get(name)))
                .get(0);
        groups.add(group);
        open(
                account,
                group,
                channels().stream()
                        .filter(other -> other.account().server().equals(account.server()))
                        .map(Channel::address)
                        .filter(AddressLimit::isSet)
                        .findFirst()
                        .orElseGet(() -> new AddressLimit(account.limits().addressRequestsPerSecond())));
        return group;
    }

    /** For one that was added. Returns once its requests in flight have ended and are recorded. */
    public void remove(String account) {
        requireNonNull(dispatchers.remove(account)).stop();
        scheduler.awaitEndOf(account);
        RouteGroup group = requireNonNull(channels.remove(account)).group();
        groups.remove(group);
        IOHelper.close(group);
    }

    public List<RouteGroup> groups() {
        return groups;
    }

    public Collection<Channel> channels() {
        synchronized (channels) {
            return List.copyOf(channels.values());
        }
    }

    public RouteInquiry inquiry(String account) {
        return requireNonNull(inquiries.get(account));
    }

    /** Why what this account shows may not be about the ledger's documents. */
    public Optional<UserMessage> objectionTo(Account account) {
        return books.objectionTo(account, inquiry(account.name()));
    }

    /** Has a connected account's secret tested by a refresh, which a call with its access token would not do. */
    public void refreshConnection(Account account) {
        try {
            if (account.mapping().auth().needsConsent()) {
                requireNonNull(channels.get(account.name()))
                        .credentials()
                        .connection()
                        .refreshNow();
            }
        } catch (NotSent e) {
            throw new Refusal(String.valueOf(e.getMessage()), e);
        }
    }

    /** A refresh token that is not used ends after some weeks, so a quiet account needs this now and then. */
    public void refreshIdleConnections() {
        for (Channel channel : channels()) {
            try {
                if (channel.account().mapping().auth().needsConsent() && !stopping) {
                    channel.credentials().connection().refreshIfIdle();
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
        latencies = observer;
    }

    /** Until this is called, nothing is sent. A later call changes which batches may be sent. */
    public synchronized void start(Remit remit) {
        pendingWork.limitTo(remit);
        if (schedulerThread == null && !stopping) {
            schedulerThread = new Thread(scheduler, "dispatch-scheduler");
            schedulerThread.start();
        }
    }

    /** Why some account cannot use the ledger just now. */
    public Optional<RuntimeException> failure() {
        return Stream.concat(
                        Stream.ofNullable(scheduler.failure()),
                        dispatchers.values().stream().map(Dispatcher::failure))
                .filter(Objects::nonNull)
                .findFirst();
    }

    public boolean isStopping() {
        return stopping;
    }

    /** No further request is sent. */
    public void halt() {
        stopping = true;
        scheduler.stop();
        dispatchers.values().forEach(Dispatcher::stop);
    }

    /** Returns once the requests in flight have ended and are recorded. */
    public synchronized void drain() {
        halt();
        try {
            if (schedulerThread != null) {
                schedulerThread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() throws IOException {
        drain();
        dispatcherThreads.shutdown();
        workerThreads.shutdown();
        for (RouteGroup group : groups) {
            group.close();
        }
    }
}
