package org.invoicerelay.delivery;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.invoicerelay.provider.Account;

/**
 * The accounts that go through one copy of the per-account routes and one pool of connections. Usually that is one account.
 * Camel takes some milliseconds to start each route, so many accounts that are reached alike share the first one's.
 */
public final class RouteGroup implements Closeable {
    private static final int MOST_WITH_OWN_ROUTES = 8;

    private final List<Account> accounts;
    private final CloseableHttpClient client;

    private RouteGroup(List<Account> accounts, BooleanSupplier mayLeave) {
        this.accounts = accounts;
        this.client = Wire.client(
                accounts.stream()
                        .mapToInt(account -> account.limits().maxInFlight())
                        .sum(),
                first().limits().timeout(),
                first().network(),
                mayLeave,
                Channel::hear);
    }

    /** @param mayShare false if a user's route may tell accounts apart by the template's parameter */
    static List<RouteGroup> of(Collection<Account> accounts, boolean mayShare, Function<String, Channel> channels) {
        return accounts.stream()
                .collect(Collectors.groupingBy(
                        account -> account.baseUrl() + " " + account.limits().timeout() + " "
                                + account.network().signature(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .flatMap(alike -> mayShare && alike.size() > MOST_WITH_OWN_ROUTES
                        ? Stream.of(new RouteGroup(
                                alike, () -> Channel.ofThisThread().awaitTurn()))
                        : alike.stream()
                                .map(account -> new RouteGroup(
                                        List.of(account),
                                        () -> channels.apply(account.name()).awaitTurn())))
                .toList();
    }

    /** The one whose name the routes bear. */
    public Account first() {
        return accounts.get(0);
    }

    public List<Account> accounts() {
        return accounts;
    }

    public boolean isShared() {
        return accounts.size() > 1;
    }

    public CloseableHttpClient client() {
        return client;
    }

    @Override
    public void close() throws IOException {
        client.close();
    }
}
