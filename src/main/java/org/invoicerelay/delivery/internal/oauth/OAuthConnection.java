package org.invoicerelay.delivery.internal.oauth;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Predicate;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.ledger.Connections;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.provider.Account;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * An account's access by a refresh token. The provider may replace that token at every use, so all processes share the
 * tokens through the ledger, one refreshes at a time, and new tokens are on disk before they are used.
 */
@SuppressWarnings("try")
public final class OAuthConnection {
    /** Far less than the 60 days for which the strictest provider keeps an unused refresh token. */
    private static final Duration LONGEST_IDLE = Duration.ofDays(7);

    private final Account account;
    private final TokenEndpoint endpoint;
    private final Connections connections;
    private final Clock clock;
    /** Tokens that the ledger could not take. The stored ones may have ended with them, so they must not be dropped. */
    private @Nullable Tokens unsaved;

    /** @param fresh whether they were issued just now, rather than found in the ledger */
    record Current(Tokens tokens, boolean fresh) {}

    public OAuthConnection(Account account, Connections connections, Clock clock) {
        this.account = account;
        this.endpoint = new TokenEndpoint(account, clock);
        this.connections = connections;
        this.clock = clock;
    }

    /** @param refused an access token that the provider no longer takes */
    Current current(@Nullable String refused) throws NotSent {
        return current(stored ->
                stored.needRenewal(clock.instant()) || stored.access().reveal().equals(refused));
    }

    /** An access token outlives the client's secret, so only a refresh shows that the secret is right. */
    public void refreshNow() throws NotSent {
        current(stored -> true);
    }

    /** False if the stored tokens were given to another client or by another address, or if there are none. */
    public boolean isConnected() {
        try {
            return connections
                    .of(account.name())
                    .filter(stored -> Json.read(stored).path("client").asText().equals(client()))
                    .isPresent();
        } catch (Refusal undecryptable) {
            return false;
        }
    }

    public void refreshIfIdle() throws NotSent {
        current(stored -> Moments.hasPassed(LONGEST_IDLE, stored.obtainedAt(), clock.instant()));
    }

    private synchronized Current current(Predicate<Tokens> isStale) throws NotSent {
        try (Lock lock = connections.lock(account.name())) {
            JsonNode stored;
            try {
                stored = Json.read(connections.of(account.name()).orElse("{}"));
            } catch (Refusal undecryptable) {
                return fromSeed(MissingNode.getInstance(), String.valueOf(undecryptable.getMessage()), true);
            }
            Tokens pending = unsaved;
            unsaved = null;
            // Another process may have refreshed or connected since.
            if (pending != null
                    && (stored.isEmpty() || Tokens.fromJson(stored).obtainedAt().isBefore(pending.obtainedAt()))) {
                save(pending, null);
                stored = Json.read(connections.of(account.name()).orElseThrow());
            }
            if (!stored.path("client").asText().equals(client())) {
                return fromSeed(
                        MissingNode.getInstance(),
                        stored.isEmpty()
                                ? "it is not connected yet"
                                : "it was connected with another client-id or token-url",
                        true);
            }
            Tokens tokens = Tokens.fromJson(stored);
            try {
                return isStale.test(tokens) ? refresh(requireNonNull(tokens.refresh())) : new Current(tokens, false);
            } catch (NotSent e) {
                if (!e.isAccountRefused()) {
                    throw e;
                }
                return fromSeed(stored, whyRefused(e), e.isGrantRefused());
            }
        } catch (LedgerException | Refusal e) {
            throw new NotSent("no token: " + e.getMessage(), e instanceof Refusal);
        }
    }

    /**
     * The settings' refresh token counts only until it has been exchanged once.
     *
     * @param needsConsent false if it was the client that was refused, which no new consent would mend
     */
    private Current fromSeed(JsonNode stored, String problem, boolean needsConsent) throws NotSent {
        if (!account.refreshToken().isGiven() || stored.path("seed").asText().equals(seed())) {
            throw disconnected(problem, needsConsent);
        }
        try {
            return refresh(account.refreshToken());
        } catch (NotSent e) {
            throw e.isAccountRefused()
                    ? disconnected(
                            problem + ", and its refresh-token is refused (" + e.getMessage() + ")", needsConsent)
                    : e;
        }
    }

    private static String whyRefused(NotSent refusal) {
        return (refusal.isGrantRefused()
                        ? "its connection has expired or was revoked"
                        : "its client-id or api-key may be wrong")
                + " (" + refusal.getMessage() + ")";
    }

    private NotSent disconnected(String problem, boolean needsConsent) {
        return new NotSent(
                problem + "; connect it under Set-up in the console, or run: invoice-relay account connect "
                        + account.name(),
                true,
                needsConsent);
    }

    private Current refresh(Secret refreshToken) throws NotSent {
        connections.requireKey();
        Tokens tokens = endpoint.forRefreshToken(refreshToken);
        save(tokens, null);
        return new Current(tokens, true);
    }

    /** Stores the tokens of a new consent. */
    public synchronized void connect(Tokens tokens, String actor) {
        try (Lock lock = connections.lock(account.name())) {
            save(tokens, actor);
        }
    }

    private void save(Tokens tokens, @Nullable String actor) {
        unsaved = tokens;
        connections.put(
                account.name(),
                Json.write(tokens.toJson().put("client", client()).put("seed", seed())),
                actor);
        unsaved = null;
    }

    /** Tokens go back only to where they came from. */
    private String client() {
        return account.options().get("client-id") + " " + endpoint.address();
    }

    private String seed() {
        return account.refreshToken().isGiven()
                ? Digests.of(account.refreshToken().reveal())
                : "";
    }
}
